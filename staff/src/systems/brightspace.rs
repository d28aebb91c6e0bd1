//! Brightspace. A folder is called `id-id - Name - Mar 2, 2026 1035 PM`. The gradebook
//! lacks those ids, so it is matched on the name.

use std::sync::LazyLock;

use regex_lite::Regex;
use unicode_normalization::UnicodeNormalization;

use super::System;
use super::download::{NameParts, Sender, name_pattern, part};
use super::export::{Columns, Export, Rows, mark_columns};
use crate::spreadsheet::Row;
use crate::text::single_spaced;

static NAME: LazyLock<Regex> = LazyLock::new(|| {
    name_pattern(
        r"(?<id>\d+)-\d+ \ ?-\  (?<name>.+?) \ -\  (?<when>[^-]*\d{4}.*?) (?:\ -\ (?<file>.*))?",
    )
});

/// `Lab 2 Points Grade <Numeric MaxPoints:20>`.
static MARK_COLUMN: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"^(.*) Points Grade(?:\s*<(?:.*?MaxPoints:\s*([\d.,]+))?.*>)?$")
        .expect("the pattern is sound")
});

const MONTHS: [&str; 12] =
    ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

const NEEDS_AN_ID: &str = "Brightspace will refuse it: its import needs the column \
    OrgDefinedId or Username.\nExport again with one of those as the key field.";

pub struct Brightspace;

impl System for Brightspace {
    fn name(&self) -> &'static str {
        "Brightspace"
    }

    fn read_name(&self, name: &str) -> Option<NameParts> {
        let captures = NAME.captures(name)?;
        let mut parts = NameParts {
            name: part(&captures, "name").trim().into(),
            id: part(&captures, "id").into(),
            file: part(&captures, "file").into(),
            ..NameParts::default()
        };
        let when = part(&captures, "when");
        match sortable_time(when) {
            Some(time) => parts.attempt = time,
            // Attempts that cannot be put in order become folders of a single one.
            None => parts.file = format!("{}/{}", when.replace(':', ""), parts.file),
        }
        Some(parts)
    }

    fn read_export(&self, header: &Row, rows: &[Row]) -> Option<Export> {
        let mut columns = Columns::with_logins(header);
        columns.name = vec![header.find("First Name")?, header.find("Last Name")?];
        columns.key = columns.name.clone();
        columns.required = header.find_all(&["End-of-Line Indicator"]);
        let marks = mark_columns(header, &MARK_COLUMN)?;

        let mut export = Export::new(columns.people(rows), &columns, marks, comparable_name);
        export.above_maximum.explanation =
            "which Brightspace cuts them to unless the item Can Exceed";
        if columns.logins.is_empty() {
            export.warning = Some(NEEDS_AN_ID);
        }
        Some(export)
    }

    fn rows_of(&self, senders: &[&Sender], export: &Export) -> Vec<Rows> {
        senders.iter().map(|sender| Rows::OneOf(export.rows_with_key(&sender.name))).collect()
    }
}

/// Reads `Sep 20, 2024 1035 PM` and `20 September 2024 2235`, as `2024-09-20 22:35`.
fn sortable_time(when: &str) -> Option<String> {
    let when = when.to_lowercase().replace([':', '_', '.'], "");
    let words: Vec<&str> = when.split(|c: char| !c.is_alphabetic()).collect();
    let is_named = |month: &&str| words.iter().any(|word| word.starts_with(month));
    let month = MONTHS.iter().position(is_named)? + 1;

    let digits = when.split(|c: char| !c.is_ascii_digit());
    let numbers: Vec<u32> = digits.filter_map(|number| number.parse().ok()).collect();
    let [day, year, clock, ..] = numbers[..] else { return None };
    let minute = clock % 100;
    let hour = match words.iter().find(|word| ["am", "pm"].contains(word)) {
        Some(&"am") => clock / 100 % 12,
        Some(_) => clock / 100 % 12 + 12,
        None => clock / 100,
    };
    if day > 31 || hour >= 24 {
        return None;
    }
    Some(format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}"))
}

/// `first last` in lower case, even from `Last, First`. It has no punctuation, since
/// the name of a folder cannot hold every kind.
fn comparable_name(name: &str) -> String {
    let (last, first) = name.split_once(',').unwrap_or(("", name));
    let name: String = format!("{first} {last}").nfc().collect();
    let is_punctuation = |c: char| !c.is_alphanumeric() && !c.is_whitespace();
    single_spaced(&name.to_lowercase().replace(is_punctuation, ""))
}
