//! What the cells of one row of ADJUST say.

use anyhow::{Context, Result, bail, ensure};
use chrono::TimeDelta;
use grader::assignment::QUESTIONS;

use super::Worth;
use super::columns::{self, ANSWERS_SEEN, CHANGE, DAYS_LATE, EXTENSION, TOTAL, WORK_OF};
use crate::handback::addressees::{Addressee, Addressees};
use crate::handback::adjustments::Change;
use crate::spreadsheet::{Row, Sheet, number, to_hundredths};

/// No course runs for longer, so a larger number is a date or an id.
const MOST_DAYS: f64 = 366.0;

/// An equal share such as 10/6 is written to two places, and so may be off by this.
const ROUNDING: f64 = 0.0051;

/// One thing that is said of a student.
#[derive(Clone, PartialEq)]
pub enum Cell {
    /// A change or a total.
    Change(Change),
    DaysLate(TimeDelta),
    Extension(TimeDelta),
    WorkOf(Addressee),
    Questions(f64),
    /// The points for the question with this index.
    Points(usize, f64),
    /// The words for it.
    Remark(usize, String),
}

impl Cell {
    /// What messages call it, if a student can have only one. They can have many changes.
    pub fn name_if_unique(&self) -> Option<String> {
        Some(match self {
            Self::Change(Change::Total(_)) => "a total".into(),
            Self::Change(_) => return None,
            Self::DaysLate(_) => format!("`{DAYS_LATE}`"),
            Self::Extension(_) => "an extension".into(),
            Self::WorkOf(_) => format!("`{WORK_OF}`"),
            Self::Questions(_) => "points for the questions".into(),
            Self::Points(index, _) => format!("`{}`", columns::of_points(*index)),
            Self::Remark(index, _) => format!("`{}`", columns::of_remark(*index)),
        })
    }
}

/// A row, whose cells are found by their titles.
pub struct Titled<'s> {
    sheet: &'s Sheet,
    row: &'s Row,
}

impl<'s> Titled<'s> {
    pub fn new(sheet: &'s Sheet, row: &'s Row) -> Result<Self> {
        let Sheet { header, separator, .. } = sheet;
        for (column, cell) in row.cells.iter().enumerate() {
            ensure!(
                cell.text.is_empty() || !header.text(column).is_empty(),
                "it has a cell under no title; put quotes around text with a `{separator}`"
            );
        }
        Ok(Self { sheet, row })
    }

    /// The text under `title`, unless that is empty.
    pub fn text(&self, title: &str) -> Option<&'s str> {
        let text = self.row.text(self.sheet.header.find(title)?);
        // An apostrophe is what keeps a cell as text, in grades.csv too.
        Some(text.strip_prefix('\'').unwrap_or(text)).filter(|text| !text.is_empty())
    }

    /// The fingerprint of the answer that was marked, for the question with this `index`.
    pub fn answer_seen(&self, index: usize) -> Option<String> {
        let start = format!("{}:", columns::of_points(index));
        let mut each = self.text(ANSWERS_SEEN)?.split(' ');
        each.find_map(|word| word.strip_prefix(&start)).map(String::from)
    }

    /// All that it says. Its reason belongs to the first.
    pub fn cells(&self, class: &Addressees<'_>, worth: &Worth) -> Result<Vec<Cell>> {
        let mut cells = Vec::new();
        if let Some(change) = change(self.text(CHANGE), self.text(TOTAL))? {
            cells.push(Cell::Change(change));
        }
        if let Some(text) = self.text(DAYS_LATE) {
            cells.push(Cell::DaysLate(days(text, DAYS_LATE)?));
        }
        if let Some(text) = self.text(EXTENSION) {
            cells.push(Cell::Extension(days(text, EXTENSION)?));
        }
        if let Some(partner) = self.text(WORK_OF) {
            let fits = class.called(partner).context(format!("`{WORK_OF}`"))?;
            cells.extend(fits.into_iter().next().map(Cell::WorkOf));
        }
        cells.extend(self.on_the_questions(worth)?);
        Ok(cells)
    }

    fn on_the_questions(&self, worth: &Worth) -> Result<Vec<Cell>> {
        let mut cells = Vec::new();
        let sum = self.text(QUESTIONS);
        if let Some(text) = sum {
            ensure!(
                worth.in_all > 0.0,
                "it has points for the questions, which are worth none; set `questions` under \
                 [course] in rubric.toml"
            );
            cells.push(Cell::Questions(points(text, worth.in_all, "the questions")?));
        }
        for (index, &most) in worth.each.iter().enumerate() {
            let title = columns::of_points(index);
            // Beside a sum, which wins, these may be on a scale of the marker's own.
            if sum.is_none()
                && let Some(text) = self.text(&title)
            {
                cells.push(Cell::Points(index, points(text, most, &title)?));
            }
            if let Some(text) = self.text(&columns::of_remark(index)) {
                cells.push(Cell::Remark(index, text.into()));
            }
        }
        Ok(cells)
    }
}

fn change(change: Option<&str>, total: Option<&str>) -> Result<Option<Change>> {
    let parsed = match (change, total) {
        (None, None) => return Ok(None),
        (None, Some(total)) => number(total).filter(|&total| total >= 0.0).map(Change::Total),
        (Some(change), None) => match change.strip_suffix('%') {
            Some(percent) => number(percent).map(Change::Percent),
            None => number(change).map(Change::Points),
        },
        (Some(change), Some(total)) => {
            bail!("it has both the change {change} and the total {total}; keep only one")
        }
    };
    let text = change.or(total).unwrap_or_default();
    ensure!(
        parsed.is_some(),
        "cannot read `{text}`; write a change as -5, 2.5 or -10%, a total as 85"
    );
    Ok(parsed)
}

fn points(text: &str, most: f64, what: &str) -> Result<f64> {
    match number(text) {
        Some(points) if (points - most).abs() < ROUNDING => Ok(most),
        Some(points) if (0.0..=most).contains(&points) => Ok(points),
        _ => bail!(
            "{what} cannot have `{text}` points; give a number from 0 to {}",
            to_hundredths(most)
        ),
    }
}

fn days(text: &str, title: &str) -> Result<TimeDelta> {
    let Some(days) = number(text).filter(|days| (0.0..=MOST_DAYS).contains(days)) else {
        bail!("`{title}` cannot be `{text}`; give a number of days, such as 2, or 0 for none");
    };
    Ok(TimeDelta::seconds((days * TimeDelta::days(1).as_seconds_f64()).round() as i64))
}
