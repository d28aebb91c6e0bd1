//! Whose row each submission belongs in. Where there is any doubt, it is in none.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

use anyhow::{Result, bail, ensure};
use regex_lite::Regex;
use unicode_normalization::UnicodeNormalization;

use super::gradebook::{Gradebook, Person};
use crate::intake::download_names::{ANONYMOUS, Sender, System};
use crate::intake::folder_names::logins;
use crate::intake::roster::Roster;
use crate::intake::student::Student;

/// What may part a login from the rest of a folder's name.
const SEPARATORS: [char; 4] = ['-', '_', ' ', '.'];

/// A shorter number in a folder's name is likelier a team's than a student's.
const DIGITS_OF_AN_ID: usize = 4;

/// What is known of the work of one row's person.
#[derive(Clone, PartialEq, Eq)]
pub enum Match {
    SentNothing,
    /// The submission with this label.
    Certain(String),
    Doubtful,
}

/// The rows that a submission fits, by their index.
enum Rows {
    /// It is for one of them.
    OneOf(Vec<usize>),
    /// It is for them all.
    Group(Vec<usize>),
}

/// The match of each of the `gradebook`'s people. Fails, with the cause, if there is none at all.
pub fn matches(gradebook: &Gradebook, roster: &Roster) -> Result<Vec<Match>> {
    let system = gradebook.system;
    let sent_to = roster.system.unwrap_or(system);
    ensure!(
        sent_to == system,
        "it is from {system:?}, whose ids are not those of this {sent_to:?} download; \
         leave it out, or export from the same system"
    );
    let index = Index::new(gradebook, roster);
    let mut matches = vec![Match::SentNothing; gradebook.people.len()];
    for student in &roster.students {
        let (rows, is_certain) = match index.rows_of(student, roster.system) {
            Rows::Group(rows) => (rows, true),
            Rows::OneOf(rows) => {
                let is_alone = rows.len() == 1;
                (rows, is_alone)
            }
        };
        for row in rows {
            matches[row] = if is_certain && matches[row] == Match::SentNothing {
                Match::Certain(student.label.clone())
            } else {
                Match::Doubtful
            };
        }
    }
    if matches.iter().all(|it| *it == Match::SentNothing) {
        bail!(why_none_fits(gradebook, roster));
    }
    Ok(matches)
}

fn why_none_fits(gradebook: &Gradebook, roster: &Roster) -> String {
    let Student { label, name, .. } = &roster.students[0];
    let has_groups = gradebook.people.iter().any(|person| !person.groups.is_empty());
    let is_anonymous = roster.students.iter().any(|student| student.name == ANONYMOUS);
    match roster.system {
        Some(System::Canvas) if is_anonymous => "this download is anonymous, and Canvas's export \
            does not say whose each anonymous id is. Leave out GRADEBOOK and enter the marks of \
            grades.csv in SpeedGrader, or post the grades, which ends the anonymity, and \
            download and export again"
            .into(),
        Some(System::Moodle) if !has_groups => format!(
            "no row has both the number and the name of a submission, such as {label}. If {name} \
             is a group, the worksheet needs its column of groups; in any case, download the \
             worksheet from the same assignment"
        ),
        Some(system) => format!(
            "none of its rows is that of a submission, such as {label}. The names were read as \
             {system:?}'s; if they are not, rename each to the student's login. Otherwise, is \
             it for this course and this assignment?"
        ),
        None => format!(
            "no folder's name, such as {label}, is a login or an id that it has. Rename each to \
             the student's login, which may follow a start that they all share, or export with \
             the column of logins"
        ),
    }
}

/// A gradebook's rows, by each thing that a submission may name.
struct Index<'g> {
    gradebook: &'g Gradebook,
    /// The labels of the whole class, without their file marks.
    labels: Vec<&'g str>,
    by_key: Lookup,
    by_name_and_key: Lookup,
    by_login: Lookup,
    by_group: Lookup,
}

