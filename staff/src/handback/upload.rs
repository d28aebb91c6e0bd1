//! `GRADEBOOK=`: which cells get a mark, and what to say of the others.

use std::collections::{BTreeMap, BTreeSet};

use super::gradebook::Gradebook;
use super::marks::Marks;
use super::matching::{Match, MatchedGradebook};
use super::summary::section;
use crate::spreadsheet::number;
use crate::systems::Person;

/// What comes of putting a class's marks into a gradebook.
#[derive(Debug)]
#[non_exhaustive]
pub struct Filled {
    /// upload.csv.
    pub file: Vec<u8>,
    /// A part of summary.txt.
    pub summary: String,
}

/// Puts the marks of `class` into the `matched` gradebook.
pub fn fill(matched: &MatchedGradebook, class: &[Marks<'_>]) -> Filled {
    let MatchedGradebook { gradebook, matches } = matched;
    let Gradebook { system, export, title, maximum, .. } = gradebook;
    let by_label: BTreeMap<&String, &Marks<'_>> =
        class.iter().map(|marks| (&marks.student.label, marks)).collect();
    let mut filled = Vec::new();
    let mut kept = Vec::new();
    let mut replaced = Vec::new();
    let mut too_high = Vec::new();
    for (person, its_match) in matched.rows() {
        let row = format!("line {}, {}", gradebook.line_of(person), person.name);
        let mut mark = match share(gradebook, person, its_match, &by_label) {
            Ok(share) => (share * maximum * 100.0).round() / 100.0,
            Err(why) => {
                kept.push(format!("{row}: {why}"));
                continue;
            }
        };
        if mark > *maximum {
            too_high.push(format!("{row}: {mark}"));
            if export.above_maximum.is_lowered {
                mark = *maximum;
            }
        }
        let cell = gradebook.cell_of(person);
        if number(cell).is_some_and(|old| old != mark) {
            replaced.push(format!("{row}: {cell} becomes {mark}"));
        }
        filled.push((person, mark));
    }

    let mut summary = format!(
        "upload.csv for {}: {} marks in {title}, out of {maximum}\n\n",
        system.name(),
        filled.len()
    );
    if let Some(warning) = export.warning {
        summary += &format!("{warning}\n\n");
    }
    let unplaced = unplaced(matches, class);
    if !unplaced.is_empty() && matches.contains(&Match::SentNothing) {
        kept.push("Some of these may have sent the work that is not in upload.csv.".into());
    }
    summary += &section("Cells left as they were", kept);
    summary += &section("Earlier marks that it replaces", replaced);
    let above = format!("Above the maximum of {maximum}, {}", export.above_maximum.explanation);
    summary += &section(&above, too_high);
    summary += &section("Not in upload.csv, since no row is theirs for certain", unplaced);
    Filled { file: gradebook.upload(&filled), summary }
}

/// The share of the maximum that `person` gets, or why their cell must stay as it is.
fn share(
    gradebook: &Gradebook,
    person: &Person,
    its_match: &Match,
    class: &BTreeMap<&String, &Marks<'_>>,
) -> Result<f64, String> {
    let share = match its_match {
        Match::SentNothing => Err("sent nothing"),
        Match::Doubtful => Err("cannot be matched for certain"),
        Match::Certain(label) => match class.get(label) {
            Some(marks) if marks.awaits_questions => Err("has no points for the questions yet"),
            marks => marks.and_then(|marks| marks.share()).ok_or("could not be graded"),
        },
    };
    let cell = gradebook.cell_of(person);
    let obstacle = if person.is_locked {
        "is locked".into()
    } else if must_be_kept(gradebook, cell) {
        format!("holds {cell}")
    } else {
        return share.map_err(String::from);
    };
    match share {
        Ok(share) => Err(format!("{obstacle}; the work earns {:.2}%", 100.0 * share)),
        Err(why) => Err(format!("{obstacle}; {why}")),
    }
}

/// Whether `cell` says something that a mark would erase, such as `EX` for excused.
fn must_be_kept(gradebook: &Gradebook, cell: &str) -> bool {
    let words = gradebook.export.awaiting_a_mark;
    let awaits_a_mark = ["", "-"].contains(&cell) || words.is_some_and(|it| cell.starts_with(it));
    !awaits_a_mark && number(cell).is_none()
}

/// Each of `class` who has no row, with their total.
fn unplaced(matches: &[Match], class: &[Marks<'_>]) -> Vec<String> {
    let mut placed = BTreeSet::new();
    for its_match in matches {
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
