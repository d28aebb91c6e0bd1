//! The part of what a student sent that is graded.

use std::io::{Read, Seek};

use anyhow::{Result, bail};

use super::assignment::Assignment;
use super::wording::listed;
use grader::files::Files;
use zip::ZipArchive;

use super::file_names::{extension, split};
use super::pile::Pile;
use super::programs::roles::Language;
use super::{lab_files, programs, unpack};

/// Files that people send in place of their sources.
const NOT_SOURCES: [(&[&str], &str); 4] = [
    (&["pdf"], "a PDF"),
    (&["doc", "docx", "odt", "pages", "rtf"], "a word processor's document"),
    (&["heic", "jpeg", "jpg", "png"], "a picture"),
    (&["htm", "html"], "a web page or a link"),
];

/// The part of a submission that is graded.
#[derive(Debug, Hash, PartialEq, Eq)]
pub enum Submission {
    /// The files of `src/lab/` as UTF-8, by their paths in the kit.
    Rust(Files),
    /// A folder with `encode` and `decode`, their sources, or a Makefile that builds them.
    Programs(Files),
    /// Why nothing can be graded.
    Unusable(String),
}

impl Submission {
    /// What there is to grade on `pile`, with a note of each choice that was made.
    pub fn choose(pile: &Pile, assignment: &Assignment<'_>) -> Result<(Self, Vec<String>)> {
        let mut program_notes = Vec::new();
        let programs = programs::choose(pile, &mut program_notes);
        let lab = lab_files::choose(pile, assignment, matches!(programs, Ok(Some(_))))?;
        let unread = pile.unread.iter().map(|(path, why)| format!("Could not read {path}: {why}"));
        let unread: Vec<String> = unread.take(3).collect();

        let is_lab = lab.has_work || !lab.files.is_empty() && !programs::has_other_language(pile);
        let (submission, mut notes) = if is_lab {
            // The work may well be in what could not be read.
            if !lab.has_work && !unread.is_empty() {
                bail!("its lab files are untouched stubs. {}", unread.join(". "));
            }
            (Self::Rust(lab.files), lab.notes)
        } else if let Some(files) = programs? {
            (Self::Programs(files), program_notes)
        } else {
            let nothing =
                "it has no file of src/lab/, no Makefile, and no programs encode and decode";
            bail!([vec![nothing.into()], unread, Vec::from_iter(advice(pile))].concat().join(". "));
        };
        notes.extend(unread.into_iter().map(|note| note + "."));
        Ok((submission, notes))
    }

    /// The files that are graded.
    pub fn files(&self) -> Option<&Files> {
        match self {
            Self::Rust(files) | Self::Programs(files) => Some(files),
            Self::Unusable(_) => None,
        }
    }

    /// The paths of its source files whose names are nowhere in `other`.
    pub fn sources_missing_from(&self, other: &Self) -> Vec<&String> {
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
fn advice(pile: &Pile) -> Option<String> {
    let described = pile.files.iter().find_map(|file| {
        let (_, kind) =
            NOT_SOURCES.iter().find(|kind| kind.0.contains(&&*extension(&file.path)))?;
        Some(format!("{} is {kind}; hand in the source files themselves", file.path))
    });
    described
        .or(listed(pile.files.iter().map(|file| &file.path)).map(|all| format!("It has {all}")))
}

/// The files of a zip that fit into `room` bytes.
pub fn unzip(zip: impl Read + Seek, room: u64) -> Result<Files> {
    let mut pile = Pile::new(room);
    unpack::zip(&mut pile, "", &mut ZipArchive::new(zip)?)?;
    Ok(pile.files.into_iter().map(|file| (file.path, file.contents)).collect())
}
