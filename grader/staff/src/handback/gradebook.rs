//! A learning system's export of its grades: who is in each row, and which
//! column is to be filled.

mod layout;

use std::collections::BTreeSet;

use anyhow::{Context, Result, bail};

use super::sheet::{Row, Sheet, number};
use crate::intake::download_names::System;
use layout::{Layout, participant, recognise};

const UNKNOWN: &str = "it is not an export that can be matched. Canvas's needs the column ID and \
    the row Points Possible, Blackboard's the column Username, Brightspace's First Name and Last \
    Name, and each a column for the lab. From Moodle, take the assignment's grading worksheet, \
    graded in points and not on a scale";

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
    /// Whether it has any column of logins or of the school's own ids.
    pub has_logins: bool,
    column: usize,
    /// The columns of an upload: that one, those that say whose row it is, and those required.
    uploaded: BTreeSet<usize>,
    has_decimal_comma: bool,
    sheet: Sheet,
}

/// One student's row.
pub struct Person {
    /// What a submission is matched on.
    pub key: String,
    /// What to call them.
    pub name: String,
    /// Their login, address and ids, as far as the export has them.
    pub logins: Vec<String>,
    /// What may be the name of the group that they handed in with.
    pub groups: Vec<String>,
    /// Whether the system says that their mark cannot be changed.
    pub is_locked: bool,
    /// The line of the file.
    pub line: usize,
    /// What their cell holds already.
    pub mark: String,
    row: usize,
}

impl Gradebook {
    /// Reads an export. `wanted` is the title of a column, needed if it has several.
    pub fn read(bytes: &[u8], wanted: Option<&str>) -> Result<Self> {
        let (sheet, layout) = Sheet::read(bytes, recognise)?.context(UNKNOWN)?;
        let system = layout.system;
        let columns = &layout.columns;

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

        let people = sheet.rows.iter().enumerate();
        let people = people.map(|(index, row)| Person::new(row, index, &layout, *column));
        let people = people.filter(|person| !person.key.is_empty()).collect();

        let marks = sheet.rows.iter().flat_map(|row| columns.iter().map(|(at, ..)| row.text(*at)));
        let numbers = [&**written].into_iter().chain(marks).filter(|it| number(it).is_some());
        let point = numbers.flat_map(|number| number.rmatches(['.', ','])).next();
        let has_decimal_comma = point.map_or(sheet.separator == ';', |point| point == ",");
        let identity = [&layout.key, &layout.name, &layout.logins, &layout.required];
        Ok(Self {
            system,
            people,
            title: title.clone(),
            maximum,
            has_logins: !layout.logins.is_empty(),
            column: *column,
            uploaded: identity.into_iter().flatten().chain([column]).copied().collect(),
            has_decimal_comma,
            sheet,
        })
    }

    /// The file to import, with these people's `marks` and nobody else's. Any other
    /// cell would undo what has been changed since the export, and in Canvas an
    /// empty one would erase a mark.
    pub fn upload(&self, marks: &[(&Person, f64)]) -> Vec<u8> {
        let point = if self.has_decimal_comma { "," } else { "." };
        let mut cells = Vec::new();
        for (person, mark) in marks {
            cells.push((person.row, mark.to_string().replace('.', point)));
        }
        self.sheet.extract(&self.uploaded, self.column, &cells)
    }
}

impl Person {
    /// Whoever is in `row`, which has this `index`, with their mark in `column`.
    fn new(row: &Row, index: usize, layout: &Layout, column: usize) -> Self {
        let texts = |columns: &[usize]| -> Vec<String> {
            let texts = columns.iter().map(|&at| row.text(at));
            texts.filter(|text| !text.is_empty()).map(String::from).collect()
        };
        let mut key = texts(&layout.key).join(" ");
        if layout.system == System::Moodle {
            key = participant(&key).1.into();
        }
        Self {
            key,
            name: texts(&layout.name).join(" "),
            logins: texts(&layout.logins),
            groups: texts(&layout.groups),
            is_locked: layout.can_change.is_some_and(|at| row.text(at) == "No"),
            line: row.line,
            mark: row.text(column).into(),
            row: index,
        }
    }
}
