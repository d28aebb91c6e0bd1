//! Telling each learning system's export by its header.

use std::sync::LazyLock;

use regex_lite::Regex;

use crate::handback::sheet::{Row, number};
use crate::intake::download_names::System;

/// The titles of columns that hold a login, an address or the school's own id.
const LOGINS: [&str; 9] = [
    "SIS User ID",
    "SIS Login ID",
    "Integration ID",
    "Username",
    "Student ID",
    "OrgDefinedId",
    "Email",
    "Email address",
    "ID number",
];

/// What a header says.
pub struct Layout {
    /// Whose it is.
    pub system: System,
    /// The columns that together hold what the system's own download is matched on.
    pub key: Vec<usize>,
    /// Those that hold the name.
    pub name: Vec<usize>,
    /// Those that hold something else that a student is known by.
    pub logins: Vec<usize>,
    /// Those that may hold the group that a student handed in with.
    pub groups: Vec<usize>,
    /// The one that says `No` where a mark is locked.
    pub can_change: Option<usize>,
    /// Any others without which the system refuses an upload.
    pub required: Vec<usize>,
    /// Each that takes marks: its place, its title, and its maximum as written.
    pub columns: Vec<(usize, String, String)>,
}

impl Layout {
    fn new(system: System, header: &Row, columns: Vec<(usize, String, String)>) -> Self {
        Self {
            system,
            key: Vec::new(),
            name: Vec::new(),
            logins: find_all(header, &LOGINS),
            groups: Vec::new(),
            can_change: None,
            required: Vec::new(),
            columns,
        }
    }
}

/// The layout, if `header` with `rows` below it has a known one.
pub fn recognise(header: &Row, rows: &[Row]) -> Option<Layout> {
    let layouts = [blackboard, brightspace, canvas, moodle, translated_moodle];
    layouts.iter().find_map(|layout| layout(header, rows))
}

/// The columns that have any of these `titles`.
fn find_all(header: &Row, titles: &[&str]) -> Vec<usize> {
    titles.iter().filter_map(|title| header.find(title)).collect()
}

/// The columns whose header fits `pattern`, which captures a title and a maximum.
fn columns(header: &Row, pattern: &Regex) -> Option<Vec<(usize, String, String)>> {
    let columns = header.cells.iter().enumerate().filter_map(|(at, cell)| {
        let parts = pattern.captures(&cell.text)?;
        let part = |index| parts.get(index).map_or("", |part| part.as_str()).trim().to_string();
        Some((at, part(1), part(2)))
    });
    Some(Vec::from_iter(columns)).filter(|columns| !columns.is_empty())
}

fn regex(pattern: &str) -> Regex {
    Regex::new(pattern).expect("the pattern is sound")
}

/// `Lab 2 [Total Pts: 20 Score] |9002`. A calculated column has `up to` before its points.
fn blackboard(header: &Row, _: &[Row]) -> Option<Layout> {
    static COLUMN: LazyLock<Regex> = LazyLock::new(|| {
        regex(
            r"^(.*)\[[^\[\]]*:\W*([\d.,]+(?: Percentage| Letter| Complete)?)[^\[\]]*\]\s*(?:\|\s*\d+)?$",
        )
    });
    let columns = columns(header, &COLUMN)?;
    // In another language it is still the third, after the two names.
    let username = header.find("Username").or((columns[0].0 > 2).then_some(2))?;
    let name = (0..username.min(2)).rev().collect();
    Some(Layout { key: vec![username], name, ..Layout::new(System::Blackboard, header, columns) })
}

/// `Lab 2 Points Grade <Numeric MaxPoints:20>`.
fn brightspace(header: &Row, _: &[Row]) -> Option<Layout> {
    static COLUMN: LazyLock<Regex> =
        LazyLock::new(|| regex(r"^(.*) Points Grade(?:\s*<(?:.*?MaxPoints:\s*([\d.,]+))?.*>)?$"));
    let name = vec![header.find("First Name")?, header.find("Last Name")?];
    let columns = columns(header, &COLUMN)?;
    Some(Layout {
        key: name.clone(),
        name,
        required: find_all(header, &["End-of-Line Indicator"]),
        ..Layout::new(System::Brightspace, header, columns)
    })
}

