//! `GRADEBOOK=`: which cells get a mark, and what to say of the others.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

use super::gradebook::{Gradebook, Person};
use super::marks::Marks;
use super::matching::{self, Match};
use super::sheet::number;
use super::summary::section;
use crate::intake::download_names::System;
use crate::intake::roster::Roster;

const BRIGHTSPACE_NEEDS_AN_ID: &str = "Brightspace will refuse it: its import needs the column \
    OrgDefinedId or Username.\nExport again with one of those as the key field.\n\n";

/// A gradebook, matched with a class.
pub struct Upload {
    gradebook: Gradebook,
    /// One for each of its people.
    matches: Vec<Match>,
}

impl Upload {
    /// Reads the export at `path`, and finds the rows of `roster` in it.
    pub fn read(path: &Path, column: Option<&str>, roster: &Roster) -> Result<Self> {
        let read = || Self::new(Gradebook::read(&fs::read(path)?, column)?, roster);
        read().with_context(|| format!("cannot use the gradebook {}", path.display()))
    }

    pub(super) fn new(gradebook: Gradebook, roster: &Roster) -> Result<Self> {
        let matches = matching::matches(&gradebook, roster)?;
        Ok(Self { gradebook, matches })
    }

    /// upload.csv, and a part of the summary, for the marks of `class`.
    pub fn fill(&self, class: &[Marks<'_>]) -> (Vec<u8>, String) {
        let Gradebook { people, title, maximum, system, has_logins, .. } = &self.gradebook;
        let by_label: BTreeMap<&String, &Marks<'_>> =
            class.iter().map(|marks| (&marks.student.label, marks)).collect();
        let mut filled = Vec::new();
        let mut kept = Vec::new();
        let mut replaced = Vec::new();
        let mut too_high = Vec::new();
        for (person, its_match) in people.iter().zip(&self.matches) {
            let row = format!("line {}, {}", person.line, person.name);
            let mut mark = match share(person, its_match, &by_label) {
                Ok(share) => (share * maximum * 100.0).round() / 100.0,
                Err(why) => {
                    kept.push(format!("{row}: {why}"));
                    continue;
                }
            };
            if mark > *maximum {
                too_high.push(format!("{row}: {mark}"));
            }
            if *system == System::Moodle {
                mark = mark.min(*maximum);
            }
            if number(&person.mark).is_some_and(|old| old != mark) {
                replaced.push(format!("{row}: {} becomes {mark}", person.mark));
            }
            filled.push((person, mark));
        }

        let count = filled.len();
        let mut summary =
            format!("upload.csv for {system:?}: {count} marks in {title}, out of {maximum}\n\n");
        if *system == System::Brightspace && !has_logins {
            summary += BRIGHTSPACE_NEEDS_AN_ID;
        }
        let unplaced = self.unplaced(class);
        if !unplaced.is_empty() && self.matches.contains(&Match::SentNothing) {
            kept.push("Some of these may have sent the work that is not in upload.csv.".into());
        }
        summary += &section("Cells left as they were", kept);
        summary += &section("Earlier marks that it replaces", replaced);
        summary += &section(&above_the_maximum(*system, *maximum), too_high);
        summary += &section("Not in upload.csv, since no row is theirs for certain", unplaced);
        (self.gradebook.upload(&filled), summary)
    }

    /// Each of `class` who has no row, with their total.
    fn unplaced(&self, class: &[Marks<'_>]) -> Vec<String> {
        let mut placed = BTreeSet::new();
        for its_match in &self.matches {
            if let Match::Certain(label) = its_match {
                placed.insert(label);
            }
        }
        let unplaced = class.iter().filter(|marks| !placed.contains(&marks.student.label));
        let described = unplaced.map(|marks| match marks.total {
            Some(total) => format!("{}: {total}", marks.student.label),
            None => marks.student.label.clone(),
        });
        described.collect()
    }
}

/// The share of the maximum that `person` gets, or why their cell must stay as it is.
fn share(
    person: &Person,
    its_match: &Match,
    class: &BTreeMap<&String, &Marks<'_>>,
) -> Result<f64, String> {
    let share = match its_match {
        Match::SentNothing => Err("sent nothing"),
        Match::Doubtful => Err("cannot be matched for certain"),
        Match::Certain(label) => {
            class.get(label).and_then(|marks| marks.share()).ok_or("could not be graded")
        }
    };
    let obstacle = if person.is_locked {
        "is locked".into()
    } else if is_marker(&person.mark) {
        format!("holds {}", person.mark)
    } else {
        return share.map_err(String::from);
    };
    match share {
        Ok(share) => Err(format!("{obstacle}; the work earns {:.2}%", 100.0 * share)),
        Err(why) => Err(format!("{obstacle}; {why}")),
    }
}

/// Whether `cell` says something that a mark would erase, as Canvas's `EX` does.
/// Blackboard's `Needs Grading` is in the cell of everyone who awaits this very mark.
fn is_marker(cell: &str) -> bool {
    let awaits_a_mark = ["", "-"].contains(&cell) || cell.starts_with("Needs Grading");
    !awaits_a_mark && number(cell).is_none()
}

/// The title over the marks that are above `maximum`, which says what becomes of them.
fn above_the_maximum(system: System, maximum: f64) -> String {
    let outcome = match system {
        System::Moodle => "written as that, since Moodle would skip the row",
        System::Brightspace => "which Brightspace cuts them to unless the item Can Exceed",
        _ => "and written as they are",
    };
    format!("Above the maximum of {maximum}, {outcome}")
}
