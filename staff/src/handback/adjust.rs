//! `ADJUST=`: penalties and marks set by hand, kept in a file of the instructor's.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use grader::marking::round_off;
use unicode_normalization::UnicodeNormalization;

use crate::intake::Student;
use crate::notes::listed;
use crate::spreadsheet::{Row, Sheet, number};

/// What a row does to a total.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Change {
    /// Adds so many points.
    Points(f64),
    /// Adds so many hundredths of the total before any change.
    Percent(f64),
    /// Takes the place of what the checks gave.
    Total(f64),
}

/// One row.
#[derive(Clone, Debug, PartialEq)]
pub struct Adjustment {
    change: Change,
    /// Why, for the student.
    reason: String,
}

impl Adjustment {
    /// What the student is told of it.
    pub(super) fn note(&self) -> String {
        let what = match self.change {
            Change::Points(points) => format!("changed the total by {points:+}"),
            Change::Percent(percent) => format!("changed the total by {percent:+}%"),
            Change::Total(total) => format!("set the total to {total}"),
        };
        if self.reason.is_empty() {
            format!("Staff {what}.")
        } else {
            format!("Staff {what}: {}.", self.reason.trim_end_matches('.'))
        }
    }
}

/// The total that one of a student's `adjustments` sets, if any does.
pub(super) fn total_set_by(adjustments: &[Adjustment]) -> Option<f64> {
    adjustments.iter().find_map(|adjustment| match adjustment.change {
        Change::Total(total) => Some(total),
        _ => None,
    })
}

/// The total `base` after the changes among `adjustments`. It is never below 0.
pub(super) fn apply(adjustments: &[Adjustment], base: f64) -> f64 {
    let mut total = base;
    for adjustment in adjustments {
        match adjustment.change {
            Change::Points(points) => total += points,
            Change::Percent(percent) => total += base * percent / 100.0,
            Change::Total(_) => {}
        }
    }
    round_off(total.max(0.0))
}

/// The rows of the file at `path`, for each of `students` in turn.
pub fn read(path: &Path, students: &[Student]) -> Result<Vec<Vec<Adjustment>>> {
    let read = || parse(&fs::read(path)?, students);
    read().with_context(|| format!("cannot use the adjustments in {}", path.display()))
}

/// Like [`read`], from the file's `bytes`.
pub fn parse(bytes: &[u8], students: &[Student]) -> Result<Vec<Vec<Adjustment>>> {
    let is_header = |row: &Row| {
        row.find("submission").is_some() && !row.find_all(&["change", "total"]).is_empty()
    };
    let sheet = Sheet::with_header(bytes, is_header)?
        .context("it has no header; begin it with the line submission,change,total,reason")?;
    if sheet.saved.is_guessed() {
        eprintln!(
            "warning: the adjustments are not UTF-8, and are read as Windows-1252; if the \
             reasons come out garbled, save them as CSV UTF-8"
        );
    }

    let class = Class::new(students);
    let mut adjustments = vec![Vec::new(); students.len()];
    for row in &sheet.rows {
        add(row, &sheet, &class, &mut adjustments).with_context(|| format!("line {}", row.line))?;
    }
    Ok(adjustments)
}

/// Adds what `row` says to the `adjustments` of the student whom it names.
fn add(row: &Row, sheet: &Sheet, class: &Class, adjustments: &mut [Vec<Adjustment>]) -> Result<()> {
    for (column, cell) in row.cells.iter().enumerate() {
        ensure!(
            cell.text.is_empty() || !sheet.header.text(column).is_empty(),
            "it has a cell under no title; put quotes around text with a `{}`",
            sheet.separator
        );
    }
    // An apostrophe is what keeps a cell as text, in grades.csv too.
    let under = |title: &str| match sheet.header.find(title) {
        Some(column) => row.text(column).trim_start_matches('\''),
        None => "",
    };
    let change = parse_change(under("change"), under("total"))?;
    let who = under("submission");
    let theirs = &mut adjustments[class.find(who)?];
    if matches!(change, Change::Total(_)) && total_set_by(theirs).is_some() {
        bail!("{who} has a total already; keep only one");
    }
    theirs.push(Adjustment { change, reason: under("reason").into() });
    Ok(())
}

fn parse_change(change: &str, total: &str) -> Result<Change> {
    let parsed = match (change, total) {
        ("", "") => bail!("it has neither a change nor a total; give one, or delete the row"),
        ("", total) => number(total).filter(|&total| total >= 0.0).map(Change::Total),
        (change, "") => match change.strip_suffix('%') {
            Some(percent) => number(percent).map(Change::Percent),
            None => number(change).map(Change::Points),
        },
        _ => bail!("it has both the change {change} and the total {total}; keep only one"),
    };
    parsed.with_context(|| {
        format!("cannot read `{change}{total}`; write a change as -5, 2.5 or -10%, a total as 85")
    })
}

/// The students, with all that a row may call each.
struct Class<'s> {
    students: &'s [Student],
    /// The label, the id and the name of each.
    names: Vec<[String; 3]>,
}

impl<'s> Class<'s> {
    fn new(students: &'s [Student]) -> Self {
        let names = |it: &Student| [it.label.as_str(), it.id(), it.name()].map(comparable);
        Self { students, names: students.iter().map(names).collect() }
    }

    /// The index of the one student who is called `who`.
    fn find(&self, who: &str) -> Result<usize> {
        ensure!(!who.is_empty(), "it names no submission");
        if let Some(index) = self.students.iter().position(|student| student.label == who) {
            return Ok(index);
        }
        let wanted = comparable(who);
        let fits: Vec<usize> =
            (0..self.names.len()).filter(|&index| self.names[index].contains(&wanted)).collect();
        match fits[..] {
            [only] => Ok(only),
            [] => {
                let examples = listed(self.students.iter().take(2).map(|it| &it.label));
                let examples = examples.unwrap_or_default();
                bail!(
                    "no submission is `{who}`; give its name or id as in grades.csv, such as {examples}"
                )
            }
            _ => {
                let labels = listed(fits.iter().map(|&index| &self.students[index].label));
                bail!("`{who}` could be {}; name one of those", labels.unwrap_or_default())
            }
        }
    }
}

fn comparable(name: &str) -> String {
    name.trim().nfc().collect::<String>().to_lowercase()
}