/// The indexes of the rows that have each text.
#[derive(Default)]
struct Lookup(BTreeMap<String, BTreeSet<usize>>);

impl Lookup {
    fn add(&mut self, text: String, row: usize) {
        self.0.entry(text).or_default().insert(row);
    }

    /// The rows that have any of `texts`, each once.
    fn rows(&self, texts: impl IntoIterator<Item = String>) -> Vec<usize> {
        let mut rows = BTreeSet::new();
        for text in texts {
            if let Some(found) = self.0.get(&text) {
                rows.extend(found);
            }
        }
        rows.into_iter().collect()
    }
}

impl<'g> Index<'g> {
    fn new(gradebook: &'g Gradebook, roster: &'g Roster) -> Self {
        let mut index = Self {
            gradebook,
            labels: roster.students.iter().map(|it| without_file_marks(&it.label)).collect(),
            by_key: Lookup::default(),
            by_name_and_key: Lookup::default(),
            by_login: Lookup::default(),
            by_group: Lookup::default(),
        };
        for (row, person) in gradebook.people.iter().enumerate() {
            index.by_key.add(comparable(&person.key, gradebook.system), row);
            index.by_name_and_key.add(run_together(&person.name, &person.key), row);
            for group in &person.groups {
                index.by_group.add(as_moodle_folder(group), row);
            }
            let mut logins: Vec<&String> = person.logins.iter().collect();
            if gradebook.system == System::Blackboard {
                logins.push(&person.key);
            }
            for login in logins {
                // Brightspace writes a `#` before each id.
                let login = login.trim_start_matches('#').to_lowercase();
                if let Some((mailbox, _)) = login.split_once('@') {
                    index.by_login.add(mailbox.into(), row);
                }
                index.by_login.add(login, row);
            }
        }
        index
    }

    fn rows_of(&self, student: &Student, system: Option<System>) -> Rows {
        let with_key = |key: &str| self.by_key.rows([comparable(key, self.gradebook.system)]);
        let mut senders = student.alternatives.clone();
        senders.push(Sender { name: student.name.clone(), id: student.id.clone() });
        let is_named_by_system = !student.id.is_empty() || !student.name.is_empty();
        let named_by = if is_named_by_system { system } else { None };
        match named_by {
            None => {
                let label = without_file_marks(&student.label);
                let mut rows = with_key(label);
                if rows.is_empty() {
                    rows = self.by_login.rows(possible_logins(label, &self.labels));
                }
                Rows::OneOf(rows)
            }
            // A name that fits too settles where the id begins. A group's name fits no row.
            Some(System::Canvas) => {
                let both = senders.iter().map(|sender| run_together(&sender.name, &sender.id));
                let rows = self.by_name_and_key.rows(both);
                Rows::OneOf(if rows.is_empty() { with_key(&student.id) } else { rows })
            }
            // Moodle numbers groups as it does people, so a number alone proves nothing.
            Some(System::Moodle) => {
                let members = self.by_group.rows([as_moodle_folder(&student.name)]);
                if !members.is_empty() {
                    return Rows::Group(members);
                }
                let mut rows = with_key(&student.id);
                rows.retain(|&row| has_name(&self.gradebook.people[row], &student.name));
                Rows::OneOf(rows)
            }
            Some(System::Brightspace) => Rows::OneOf(with_key(&student.name)),
            Some(System::Blackboard | System::Gradescope) => {
                Rows::OneOf(senders.iter().flat_map(|sender| with_key(&sender.id)).collect())
            }
        }
    }
}

