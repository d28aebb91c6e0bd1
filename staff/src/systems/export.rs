//! What the exported gradebooks of all systems have in common.

use std::collections::{BTreeMap, BTreeSet};

use regex_lite::Regex;

use crate::delay::Delay;
use crate::spreadsheet::Row;

/// The titles of columns that hold a login, an address or the school's own id.
const LOGIN_TITLES: [&str; 9] = [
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

/// Which columns of an export hold what. Each is counted from 0.
#[derive(Default)]
pub struct Columns {
    /// Those that together hold what the system's own download is matched on.
    pub key: Vec<usize>,
    /// Those that together hold the name.
    pub name: Vec<usize>,
    /// Those that hold anything else that a student is known by.
    pub logins: Vec<usize>,
    /// Those that may hold the group that a student handed in with.
    pub groups: Vec<usize>,
    /// Any others without which the system refuses an upload.
    pub required: Vec<usize>,
}

/// A column that takes marks.
pub struct MarkColumn {
    pub index: usize,
    pub title: String,
    /// What it is out of, as the export writes it. If that does not say, use the system's
    /// own scale, such as 100.
    pub maximum: String,
}

/// One student's row.
pub struct Person {
    /// Its index among the rows below the header.
    pub row: usize,
    /// What a submission is matched on.
    pub key: String,
    /// All that the export calls them.
    pub name: String,
    /// The same, without any identifier that it has in it.
    pub plain_name: String,
    /// What else staff may call them, besides their key and their logins.
    pub other_names: Vec<String>,
    /// Their login, address and ids, as far as the export has them.
    pub logins: Vec<String>,
    /// What may be the name of the group that they handed in with.
    pub groups: Vec<String>,
    /// Whether the system says that their mark cannot be changed.
    pub is_locked: bool,
    /// Whether their work was late, if the export says.
    pub is_late: Option<bool>,
    /// By how much, if it says that too.
    pub late_by: Option<Delay>,
    /// What the export says of their work, if it is not that it was submitted.
    pub odd_status: Option<String>,
}

impl Person {
    /// Their logins in lower case. An address counts without its domain too.
    pub fn comparable_logins(&self) -> Vec<String> {
        let mut logins = Vec::new();
        for login in &self.logins {
            // A `#` before an id only keeps it as text in a spreadsheet.
            let login = login.trim_start_matches('#').to_lowercase();
            if let Some((mailbox, _)) = login.split_once('@') {
                logins.push(mailbox.into());
            }
            logins.push(login);
        }
        logins
    }
}

/// What becomes of a mark that is above its column's maximum.
pub struct AboveMaximum {
    /// Whether the upload has the maximum in its place.
    pub is_lowered: bool,
    /// The words that follow "Above the maximum of 20, " in the summary.
    pub explanation: &'static str,
}

/// What an export says, and what its system asks of an upload.
pub struct Export {
    pub people: Vec<Person>,
    pub mark_columns: Vec<MarkColumn>,
    /// The columns that an upload has besides that of the marks.
    pub uploaded_columns: BTreeSet<usize>,
    /// Whether the columns of marks are titled by their assignments, so that one can be asked for.
    pub titles_name_assignments: bool,
    /// How a cell may begin that holds words, and yet only awaits a mark.
    pub awaiting_a_mark: &'static [&'static str],
    pub above_maximum: AboveMaximum,
    /// What to know of a mark of 0, if the system may not take one.
    pub on_zeros: Option<&'static str>,
    /// Why the system will refuse the upload, if it will.
    pub warning: Option<&'static str>,
    /// Gives a key without the differences that mean nothing in this system.
    comparable: fn(&str) -> String,
    by_key: Lookup,
}

