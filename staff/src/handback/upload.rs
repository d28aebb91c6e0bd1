//! `GRADEBOOK=`: which cells get a mark, and what to say of the others.

use std::collections::{BTreeMap, BTreeSet};

use grader::marking::{Remark, Urgency};

use super::gradebook::Gradebook;
use super::marks::Marks;
use super::matching::{Match, MatchedGradebook};
use super::sections;
use crate::notes::under;
use crate::spreadsheet::number;
use crate::systems::Person;

pub(crate) const FILE: &str = "upload.csv";

const UNPLACED: &str = "Not in upload.csv, since no row is theirs for certain. Enter these marks \
    by hand, or export a gradebook that has them";

const OCCUPIED: &str = "Not in upload.csv, since the cell is locked or holds something other than \
    a mark. To fill it anyway, change that in the export";

const LEFT_ALONE: &str = "Cells left as they were";

const REPLACED: &str = "Earlier marks that upload.csv replaces";

const REPLACED_BY_HAND: &str = "These are not in this download, but a total in ADJUST replaces \
    the mark that they have. If that row is out of date, delete it";

/// What comes of putting a class's marks into a gradebook.
#[derive(Debug)]
#[non_exhaustive]
pub struct Filled {
    /// upload.csv.
    pub file: Vec<u8>,
    /// A part of summary.txt.
    pub summary: String,
    /// What that is made from.
    pub(crate) remarks: Vec<Remark>,
}

/// Puts the marks of `class` into the `matched` gradebook.
pub fn fill(matched: &MatchedGradebook, class: &[Marks<'_>]) -> Filled {
    let MatchedGradebook { gradebook, matches, .. } = matched;
    let by_label: BTreeMap<&String, &Marks<'_>> =
        class.iter().map(|marks| (&marks.student.label, marks)).collect();
    let mut filled = Vec::new();
    let mut remarks = unplaced(matches, class);
    for (person, its_match) in matched.rows() {
        let row = Row { gradebook, person };
        match (earned(its_match, &by_label), gradebook.obstacle_for(person)) {
            (Ok((marks, share)), None) => {
                filled.push((person, row.mark(marks, share, &mut remarks)))
            }
            (Ok((marks, share)), Some(obstacle)) => {
                let why = format!("{obstacle}; the work earns {:.2}%", 100.0 * share);
                remarks.push(
                    row.remark(OCCUPIED, Urgency::KeepsBack, &why).about(&marks.student.label),
                );
            }
            (Err(why), Some(obstacle)) => {
                let why = format!("{obstacle}; {why}");
                remarks.push(row.remark(LEFT_ALONE, Urgency::Informs, &why));
            }
            (Err(why), None) => remarks.push(row.remark(LEFT_ALONE, Urgency::Informs, why)),
        }
    }

    let Gradebook { system, export, title, maximum, .. } = gradebook;
    let count = if filled.len() == 1 { "1 mark".into() } else { format!("{} marks", filled.len()) };
    let contents =
        format!("upload.csv for {}: {count} in {title}, out of {maximum}", system.name());
    remarks.insert(0, under(&contents, Urgency::Informs, ""));
    if let Some(column) = &gradebook.unused_choice {
        let text =
            format!("COLUMN={column} was not used, since a worksheet has only one column of marks");
        remarks.push(under(&text, Urgency::Informs, ""));
    }
    remarks.extend(export.warning.map(|warning| under(warning, Urgency::KeepsBack, "")));
    let urgencies = [Urgency::KeepsBack, Urgency::NeedsALook, Urgency::Informs];
    let summary = urgencies.map(|urgency| sections::text(&remarks, urgency)).concat();
    Filled { file: gradebook.upload(&filled), summary, remarks }
}

/// The marks of `its_match`, and their share of the maximum; or why there is no mark.
fn earned<'m>(
    its_match: &Match,
    class: &BTreeMap<&String, &'m Marks<'m>>,
) -> Result<(&'m Marks<'m>, f64), &'static str> {
    match its_match {
        Match::SentNothing => Err("sent nothing in this download"),
        Match::Doubtful => Err("cannot be matched for certain"),
        Match::Certain(label) => {
            let earned = class.get(label).and_then(|&marks| Some((marks, marks.share()?)));
            earned.ok_or("the mark is kept back")
        }
    }
}

/// One person's row of a gradebook.
struct Row<'g> {
    gradebook: &'g Gradebook,
    person: &'g Person,
}

impl Row<'_> {
    /// What is uploaded for `marks`, which are this `share` of the maximum. Anything odd goes
    /// in `remarks`.
    fn mark(&self, marks: &Marks<'_>, share: f64, remarks: &mut Vec<Remark>) -> f64 {
        let Gradebook { export, maximum, .. } = self.gradebook;
        let mut look_at = |heading: &str, text: String| {
            remarks.push(self.remark(heading, Urgency::NeedsALook, &text));
        };
        let scale = self.gradebook.scale();
        let mark = scale.mark_for(share);
        if scale.uncapped(share) > *maximum {
            let heading =
                format!("Above the maximum of {maximum}, {}", export.above_maximum.explanation);
            look_at(&heading, scale.uncapped(share).to_string());
        }
        if mark == 0.0
            && let Some(heading) = export.on_zeros
        {
            look_at(heading, mark.to_string());
        }
        // An earlier mark may stand among words, as in `Needs Grading(9.00)`.
        let cell = self.gradebook.cell_of(self.person);
        if cell.contains(char::is_numeric) && number(cell) != Some(mark) {
            let heading = if marks.has_work { REPLACED } else { REPLACED_BY_HAND };
            look_at(heading, format!("{cell} becomes {mark}"));
        }
        mark
    }

    fn remark(&self, heading: &str, urgency: Urgency, text: &str) -> Remark {
        let line = self.gradebook.line_of(self.person);
        under(heading, urgency, format!("line {line}, {}: {text}", self.person.name))
    }
}

/// Each of `class` who has no row, with their total.
fn unplaced(matches: &[Match], class: &[Marks<'_>]) -> Vec<Remark> {
    let mut placed = BTreeSet::new();
    for its_match in matches {
        if let Match::Certain(label) = its_match {
            placed.insert(label);
        }
    }
    let unplaced = class.iter().filter(|marks| !placed.contains(&marks.student.label));
    let remark = |marks: &Marks<'_>| {
        let total = marks.total.map(|total| total.to_string()).unwrap_or_default();
        under(UNPLACED, Urgency::KeepsBack, total).about(&marks.student.label)
    };
    unplaced.map(remark).collect()
}

#[cfg(test)]
mod tests;
