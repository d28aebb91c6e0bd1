//! A learning system's export of its grades: who is in each row, and which
//! column is to be filled.

mod layout;

use anyhow::{Context, Result, bail};

use super::sheet::{Row, Sheet, number};
use crate::intake::download_names::System;
use layout::{Layout, participant, recognise};

const UNKNOWN: &str = "it is not an export that can be matched. Canvas's needs the column ID and \
    the row Points Possible, Blackboard's the column Username, Brightspace's First Name and Last \
    Name, and each a column for the lab. From Moodle, take the assignment's grading worksheet";

/// An export, with one column chosen.
pub struct Gradebook {
    /// Whose it is.
    pub system: System,
    /// The students, in order.
    pub people: Vec<Person>,
    /// The chosen column's title.
    pub title: String,
    /// What it is out of.
    pub maximum: f64,
    column: usize,
    has_decimal_comma: bool,
    sheet: Sheet,
}

/// One student's row.
pub struct Person {
    /// What a submission is matched on.
    pub key: String,
    /// What to call them.
    pub name: String,
    /// The line of the file.
    pub line: usize,
    /// What their cell holds already.
    pub mark: String,
    row: usize,
}

impl Gradebook {
    /// Reads an export. `wanted` is the title of a column, needed if it has several.
    pub fn read(bytes: &[u8], wanted: Option<&str>) -> Result<Self> {
        let (sheet, Layout { system, key, name, columns }) =
            Sheet::read(bytes, recognise)?.context(UNKNOWN)?;

        // Moodle's worksheet is of one assignment, and does not say which.
        let wanted = wanted.filter(|_| system != System::Moodle);
        let is_same = |a: &str, b: &str| a.trim().to_lowercase() == b.to_lowercase();
        let meant = columns.iter().filter(|(at, title, _)| {
            wanted.is_none_or(|it| is_same(it, title) || is_same(it, sheet.header.text(*at)))
        });
        let [(column, title, written)] = Vec::from_iter(meant)[..] else {
            let all = columns.iter().map(|(at, ..)| format!("\n  {}", sheet.header.text(*at)));
            let problem = wanted.map_or("several columns could be meant".into(), |title| {
                format!("no single column is called {title}")
            });
            bail!("{problem}; give COLUMN= the title of one of these:{}", String::from_iter(all));
        };
        let maximum = number(written).filter(|&maximum| maximum > 0.0).with_context(|| {
            format!(
                "the maximum of {title} is `{written}`, not a plain number above 0; give the \
                 column its points in {system:?}, show it as a score, and export it again, or \
                 write the number in this file"
            )
        })?;

        let joined = |row: &Row, columns: &[usize]| {
            Vec::from_iter(columns.iter().map(|&at| row.text(at))).join(" ").trim().to_string()
        };
        let people = sheet.rows.iter().enumerate().map(|(at, row)| {
            let key = joined(row, &key);
            let key = if system == System::Moodle { participant(&key).1.into() } else { key };
            Person {
                key,
                name: joined(row, &name),
                line: row.line,
                mark: row.text(*column).into(),
                row: at,
            }
        });
        let people = people.filter(|person| !person.key.is_empty()).collect();

        let marks = sheet.rows.iter().flat_map(|row| columns.iter().map(|(at, ..)| row.text(*at)));
        let numbers = [&**written].into_iter().chain(marks).filter(|it| number(it).is_some());
        let point = numbers.flat_map(|number| number.rmatches(['.', ','])).next();
        let has_decimal_comma = point.map_or(sheet.separator == ';', |point| point == ",");
        let (column, title) = (*column, title.clone());
        Ok(Self { system, people, title, maximum, column, has_decimal_comma, sheet })
    }

    /// The export, with the cell of each person whom `mark` gives one, and all else as it was.
    pub fn filled(&self, mut mark: impl FnMut(usize) -> Option<f64>) -> Vec<u8> {
        let point = if self.has_decimal_comma { "," } else { "." };
        let cells = self.people.iter().enumerate().filter_map(|(index, person)| {
            Some((person.row, mark(index)?.to_string().replace('.', point)))
        });
        self.sheet.with(self.column, &Vec::from_iter(cells))
    }
}
