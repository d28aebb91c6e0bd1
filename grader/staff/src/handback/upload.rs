//! `GRADEBOOK=`: whose mark belongs in which row. A doubt leaves the cell alone.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use unicode_normalization::UnicodeNormalization;

use super::gradebook::{Gradebook, Person};
use super::marks::Marks;
use super::sheet::number;
use super::summary::section;
use crate::intake::download_names::System;
use crate::intake::roster::Roster;
use crate::intake::student::Student;

/// A gradebook, matched with a class.
pub struct Upload {
    gradebook: Gradebook,
    /// For each of its people, the label of their submission, or why there is none.
    senders: Vec<Result<String, &'static str>>,
}

impl Upload {
    /// Reads the export at `path`, and finds the rows of `roster` in it.
    pub fn read(path: &Path, column: Option<&str>, roster: &Roster) -> Result<Self> {
        let read = || Self::new(Gradebook::read(&fs::read(path)?, column)?, roster);
        read().with_context(|| format!("cannot use the gradebook {}", path.display()))
    }

    pub(super) fn new(gradebook: Gradebook, roster: &Roster) -> Result<Self> {
        let (system, people) = (gradebook.system, &gradebook.people);
        let sent_to = roster.system.unwrap_or(system);
        ensure!(
            sent_to == system,
            "it is from {system:?}, whose ids are not those of this {sent_to:?} download; \
             leave it out, or export from the same system"
        );
        let mut rows: BTreeMap<String, Vec<usize>> = BTreeMap::new();
        for (index, person) in people.iter().enumerate() {
            rows.entry(comparable(&person.key, system)).or_default().push(index);
        }
        let mut senders = vec![Err("sent nothing"); people.len()];
        let mut is_claimed = vec![false; people.len()];
        for student in &roster.students {
            let keys = match roster.system {
                None => vec![&student.label],
                Some(System::Brightspace) => vec![&student.name],
                Some(_) => student.other_ids.iter().chain([&student.id]).collect(),
            };
            let fits = keys.iter().filter_map(|key| rows.get(&comparable(key, system))).flatten();
            let fits: Vec<usize> = fits.copied().collect();
            for &row in &fits {
                let is_other = sent_to == System::Moodle && is_other_name(student, &people[row]);
                let is_certain = fits.len() == 1 && !is_claimed[row] && !is_other;
                senders[row] = if is_certain {
                    Ok(student.label.clone())
                } else {
                    Err("cannot be matched for certain")
                };
                is_claimed[row] = true;
            }
        }
        ensure!(
            is_claimed.contains(&true),
            "none of its rows is that of a submission; is it for this course and this assignment?"
        );
        Ok(Self { gradebook, senders })
    }

    /// upload.csv, and a part of the summary, for the marks of `class`.
    pub fn fill(&self, class: &[Marks<'_>]) -> (Vec<u8>, String) {
        let Gradebook { people, title, maximum, system, .. } = &self.gradebook;
        let (mut kept, mut replaced) = (Vec::new(), Vec::new());
        let mut unplaced =
            BTreeMap::from_iter(class.iter().map(|marks| (&marks.student.label, marks)));
        let file = self.gradebook.filled(|index| {
            let Person { name, line, mark: old, .. } = &people[index];
            let share = self.senders[index].as_ref().map_err(|why| *why).and_then(|label| {
                unplaced.remove(label).and_then(Marks::share).ok_or("could not be graded")
            });
            let share =
                share.map_err(|why| kept.push(format!("line {line}, {name}: {why}"))).ok()?;
            let new = (share * maximum * 100.0).round() / 100.0;
            // Canvas writes EX for a student who was excused.
            if old == "EX" || number(old).is_some_and(|old| old != new) {
                replaced.push(format!("line {line}, {name}: {old} becomes {new}"));
            }
            Some(new)
        });

        let unplaced = unplaced.into_values().map(|marks| match marks.total {
            Some(total) => format!("{}: {total}", marks.student.label),
            None => marks.student.label.clone(),
        });
        let filled = people.len() - kept.len();
        let summary = [
            format!("upload.csv for {system:?}: {filled} marks in {title}, out of {maximum}\n\n"),
            section("Cells left as they were", kept),
            section("Earlier marks that it replaces", replaced),
            section("Not in upload.csv, since no row is theirs for certain", unplaced),
        ];
        (file, summary.concat())
    }
}

/// `key` without the differences that mean nothing in `system`.
fn comparable(key: &str, system: System) -> String {
    match system {
        System::Brightspace => {
            let (last, first) = key.split_once(',').unwrap_or(("", key));
            // A folder's name cannot hold every kind of punctuation.
            let name = format!("{first} {last}").nfc().collect::<String>().to_lowercase();
            let name = name.replace(|c: char| !c.is_alphanumeric() && !c.is_whitespace(), "");
            Vec::from_iter(name.split_whitespace()).join(" ")
        }
        System::Blackboard => key.to_lowercase(),
        _ => key.into(),
    }
}

/// Moodle numbers groups as it does people, so the names must share a word too.
fn is_other_name(student: &Student, person: &Person) -> bool {
    let words = |name: &str| -> Vec<String> {
        let plain: String = name.nfd().filter(|c| !('\u{300}'..='\u{36f}').contains(c)).collect();
        let words = plain.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
        words.map(str::to_lowercase).collect()
    };
    let (sent, listed) = (words(&student.name), words(&person.name));
    !sent.iter().any(|word| listed.contains(word)) && !listed.concat().contains(&sent.concat())
}
