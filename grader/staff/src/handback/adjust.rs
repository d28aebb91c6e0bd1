//! `ADJUST=`: penalties and marks set by hand, kept in a file of the instructor's.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use unicode_normalization::UnicodeNormalization;

use super::sheet::{Row, Sheet, number};
use crate::intake::student::Student;
use crate::intake::wording::listed;

/// What a row does to a total.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Change {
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
    /// What it does.
    pub change: Change,
    /// Why, for the student.
    pub reason: String,
}

/// The rows of the file at `path`, for each of `students` in turn.
pub fn read(path: &Path, students: &[Student]) -> Result<Vec<Vec<Adjustment>>> {
    let read = || parse(&fs::read(path)?, students);
    read().with_context(|| format!("cannot use the adjustments in {}", path.display()))
}

pub(super) fn parse(bytes: &[u8], students: &[Student]) -> Result<Vec<Vec<Adjustment>>> {
    let recognise = |header: &Row, _: &[Row]| {
        let columns = ["submission", "change", "total", "reason"].map(|title| header.find(title));
        Some(columns).filter(|[who, change, total, _]| who.and(change.or(*total)).is_some())
    };
    let (sheet, columns) = Sheet::read(bytes, recognise)?
        .context("it has no header; begin it with the line submission,change,total,reason")?;
    if sheet.saved.is_guessed() {
        eprintln!(
            "warning: the adjustments are not UTF-8, and are read as Windows-1252; if the \
             reasons come out garbled, save them as CSV UTF-8"
        );
    }
    let names =
        Vec::from_iter(students.iter().map(|student| {
            [&student.label, &student.id, &student.name].map(|name| comparable(name))
        }));

    let mut adjustments = vec![Vec::<Adjustment>::new(); students.len()];
    for row in &sheet.rows {
        // The apostrophe is what keeps a cell as text, in grades.csv too.
        let [who, change, total, reason] =
            columns.map(|at| at.map_or("", |at| row.text(at).trim_start_matches('\'')));
        let mut add = || {
            let mut cells = row.cells.iter().enumerate();
            ensure!(
                cells.all(|(at, cell)| cell.text.is_empty() || !sheet.header.text(at).is_empty()),
                "it has a cell under no title; put quotes around text with a `{}`",
                sheet.separator
            );
            let change = parse_change(change, total)?;
            let theirs = &mut adjustments[find(who, &names, students)?];
            let is_total = |change: Change| matches!(change, Change::Total(_));
            let is_second = is_total(change) && theirs.iter().any(|it| is_total(it.change));
            ensure!(!is_second, "{who} has a total already; keep only one");
            theirs.push(Adjustment { change, reason: reason.into() });
            Ok(())
        };
        add().with_context(|| format!("line {}", row.line))?;
    }
    Ok(adjustments)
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

fn comparable(name: &str) -> String {
    name.trim().nfc().collect::<String>().to_lowercase()
}

/// The one student whose label, id or name is `who`.
fn find(who: &str, names: &[[String; 3]], students: &[Student]) -> Result<usize> {
    ensure!(!who.is_empty(), "it names no submission");
    let wanted = comparable(who);
    let mut fits = Vec::from_iter((0..names.len()).filter(|&at| names[at].contains(&wanted)));
    if fits.iter().any(|&at| students[at].label == who) {
        fits.retain(|&at| students[at].label == who);
    }
    let labels = |fits: &[usize]| listed(fits.iter().map(|&at| &students[at].label));
    match fits[..] {
        [only] => Ok(only),
        [] => bail!(
            "no submission is `{who}`; give its name or id as in grades.csv, such as {}",
            labels(&Vec::from_iter((0..students.len()).take(2))).unwrap_or_default()
        ),
        _ => bail!("`{who}` could be {}; name one of those", labels(&fits).unwrap_or_default()),
    }
}
