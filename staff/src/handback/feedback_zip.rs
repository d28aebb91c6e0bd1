//! OUT/feedback.zip: each student's feedback, under the name that their system needs.

use std::collections::BTreeMap;
use std::fs;
use std::io::Write;
use std::path::Path;

use anyhow::Result;
use flate2::Compression;
use flate2::write::GzEncoder;
use grader::files::{self, Files};
use grader::marking::{Remark, Urgency};
use grader::process;

use super::matching::MatchedGradebook;
use crate::archives::file_names::extension;
use crate::intake::Roster;
use crate::notes::under;

const LEFT_OUT: &str = "Not in feedback.zip, since the system could not deliver it";

/// The zip of what `out`/feedback/ has for the `roster`. Whom it leaves out is added to `remarks`.
pub fn pack(
    out: &Path,
    roster: &Roster,
    gradebook: Option<&MatchedGradebook>,
    remarks: &mut Vec<Remark>,
) -> Result<Vec<u8>> {
    let has_groups = gradebook.is_some_and(|it| it.has_groups);
    let mut labels_by_name = BTreeMap::new();
    for student in &roster.students {
        let label = &student.label;
        let name = match roster.system {
            // Their number may also be that of another's group.
            Some(_) if has_groups && student.sent_nothing() => None,
            Some(system) => system.feedback_name(&student.sender, label),
            None => Some(format!("{label}.html")),
        };
        // Of two under one name, one would reach the wrong person.
        match name {
            Some(name) if !labels_by_name.contains_key(&name) => {
                labels_by_name.insert(name, label);
            }
            _ => remarks.push(under(LEFT_OUT, Urgency::NeedsALook, "").about(label)),
        }
    }

    let entries: Vec<(String, &String)> = labels_by_name.into_iter().collect();
    let zip = process::in_parallel(&entries, |(name, label)| {
        Ok((name.clone(), feedback_as(&extension(name), label, out)?))
    })?;
    files::zip(&zip.into_iter().collect())
}

/// The feedback for `label`, as a file with this `ending`.
fn feedback_as(ending: &str, label: &str, out: &Path) -> Result<Vec<u8>> {
    let read = |ending: &str| fs::read(out.join(format!("feedback/{label}.{ending}")));
    let both = || -> Result<Files> {
        Ok([("feedback.html".into(), read("html")?), ("feedback.txt".into(), read("txt")?)].into())
    };
    match ending {
        "zip" => files::zip(&both()?),
        "tar" => tar(&both()?, Vec::new()),
        "tgz" => Ok(tar(&both()?, GzEncoder::new(Vec::new(), Compression::fast()))?.finish()?),
        _ => Ok(read(ending)?),
    }
}

/// Writes `files` to `sink` as a tar, and gives it back.
fn tar<W: Write>(files: &Files, sink: W) -> Result<W> {
    let mut tar = tar::Builder::new(sink);
    for (path, contents) in files {
        let mut header = tar::Header::new_gnu();
        header.set_size(contents.len() as u64);
        header.set_mode(0o644);
        tar.append_data(&mut header, path, contents.as_slice())?;
    }
    Ok(tar.into_inner()?)
}
