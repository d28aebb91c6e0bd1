//! One student, and which of their attempts counts.

use std::path::Path;

use anyhow::Result;
use chrono::NaiveDateTime;

use super::answers::Answers;
use super::assignment::Assignment;
use super::solution::Solution;
use crate::archives::{Entry, Identity, Unpacked};
use crate::dates;
use crate::notes::{listed, printable};
use crate::systems::{Sender, Sent};

/// Someone who gets a row of marks.
pub struct Student {
    /// What their row and their files in OUT are called. No other student has it.
    pub label: String,
    pub(crate) sender: Sender,
}

/// What is graded for a student.
#[non_exhaustive]
pub struct HandIn {
    /// The files.
    pub solution: Solution,
    /// When they were sent, if the download says.
    pub sent_at: Option<NaiveDateTime>,
    /// The answers to the questions.
    pub answers: Option<Answers>,
    /// Each choice that was made, and what could not be read.
    pub notes: Vec<String>,
}

impl Student {
    /// Whoever sent the folder or archive at `path`.
    pub fn at(path: &Path) -> Self {
        Self { label: String::new(), sender: Sender::unknown(Entry::at(path)) }
    }

    /// Their name, or nothing if the learning system does not give it.
    pub fn name(&self) -> &str {
        &self.sender.name
    }

    /// Their id, or nothing if the learning system does not give it.
    pub fn id(&self) -> &str {
        &self.sender.id
    }

    /// Whether the learning system calls the work late.
    pub fn is_late(&self) -> bool {
        self.sender.is_late
    }

    /// Whether they are in the class only because staff have given them a mark.
    pub fn sent_nothing(&self) -> bool {
        self.sender.attempts.is_empty()
    }

    /// All that they sent. It is the same only for the members of a group.
    pub fn origins(&self) -> Vec<Identity<'_>> {
        self.sender.entries().map(Entry::identity).collect()
    }

    /// Reads the latest attempt that holds anything to grade, and the latest answers.
    pub fn hand_in(&self, assignment: &Assignment<'_>) -> HandIn {
        let mut notes = self.sender.notes.clone();
        let mut latest_first = self.sender.attempts.iter().rev();
        let mut refusals: Vec<(&str, String)> = Vec::new();
        let mut answers = None;
        let (when, graded) = loop {
            let Some((when, files)) = latest_first.next() else {
                let reason = refusals.first().map_or("it is empty", |(_, why)| why);
                let solution = Solution::Unusable(printable(reason));
                let sent_at = refusals.first().and_then(|(when, _)| dates::read(when));
                return HandIn { solution, sent_at, answers, notes };
            };
            let attempt = Attempt::read(files, assignment);
            if answers.is_none() {
                answers = attempt.answers;
                notes.extend(attempt.notes_on_answers);
            }
            match attempt.work {
                Ok(work) => break (when, work),
                Err(error) => refusals.push((when.as_str(), format!("{error:#}"))),
            }
        };

        let attempts = self.sender.attempts.len();
        if attempts > 1 {
            notes.push(format!("Of {attempts} attempts, graded that of {when}."));
        }
        for (when, why) in refusals {
            notes.push(format!("That of {when} is unusable: {why}."));
        }
        // Someone who sends one file again may think that the others still count.
        if let Some((when, files)) = latest_first.next() {
            let earlier = Attempt::read(files, assignment);
            if let Ok(work) = &earlier.work
                && let Some(lost) = listed(work.solution.sources_missing_from(&graded.solution))
            {
                notes.push(format!("Not graded, since only the attempt of {when} has it: {lost}."));
            }
            if answers.is_none() && earlier.answers.is_some() {
                notes.push(format!("The answers are from the attempt of {when}."));
                answers = earlier.answers;
            }
        }
        notes.extend(graded.notes);
        let notes = notes.iter().map(|note| printable(note)).collect();
        HandIn { solution: graded.solution, sent_at: dates::read(when), answers, notes }
    }
}

/// What one attempt holds. It may have answers even if it has nothing to grade.
struct Attempt {
    work: Result<Chosen>,
    answers: Option<Answers>,
    notes_on_answers: Vec<String>,
}

/// What there is to grade, and how it was chosen.
struct Chosen {
    solution: Solution,
    notes: Vec<String>,
}

impl Attempt {
    fn read(files: &[Sent], assignment: &Assignment<'_>) -> Self {
        let mut unpacked = Unpacked::new(assignment.rubric.limits.submission_mb << 20);
        let work = unpack(files, &mut unpacked).and_then(|()| {
            let mut notes = Vec::new();
            let solution = Solution::choose(&unpacked, assignment, &mut notes)?;
            Ok(Chosen { solution, notes })
        });
        let mut notes_on_answers = Vec::new();
        let answers = Answers::choose(&unpacked, &mut notes_on_answers);
        Self { work, answers, notes_on_answers }
    }
}

fn unpack(files: &[Sent], unpacked: &mut Unpacked) -> Result<()> {
    for Sent { parts, entry } in files {
        unpacked.serial = parts.serial;
        entry.add_to(unpacked, &parts.file.replace(':', "_"))?;
    }
    Ok(())
}