/// What may be a login in `label`: all of it, the part that ILIAS or Sakai puts
/// there, or what is left without a start and an end that most of the class share.
fn possible_logins(label: &str, class: &[&str]) -> BTreeSet<String> {
    let is_shared = |part: &str, has: fn(&str, &str) -> bool| {
        let sharing = class.iter().filter(|other| has(other, part)).count();
        // One name shares everything with itself, but `lab2-` is still no part of a login.
        let is_telling = sharing > 1 || part.contains(|c: char| c.is_ascii_digit());
        2 * sharing > class.len() && is_telling
    };
    let mut starts = vec![0];
    let mut ends = vec![label.len()];
    for (at, _) in label.match_indices(SEPARATORS) {
        if is_shared(&label[..=at], |label, start| label.starts_with(start)) {
            starts.push(at + 1);
        }
        if is_shared(&label[at..], |label, end| label.ends_with(end)) {
            ends.push(at);
        }
    }
    let middles =
        starts.iter().flat_map(|&start| ends.iter().filter_map(move |&end| label.get(start..end)));
    let is_a_small_number =
        |part: &str| part.len() < DIGITS_OF_AN_ID && part.parse::<u32>().is_ok();
    let middles = middles.filter(|&part| part == label || !is_a_small_number(part));
    middles.chain(logins(label)).map(str::to_lowercase).collect()
}

/// `label` without the ` (1)` of a second copy or the ending of an archive, so that
/// two hand-ins under one name are seen to claim the same row.
fn without_file_marks(label: &str) -> &str {
    static MARKS: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"(?i)(?: \(\d\d?\)|\.(?:zip|tar|tgz|gz|rar|7z|xz|bz2|zst|rs))+$")
            .expect("it is sound")
    });
    MARKS.find(label).map_or(label, |marks| &label[..marks.start()])
}

/// `key` without the differences that mean nothing in `system`.
fn comparable(key: &str, system: System) -> String {
    match system {
        System::Brightspace => {
            let (last, first) = key.split_once(',').unwrap_or(("", key));
            // A folder's name cannot hold every kind of punctuation.
            let name = format!("{first} {last}").nfc().collect::<String>().to_lowercase();
            let name = name.replace(|c: char| !c.is_alphanumeric() && !c.is_whitespace(), "");
            single_spaced(&name)
        }
        System::Blackboard => key.to_lowercase(),
        _ => key.into(),
    }
}

/// A name and an id, with only the characters that each of Canvas's downloads keeps.
fn run_together(name: &str, id: &str) -> String {
    let kept: String = name.chars().chain(id.chars()).filter(char::is_ascii_alphanumeric).collect();
    kept.to_lowercase()
}

/// The name of a group, as Moodle writes it in a download.
fn as_moodle_folder(group: &str) -> String {
    let name: String = group.nfc().filter(|c| !r#"&<>"`|':\/"#.contains(*c)).collect();
    single_spaced(&name.replace('_', " "))
}

/// The words of `text`, with one space between them.
fn single_spaced(text: &str) -> String {
    let words: Vec<&str> = text.split_whitespace().collect();
    words.join(" ")
}

/// Whether `name`, from a Moodle download, is that of `person`. It may have a
/// group's name in front, or lack a middle name, or be just `Participant`.
fn has_name(person: &Person, name: &str) -> bool {
    let words = |name: &str| -> Vec<String> {
        let is_dropped = |c: &char| ('\u{300}'..='\u{36f}').contains(c) || *c == '\'';
        let plain: String = name.nfd().filter(|c| !is_dropped(c)).collect();
        let plain = plain.to_lowercase();
        let words = plain.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
        words.map(String::from).collect()
    };
    let sent = words(name);
    let listed = words(&person.name);
    // The identifier, such as `Participant 71`, comes before the full name.
    let (identifier, full_name) = person.name.split_once(&person.key).unwrap_or_default();
    let own = words(if full_name.is_empty() { identifier } else { full_name });
    let is_within = |these: &[String], those: &[String]| {
        these.concat().len() > 1 && these.iter().all(|word| those.contains(word))
    };
    is_within(&sent, &listed) || is_within(&own, &sent)
}