/// `Lab 2 (502)`, with its maximum in one of the rows that have no ID.
fn canvas(header: &Row, rows: &[Row]) -> Option<Layout> {
    static COLUMN: LazyLock<Regex> = LazyLock::new(|| regex(r"^(.*)\(\d+\)$"));
    let (id, mut columns) = (header.find("ID")?, columns(header, &COLUMN)?);
    let has_points = |row: &&Row| columns.iter().any(|(at, ..)| number(row.text(*at)).is_some());
    let points = rows.iter().take_while(|row| row.text(id).is_empty()).find(has_points)?;
    columns.iter_mut().for_each(|(at, _, maximum)| *maximum = points.text(*at).into());
    Some(Layout {
        key: vec![id],
        name: (0..id).collect(),
        required: find_all(header, &["Root Account", "Section"]),
        ..Layout::new(System::Canvas, header, columns)
    })
}

/// The grading worksheet, in English.
fn moodle(header: &Row, rows: &[Row]) -> Option<Layout> {
    let grade = header.find("Grade")?;
    let maximum = rows.first()?.text(header.find("Maximum Grade")?);
    let columns = vec![(grade, header.text(grade).into(), maximum.into())];
    Some(Layout {
        key: vec![header.find("Identifier")?],
        name: find_all(header, &["Identifier", "Full name"]),
        groups: find_all(header, &["Group"]),
        can_change: header.find("Grade can be changed"),
        required: find_all(header, &["Last modified (grade)"]),
        ..Layout::new(System::Moodle, header, columns)
    })
}

/// In another language the shape decides: each row begins like `Participant 71`,
/// and the grade is left of a number that they all share.
fn translated_moodle(header: &Row, rows: &[Row]) -> Option<Layout> {
    let first = rows.first()?;
    let word = participant(first.text(0)).0;
    let is_participant = |row: &Row| participant(row.text(0)).0 == word && row.text(0) != word;
    let is_maximum = |at: usize| {
        let maximum = number(first.text(at));
        maximum.is_some() && rows.iter().all(|row| number(row.text(at)) == maximum)
    };
    let is_mark = |text: &str| text.is_empty() || number(text).is_some();
    let is_grade = |&at: &usize| {
        is_maximum(at + 1) && !is_maximum(at + 2) && rows.iter().all(|row| is_mark(row.text(at)))
    };
    let is_header = header.cells.iter().all(|cell| number(&cell.text).is_none());
    if !is_header || word.chars().count() < 2 || !rows.iter().all(is_participant) {
        return None;
    }
    let grades = (2..header.cells.len()).filter(is_grade);
    let columns =
        Vec::from_iter(grades.map(|at| (at, header.text(at).into(), first.text(at + 1).into())));
    let grade = columns.first()?.0;

    // One of the columns of dates is when the grade was last changed.
    let is_date = |text: &str| text == "-" || text.contains(':') && text.contains("20");
    let has_dates = |&at: &usize| rows.iter().all(|row| is_date(row.text(at)));
    let has_addresses = |&at: &usize| first.text(at).contains('@');
    Some(Layout {
        key: vec![0],
        name: vec![0, 1],
        logins: (2..grade).filter(has_addresses).collect(),
        groups: (2..grade).collect(),
        required: (grade + 2..header.cells.len()).filter(has_dates).collect(),
        ..Layout::new(System::Moodle, header, columns)
    })
}

/// `Participant 71` as its word and its number.
pub fn participant(text: &str) -> (&str, &str) {
    text.split_at(text.trim_end_matches(|c: char| c.is_ascii_digit()).len())
}
