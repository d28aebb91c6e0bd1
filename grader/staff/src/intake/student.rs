//! One student, and which of their attempts counts.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::Result;

use super::assignment::Assignment;
use super::download_names::{Sender, Upload};
use super::entry::{Entry, Identity};
use super::pile::Pile;
use super::submission::Submission;
use super::wording::{listed, printable};

/// Who sent something, and where it is.
#[derive(Default)]
pub struct Student {
    /// What their row and their files in OUT are called. No other student has it.
    pub label: String,
    /// As the learning system gives it, if it does.
    pub name: String,
    /// Likewise.
    pub id: String,
    /// Who else it may be, where the download does not say for certain.
    pub alternatives: Vec<Sender>,
    /// Whether the learning system calls the work late.
    pub is_late: bool,
    notes: Vec<String>,
    /// By when they were made.
    attempts: BTreeMap<String, Vec<(Upload, Entry)>>,
}

/// What is graded for a student.
pub struct HandIn {
    /// The files.
    pub submission: Submission,
    /// Each choice that was made, and what could not be read.
    pub notes: Vec<String>,
}

impl Student {
    /// Whoever sent the folder or archive at `path`.
    pub fn at(path: &Path) -> Self {
        let mut student = Self::default();
        student.add(Upload::default(), Entry::at(path));
        student
    }

    /// Adds a file or a folder to the attempt that `upload` names.
    pub(super) fn add(&mut self, mut upload: Upload, entry: Entry) {
        if upload.file.is_empty() && !entry.is_folder() {
            upload.file.clone_from(&entry.name);
        }
        (self.name, self.id) = (upload.name.clone(), upload.id.clone());
        self.alternatives.extend(upload.alternative.clone());
        self.is_late |= upload.is_late;
        self.attempts.entry(upload.attempt.clone()).or_default().push((upload, entry));
    }

    /// Adds something that staff should know.
    pub(super) fn note(&mut self, note: String) {
        self.notes.push(note);
    }

    /// All that they sent. It is the same only for the members of a group.
    pub fn origins(&self) -> Vec<Identity<'_>> {
        self.entries().map(Entry::identity).collect()
    }

    pub(super) fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.attempts.values().flatten().map(|(_, entry)| entry)
    }

    /// Reads the latest attempt that holds anything to grade.
    pub fn hand_in(&self, assignment: &Assignment<'_>) -> HandIn {
        let mut attempts =
            self.attempts.iter().rev().map(|(at, sent)| (at, read(sent, assignment)));
        let (mut notes, mut refusals) = (self.notes.clone(), Vec::new());
        let usable = attempts.find_map(|(when, attempt)| {
            let attempt = attempt.map_err(|error| refusals.push((when, format!("{error:#}"))));
            Some((when, attempt.ok()?))
        });
        let Some((when, (submission, choices))) = usable else {
            let reason = refusals.first().map_or("it is empty", |(_, reason)| reason);
            return HandIn { submission: Submission::Unusable(printable(reason)), notes };
        };
        if self.attempts.len() > 1 {
            notes.push(format!("Of {} attempts, graded that of {when}.", self.attempts.len()));
        }
        notes.extend(refusals.iter().map(|(at, why)| format!("That of {at} is unusable: {why}.")));
        // Someone who sends one file again may think that the others still count.
        if let Some((when, Ok((earlier, _)))) = attempts.next()
            && let Some(lost) = listed(earlier.sources_missing_from(&submission))
        {
            notes.push(format!("Not graded, since only the attempt of {when} has it: {lost}."));
        }
        let notes = notes.iter().chain(&choices).map(|note| printable(note)).collect();
        HandIn { submission, notes }
    }
}

fn read(sent: &[(Upload, Entry)], to: &Assignment<'_>) -> Result<(Submission, Vec<String>)> {
    let mut pile = Pile::new(to.rubric.limits.submission_mb << 20);
    for (upload, entry) in sent {
        pile.serial = upload.serial;
        entry.add_to(&mut pile, &upload.file.replace(':', "_"))?;
    }
    Submission::choose(&pile, to)
}
