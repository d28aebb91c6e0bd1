//! OUT/feedback.zip: each student's feedback, under the name that their system needs.

use std::fs;
use std::path::Path;

use anyhow::Result;
use grader::files::{self, Files};

use super::summary::section;
use crate::archives::file_names::extension;
use crate::intake::Roster;

/// Packs what `out`/feedback/ has for the `roster`, and gives what the summary says of that.
pub fn write(out: &Path, roster: &Roster) -> Result<String> {
    let mut zip = Files::new();
    let mut left_out = Vec::new();
    for student in &roster.students {
        let label = &student.label;
        let name = match roster.system {
            Some(system) => system.feedback_name(&student.sender, label),
            None => Some(format!("{label}.html")),
        };
        // Of two under one name, one would reach the wrong person.
        let Some(name) = name.filter(|name| !zip.contains_key(name)) else {
            left_out.push(label.clone());
            continue;
        };
        let read = |ending: &str| fs::read(out.join(format!("feedback/{label}.{ending}")));
        let contents = match extension(&name).as_str() {
            "zip" => files::zip(&Files::from([
                ("feedback.html".into(), read("html")?),
                ("feedback.txt".into(), read("txt")?),
            ]))?,
            ending => read(ending)?,
        };
        zip.insert(name, contents);
    }
    files::write(&out.join("feedback.zip"), files::zip(&zip)?)?;
    Ok(section("Not in feedback.zip, since the system could not deliver it", left_out))
}
