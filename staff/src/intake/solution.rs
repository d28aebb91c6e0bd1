//! The part of what a student sent that is graded.

use anyhow::{Result, bail};
use grader::files::Files;

use super::assignment::Assignment;
use super::{lab_files, programs};
use crate::archives::Unpacked;
use crate::archives::file_names::{extension, split};
use crate::languages::Language;
use crate::notes::listed;

/// How many files that could not be read are named.
const UNREAD_NAMED: usize = 3;

/// Files that people send in place of their sources.
const NOT_SOURCES: [(&[&str], &str); 4] = [
    (&["pdf"], "a PDF"),
    (&["doc", "docx", "odt", "pages", "rtf"], "a word processor's document"),
    (&["heic", "jpeg", "jpg", "png"], "a picture"),
    (&["htm", "html"], "a web page or a link"),
];

/// The part of a submission that is graded.
#[derive(Debug, Hash, PartialEq, Eq)]
#[non_exhaustive]
pub enum Solution {
    /// The files of `src/lab/` as UTF-8, by their paths in the kit.
    Rust(Files),
    /// A folder with `encode` and `decode`, their sources, or a Makefile that builds them.
    Programs(Files),
    /// Why nothing can be graded.
    Unusable(String),
}

impl Solution {
    /// What there is to grade among the files `unpacked`. Each choice is added to `notes`.
    pub(super) fn choose(
        unpacked: &Unpacked,
        assignment: &Assignment<'_>,
        notes: &mut Vec<String>,
    ) -> Result<Self> {
        let mut program_notes = Vec::new();
        let programs = programs::choose(unpacked, &mut program_notes);
        let lab = lab_files::choose(unpacked, assignment, matches!(programs, Ok(Some(_))))?;
        let mut unread = Vec::new();
        for file in unpacked.unread.iter().take(UNREAD_NAMED) {
            unread.push(format!("Could not read {}: {}", file.path, file.reason));
        }

        let is_only_stubs = !lab.has_work && !lab.files.is_empty();
        let solution = if lab.has_work || is_only_stubs && !programs::has_other_language(unpacked) {
            if is_only_stubs && !unread.is_empty() {
                // The work may well be in what could not be read.
                bail!("its lab files are untouched stubs. {}", unread.join(". "));
            }
            notes.extend(lab.notes);
            Self::Rust(lab.files)
        } else if let Some(files) = programs? {
            notes.extend(program_notes);
            Self::Programs(files)
        } else {
            let nothing =
                "it has no file of src/lab/, no Makefile, and no programs encode and decode";
            let mut sentences = vec![nothing.to_owned()];
            sentences.extend(unread);
            sentences.extend(what_was_sent(unpacked));
            bail!(sentences.join(". "));
        };
        notes.extend(unread.into_iter().map(|note| note + "."));
        Ok(solution)
    }

    /// The files that are graded.
    pub fn files(&self) -> Option<&Files> {
        match self {
            Self::Rust(files) | Self::Programs(files) => Some(files),
            Self::Unusable(_) => None,
        }
    }

    /// The paths of its source files whose names are nowhere in `other`.
    pub(super) fn sources_missing_from(&self, other: &Self) -> Vec<&String> {
        let others: Vec<&str> = other.paths().map(|path| split(path).1).collect();
        let sources = self.paths().filter(|path| Language::of(path).is_some());
        sources.filter(|path| !others.contains(&split(path).1)).collect()
    }

    fn paths(&self) -> impl Iterator<Item = &String> {
        self.files().into_iter().flat_map(Files::keys)
    }

    /// Whether grading it needs the Rust toolchain.
    pub fn is_rust(&self) -> bool {
        matches!(self, Self::Rust(_))
    }
}

/// What was sent instead of anything to grade.
fn what_was_sent(unpacked: &Unpacked) -> Option<String> {
    for file in &unpacked.files {
        for (extensions, kind) in NOT_SOURCES {
            if extensions.contains(&extension(&file.path).as_str()) {
                return Some(format!(
                    "{} is {kind}; hand in the source files themselves",
                    file.path
                ));
            }
        }
    }
    listed(unpacked.files.iter().map(|file| &file.path)).map(|all| format!("It has {all}"))
}
