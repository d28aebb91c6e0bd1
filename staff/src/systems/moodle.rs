//! Moodle. A folder is called `Full Name_71_assignsubmission_file`. The gradebook is the
//! assignment's grading worksheet, and is matched on the number in `Participant 71`.

mod status;

use std::sync::LazyLock;

use regex_lite::Regex;
use unicode_normalization::UnicodeNormalization;

use super::System;
use super::download::{NameParts, Sender, name_pattern, part};
use super::export::{AboveMaximum, Columns, Export, Lookup, MarkColumn, Person, Rows};
use crate::spreadsheet::{Row, number};
use crate::text::{single_spaced, without_accents};
use status::Status;

/// The default group has no number.
static NAME: LazyLock<Regex> = LazyLock::new(|| {
    name_pattern(r"(?<name>.*?) (?:_(?<id>\d+))? _assignsubmission_[a-z]+ (?:_(?<file>.*))?")
});

/// What Moodle drops from a group's name to make that of a folder.
const DROPPED_FROM_FOLDERS: &str = r#"&<>"`|':\/"#;

/// In any language, a worksheet begins with the identifier and the full name.
const FIRST_OTHER_COLUMN: usize = 2;

pub struct Moodle;

impl System for Moodle {
    fn name(&self) -> &'static str {
        "Moodle"
    }

    fn read_name(&self, name: &str) -> Option<NameParts> {
        let captures = NAME.captures(name)?;
        Some(NameParts {
            name: part(&captures, "name").trim().into(),
            id: part(&captures, "id").into(),
            file: part(&captures, "file").into(),
            ..NameParts::default()
        })
    }

    fn read_export(&self, header: &Row, rows: &[Row]) -> Option<Export> {
        let worksheet = in_english(header, rows).or_else(|| in_any_language(header, rows))?;
        let mut people = worksheet.columns.people(rows);
        for (person, row) in people.iter_mut().zip(rows) {
            person.key = word_and_number(&person.key).1.into();
            person.plain_name =
                worksheet.columns.name.last().map_or("", |&column| row.text(column)).into();
            person.other_names.push(row.text(worksheet.columns.key[0]).into());
            if let Some(status) = worksheet.status.map(|column| Status::read(row.text(column))) {
                person.is_late = status.is_late;
                person.late_by = status.late_by;
                person.odd_status = status.if_not_submitted;
            }
            person.is_locked = worksheet.can_change.is_some_and(|column| row.text(column) == "No");
        }

        let mut export = Export::new(people, &worksheet.columns, worksheet.marks, str::to_owned);
        export.titles_name_assignments = false;
        export.above_maximum = AboveMaximum {
            is_lowered: true,
            explanation: "written as that, since Moodle would skip the row",
        };
        export.on_zeros =
            Some("Moodle's import skips a mark of 0 since version 5.2, so enter these by hand");
        Some(export)
    }

    /// Moodle numbers groups as it does people, so a number alone proves nothing.
    fn rows_of(&self, senders: &[&Sender], export: &Export) -> Vec<Rows> {
        let folders = |person: &Person| person.groups.iter().map(|it| as_folder(it)).collect();
        let by_group = Lookup::of(&export.people, folders);
        let rows_of_one = |sender: &&Sender| {
            let members = by_group.rows([as_folder(&sender.name)]);
            if !members.is_empty() {
                return Rows::Group(members);
            }
            let mut rows = export.rows_with_key(&sender.id);
            rows.retain(|&row| has_name(&export.people[row], &sender.name));
            Rows::OneOf(rows)
        };
        senders.iter().map(rows_of_one).collect()
    }

    fn why_none_fits(&self, senders: &[&Sender], label: &str, export: &Export) -> Option<String> {
        if export.people.iter().any(|person| !person.groups.is_empty()) {
            return None;
        }
        Some(format!(
            "no row has both the number and the name of a submission, such as {label}. If {} \
             is a group, the worksheet needs its column of groups; in any case, download the \
             worksheet from the same assignment",
            senders[0].name
        ))
    }

    /// The import takes the number after the first underscore, and skips a hidden file.
    fn feedback_name(&self, sender: &Sender, _label: &str) -> Option<String> {
        if sender.id.is_empty() {
            return None;
        }
        let name = sender.name.replace(['_', '/', '\\'], " ");
        let name = name.trim_start_matches(['.', '~']);
        Some(format!("{name}_{}_assignsubmission_file_feedback.html", sender.id))
    }
}

/// Where things are in a grading worksheet.
struct Worksheet {
    columns: Columns,
    marks: Vec<MarkColumn>,
    /// The column that says `No` where a mark is locked.
    can_change: Option<usize>,
    /// The column that says who has submitted, and who was late.
    status: Option<usize>,
}