impl Export {
    /// The export of these `people`, with the most usual rules. Two keys are the same
    /// if `comparable` gives the same for both: `str::to_lowercase` ignores case.
    pub fn new(
        mut people: Vec<Person>,
        columns: &Columns,
        mark_columns: Vec<MarkColumn>,
        comparable: fn(&str) -> String,
    ) -> Self {
        people.retain(|person| !person.key.is_empty());
        let uploaded = [&columns.key, &columns.name, &columns.logins, &columns.required];
        Self {
            by_key: Lookup::of(&people, |person| vec![comparable(&person.key)]),
            people,
            mark_columns,
            uploaded_columns: uploaded.into_iter().flatten().copied().collect(),
            titles_name_assignments: true,
            awaiting_a_mark: &[],
            above_maximum: AboveMaximum {
                is_lowered: false,
                explanation: "and written as they are",
            },
            on_zeros: None,
            warning: None,
            comparable,
        }
    }

    /// The indexes of the people who have this `key`.
    pub fn rows_with_key(&self, key: &str) -> Vec<usize> {
        self.by_key.rows([(self.comparable)(key)])
    }
}

impl Columns {
    /// The logins under `header`, and no other columns yet.
    pub fn with_logins(header: &Row) -> Self {
        Self { logins: header.find_all(&LOGIN_TITLES), ..Self::default() }
    }

    /// Whoever is in each of `rows`.
    pub fn people(&self, rows: &[Row]) -> Vec<Person> {
        let mut people = Vec::new();
        for (index, row) in rows.iter().enumerate() {
            let name = texts(row, &self.name).join(" ");
            people.push(Person {
                row: index,
                key: texts(row, &self.key).join(" "),
                plain_name: name.clone(),
                name,
                other_names: Vec::new(),
                logins: texts(row, &self.logins),
                groups: texts(row, &self.groups),
                is_locked: false,
                is_late: None,
                late_by: None,
                odd_status: None,
            });
        }
        people
    }
}

/// What `row` has in `columns`, without the empty cells.
fn texts(row: &Row, columns: &[usize]) -> Vec<String> {
    let cells = columns.iter().map(|&column| row.text(column));
    cells.filter(|text| !text.is_empty()).map(String::from).collect()
}

/// The columns whose heading fits `pattern`, unless there are none. The pattern
/// captures a title, and then any maximum.
pub fn mark_columns(header: &Row, pattern: &Regex) -> Option<Vec<MarkColumn>> {
    let mut columns = Vec::new();
    for (index, cell) in header.cells.iter().enumerate() {
        if let Some(captures) = pattern.captures(&cell.text) {
            let group = |number| captures.get(number).map_or("", |part| part.as_str().trim());
            columns.push(MarkColumn { index, title: group(1).into(), maximum: group(2).into() });
        }
    }
    if columns.is_empty() { None } else { Some(columns) }
}

/// The people that a submission fits, by their indexes.
pub enum Rows {
    /// It is for one of them.
    OneOf(Vec<usize>),
    /// It is for them all.
    Group(Vec<usize>),
}

impl Rows {
    pub fn indexes(&self) -> &[usize] {
        match self {
            Self::OneOf(indexes) | Self::Group(indexes) => indexes,
        }
    }

    /// Whether it is for each of them.
    pub fn are_certain(&self) -> bool {
        matches!(self, Self::Group(_)) || self.indexes().len() == 1
    }
}

/// The indexes of people, by some texts of theirs.
pub struct Lookup(BTreeMap<String, BTreeSet<usize>>);

impl Lookup {
    /// Each of `people` under each of their `texts`.
    pub fn of(people: &[Person], texts: impl Fn(&Person) -> Vec<String>) -> Self {
        let mut indexes: BTreeMap<String, BTreeSet<usize>> = BTreeMap::new();
        for (index, person) in people.iter().enumerate() {
            for text in texts(person) {
                indexes.entry(text).or_default().insert(index);
            }
        }
        Self(indexes)
    }

    /// The people who have any of `texts`, each once.
    pub fn rows(&self, texts: impl IntoIterator<Item = String>) -> Vec<usize> {
        let mut rows = BTreeSet::new();
        for text in texts {
            if let Some(found) = self.0.get(&text) {
                rows.extend(found);
            }
        }
        rows.into_iter().collect()
    }
}
