//! OUT/feedback.zip: each student's feedback, under the name that their system needs.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use anyhow::Result;
use grader::files::{self, Files};
use grader::process;

use super::summary::section;
use crate::archives::file_names::extension;
use crate::intake::Roster;

/// Packs what `out`/feedback/ has for the `roster`, and gives what the summary says of that.
pub fn write(out: &Path, roster: &Roster) -> Result<String> {
    let mut labels_by_name = BTreeMap::new();
    let mut left_out = Vec::new();
    for student in &roster.students {
        let label = &student.label;
        let name = match roster.system {
            Some(system) => system.feedback_name(&student.sender, label),
            None => Some(format!("{label}.html")),
        };
        // Of two under one name, one would reach the wrong person.
        match name {
            Some(name) if !labels_by_name.contains_key(&name) => {
                labels_by_name.insert(name, label);
            }
            _ => left_out.push(label.clone()),
        }
    }

    let entries: Vec<(String, &String)> = labels_by_name.into_iter().collect();
    let zip = process::in_parallel(&entries, |(name, label)| {
        Ok((name.clone(), feedback_as(&extension(name), label, out)?))
    })?;
    files::write(&out.join("feedback.zip"), files::zip(&zip.into_iter().collect())?)?;
    Ok(section("Not in feedback.zip, since the system could not deliver it", left_out))
}

/// The feedback for `label`, as a file with this `ending`.
fn feedback_as(ending: &str, label: &str, out: &Path) -> Result<Vec<u8>> {
    let read = |ending: &str| fs::read(out.join(format!("feedback/{label}.{ending}")));
    if ending != "zip" {
        return Ok(read(ending)?);
    }
    files::zip(&Files::from([
        ("feedback.html".into(), read("html")?),
        ("feedback.txt".into(), read("txt")?),
    ]))
}
