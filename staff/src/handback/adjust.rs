//! `ADJUST=`: extensions, partners, points for the questions and marks by hand, kept in a
//! file or a folder of the instructor's.

mod cells;
mod columns;
mod partners;
mod reading;
mod released;

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use grader::marking::{Remark, Urgency};
use walkdir::WalkDir;

use super::addressees::Addressees;
pub use super::adjustments::Adjustments;
use crate::archives::file_names::extension;
use crate::notes::under;
use reading::Reading;
#[allow(deprecated)]
pub use released::{parse, read};

const NOT_READ: &str = "Not read, since only the CSV files at the top of ADJUST are";

const A_COPY: &str = "Not read, since it is a copy of another file of ADJUST";

const NO_FILES: &str = "ADJUST has no CSV file, so nothing was adjusted";

/// All that ADJUST says.
#[derive(Default)]
pub(crate) struct Decisions {
    /// By the students' labels.
    pub by_label: BTreeMap<String, Adjustments>,
    /// What of it was not used.
    pub remarks: Vec<Remark>,
}

/// The points on offer for the questions.
pub(crate) struct Worth {
    pub in_all: f64,
    /// It is empty if they are worth none.
    pub each: Vec<f64>,
}

impl Decisions {
    /// Those in the file or the folder at `path`, on the `class`.
    pub fn read(path: &Path, class: Addressees<'_>, worth: &Worth) -> Result<Self> {
        let cannot_use = |path: &Path| format!("cannot use the adjustments in {}", path.display());
        let mut reading = Reading::new(class, worth);
        let mut files = vec![path.to_owned()];
        if path.is_dir() {
            files = sheets_in(path, &mut reading.remarks).with_context(|| cannot_use(path))?;
        }
        let mut contents_read = BTreeSet::new();
        for file in files {
            let name = file.file_name().unwrap_or_default().to_string_lossy();
            let bytes = fs::read(&file).with_context(|| cannot_use(&file))?;
            if contents_read.insert(bytes.clone()) {
                reading.add_file(&name, &bytes).with_context(|| cannot_use(&file))?;
            } else {
                reading.remarks.push(under(A_COPY, Urgency::NeedsALook, name));
            }
        }
        reading.finish().with_context(|| cannot_use(path))
    }
}

/// The CSV files in `folder`, by name. Whatever else is there goes in `remarks`.
fn sheets_in(folder: &Path, remarks: &mut Vec<Remark>) -> Result<Vec<PathBuf>> {
    let mut sheets = Vec::new();
    for entry in WalkDir::new(folder).min_depth(1).max_depth(1).sort_by_file_name() {
        let path = entry?.into_path();
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        // The system's own files, and the lock that a spreadsheet keeps beside an open one.
        if name.starts_with(['.', '~']) {
            continue;
        }
        if path.is_file() && extension(&name) == "csv" {
            sheets.push(path);
        } else {
            remarks.push(under(NOT_READ, Urgency::NeedsALook, name));
        }
    }
    if sheets.is_empty() {
        remarks.push(under(NO_FILES, Urgency::NeedsALook, ""));
    }
    Ok(sheets)
}

#[cfg(test)]
mod tests;