fn in_english(header: &Row, rows: &[Row]) -> Option<Worksheet> {
    let grade = header.find("Grade")?;
    let maximum = rows.first()?.text(header.find("Maximum Grade")?);
    let mut columns = Columns::with_logins(header);
    columns.key = vec![header.find("Identifier")?];
    columns.name = header.find_all(&["Identifier", "Full name"]);
    columns.groups = header.find_all(&["Group"]);
    columns.required = header.find_all(&["Last modified (grade)"]);
    let title = header.text(grade).into();
    Some(Worksheet {
        columns,
        marks: vec![MarkColumn { index: grade, title, maximum: maximum.into() }],
        can_change: header.find("Grade can be changed"),
        status: header.find("Status"),
    })
}

/// Here the shape decides: each row begins like `Participant 71`, and the grade is to
/// the left of a number that all the rows share.
fn in_any_language(header: &Row, rows: &[Row]) -> Option<Worksheet> {
    let first = rows.first()?;
    let (word, _) = word_and_number(first.text(0));
    let is_participant = |row: &Row| word_and_number(row.text(0)).0 == word && row.text(0) != word;
    let is_header = header.cells.iter().all(|cell| number(&cell.text).is_none());
    if !is_header || word.chars().count() < 2 || !rows.iter().all(is_participant) {
        return None;
    }

    let mut marks = Vec::new();
    for index in FIRST_OTHER_COLUMN..header.cells.len() {
        // If all have the same grade too, the maximum is the second of two such columns.
        let is_before_maximum = is_one_number(rows, index + 1) && !is_one_number(rows, index + 2);
        let has_mark = |row: &Row| row.text(index).is_empty() || number(row.text(index)).is_some();
        if is_before_maximum && rows.iter().all(has_mark) {
            let maximum = first.text(index + 1).into();
            marks.push(MarkColumn { index, title: header.text(index).into(), maximum });
        }
    }
    let grade = marks.first()?.index;

    let before_grade = FIRST_OTHER_COLUMN..grade;
    let is_status = |&column: &usize| rows.iter().any(|row| status::is_known(row.text(column)));
    let status = before_grade.clone().find(is_status);
    let after_maximum = grade + 2..header.cells.len();
    let columns = Columns {
        key: vec![0],
        name: vec![0, 1],
        logins: before_grade.clone().filter(|&column| first.text(column).contains('@')).collect(),
        groups: before_grade.collect(),
        // One of these is when the grade was last changed.
        required: after_maximum.filter(|&column| has_dates(rows, column)).collect(),
    };
    Some(Worksheet { columns, marks, can_change: None, status })
}

/// Whether all `rows` have the same number in `column`.
fn is_one_number(rows: &[Row], column: usize) -> bool {
    let first = number(rows[0].text(column));
    first.is_some() && rows.iter().all(|row| number(row.text(column)) == first)
}

fn has_dates(rows: &[Row], column: usize) -> bool {
    let is_date = |text: &str| text == "-" || text.contains(':') && text.contains("20");
    rows.iter().all(|row| is_date(row.text(column)))
}

/// The two parts of `Participant 71`.
fn word_and_number(identifier: &str) -> (&str, &str) {
    identifier.split_at(identifier.trim_end_matches(|c: char| c.is_ascii_digit()).len())
}

/// The name of a `group`, as Moodle writes it in a download.
fn as_folder(group: &str) -> String {
    let name: String = group.nfc().filter(|&c| !DROPPED_FROM_FOLDERS.contains(c)).collect();
    single_spaced(&name.replace('_', " "))
}

/// Whether `name`, from a download, is that of `person`. It may have a group's name in
/// front, or lack a middle name, or be just `Participant`.
fn has_name(person: &Person, name: &str) -> bool {
    // A person's name is the identifier and then any full name: `Participant 71 Full Name`.
    let (identifier, full_name) = person.name.split_once(&person.key).unwrap_or_default();
    let own_name = if full_name.is_empty() { identifier } else { full_name };
    has_all_words_of(&person.name, name) || has_all_words_of(name, own_name)
}

/// Whether `text` has every word of `part`, which must be more than one letter.
fn has_all_words_of(text: &str, part: &str) -> bool {
    let words = plain_words(text);
    let wanted = plain_words(part);
    wanted.concat().len() > 1 && wanted.iter().all(|word| words.contains(word))
}

/// The words of `name` in lower case, without accents or apostrophes.
fn plain_words(name: &str) -> Vec<String> {
    let plain = without_accents(name).replace('\'', "").to_lowercase();
    let words = plain.split(|c: char| !c.is_alphabetic());
    words.filter(|word| !word.is_empty()).map(String::from).collect()
}
