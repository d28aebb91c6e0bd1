//! One student, and which of their attempts counts.

use std::path::Path;

use anyhow::Result;

use super::assignment::Assignment;
use super::solution::Solution;
use crate::archives::{Entry, Identity, Unpacked};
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

    /// All that they sent. It is the same only for the members of a group.
    pub fn origins(&self) -> Vec<Identity<'_>> {
        self.sender.entries().map(Entry::identity).collect()
    }

    /// Reads the latest attempt that holds anything to grade.
    pub fn hand_in(&self, assignment: &Assignment<'_>) -> HandIn {
        let mut notes = self.sender.notes.clone();
        let mut latest_first = self.sender.attempts.iter().rev();
        let mut refusals = Vec::new();
        let (when, graded) = loop {
            let Some((when, files)) = latest_first.next() else {
                let reason = refusals.first().map_or("it is empty", |(_, why): &(_, String)| why);
                return HandIn { solution: Solution::Unusable(printable(reason)), notes };
            };
            match read_attempt(files, assignment) {
                Ok(hand_in) => break (when, hand_in),
                Err(error) => refusals.push((when, format!("{error:#}"))),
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
        if let Some((when, files)) = latest_first.next()
            && let Ok(earlier) = read_attempt(files, assignment)
            && let Some(lost) = listed(earlier.solution.sources_missing_from(&graded.solution))
        {
            notes.push(format!("Not graded, since only the attempt of {when} has it: {lost}."));
        }
        notes.extend(graded.notes);
        HandIn { solution: graded.solution, notes: notes.iter().map(|it| printable(it)).collect() }
    }
}

fn read_attempt(files: &[Sent], assignment: &Assignment<'_>) -> Result<HandIn> {
    let mut unpacked = Unpacked::new(assignment.rubric.limits.submission_mb << 20);
    for Sent { parts, entry } in files {
        unpacked.serial = parts.serial;
        entry.add_to(&mut unpacked, &parts.file.replace(':', "_"))?;
    }
    let mut notes = Vec::new();
    let solution = Solution::choose(&unpacked, assignment, &mut notes)?;
    Ok(HandIn { solution, notes })
}
