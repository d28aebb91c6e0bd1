//! Whose row each submission belongs in. Where there is any doubt, it is in none.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::sync::LazyLock;

use anyhow::{Context, Result, bail};
use regex_lite::Regex;

use super::gradebook::{BLANK, Gradebook, Scale};
use crate::delay::Delay;
use crate::intake::{Roster, Student, logins};
use crate::systems::{Lookup, Person, Rows, Sender};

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

/// A gradebook, matched with a class.
pub struct MatchedGradebook {
    pub(super) gradebook: Gradebook,
    /// One for each of its people.
    pub(super) matches: Vec<Match>,
    /// Whether any submission is that of a group.
    pub(crate) has_groups: bool,
}

impl MatchedGradebook {
    /// Reads the export at `path`, and finds the rows of `roster` in it.
    pub fn read(path: &Path, column: Option<&str>, roster: &Roster) -> Result<Self> {
        let read = || Self::new(Gradebook::read(&fs::read(path)?, column)?, roster);
        read().with_context(|| format!("cannot use the gradebook {}", path.display()))
    }

    /// Finds the rows of `roster` in `gradebook`.
    pub fn new(gradebook: Gradebook, roster: &Roster) -> Result<Self> {
        ensure_the_same_system(&gradebook, roster)?;
        let rows = rows_of_each(roster, &gradebook);
        let has_groups = rows.iter().any(|(_, rows)| matches!(rows, Rows::Group(_)));
        let matches = matches(&gradebook, &rows);
        if matches.iter().all(|it| *it == Match::SentNothing) {
            bail!(why_none_fits(&gradebook, roster));
        }
        Ok(Self { gradebook, matches, has_groups })
    }

    /// Each person of the gradebook, and whose work is theirs.
    pub(super) fn rows(&self) -> impl Iterator<Item = (&Person, &Match)> {
        self.gradebook.export.people.iter().zip(&self.matches)
    }

    /// The person with this `index`, and whose work is theirs.
    pub(super) fn row(&self, index: usize) -> (&Person, &Match) {
        (&self.gradebook.export.people[index], &self.matches[index])
    }

    /// The indexes of the people whom a submission with this `label` would be for, if it
    /// were in the `roster`. Its name alone decides: that of a person, a group or a folder.
    pub(super) fn rows_with_label(&self, label: &str, roster: &Roster) -> Vec<usize> {
        let Gradebook { system, export, .. } = &self.gradebook;
        let name = label.trim_end_matches(char::is_numeric).strip_suffix('_').unwrap_or(label);
        let rows = if roster.system.is_some() {
            let sender = Sender { name: name.into(), ..Sender::default() };
            system.rows_of(&[&sender], export).remove(0)
        } else {
            let label = without_file_marks(label);
            let mut labels: Vec<&str> = roster.students.iter().map(|it| &*it.label).collect();
            labels.push(label);
            let by_login = Lookup::of(&export.people, Person::comparable_logins);
            Rows::OneOf(by_login.rows(possible_logins(label, &labels)))
        };
        if rows.are_certain() { rows.indexes().to_vec() } else { Vec::new() }
    }

    /// Those who get the mark of the submission `label`.
    pub(super) fn people_of(&self, label: &str) -> impl Iterator<Item = &Person> {
        let is_theirs =
            move |its_match: &Match| matches!(its_match, Match::Certain(it) if it == label);
        self.rows().filter(move |(_, its_match)| is_theirs(its_match)).map(|(person, _)| person)
    }

    /// The name of whoever sent the submission `label`, if that is one person.
    pub(crate) fn name_of(&self, label: &str) -> Option<String> {
        let people: Vec<&Person> = self.people_of(label).collect();
        match people[..] {
            [person] if !person.plain_name.is_empty() => Some(person.plain_name.clone()),
            _ => None,
        }
    }

    /// Whether the submission `label` is that of a group.
    pub(super) fn is_shared(&self, label: &str) -> bool {
        self.people_of(label).count() > 1
    }

    /// How late the submission `label` was, if the gradebook says. For a group, it is the least.
    pub(super) fn delay_of(&self, label: &str) -> Option<Delay> {
        let of_one = |person: &Person| match person.is_late? {
            true => Some(person.late_by.unwrap_or(Delay::LATE)),
            false => Some(Delay::NONE),
        };
        self.people_of(label).filter_map(of_one).min()
    }

    /// What the mark of `label` is scaled to, if there is a cell that takes it.
    pub(crate) fn scale_for(&self, label: &str) -> Option<Scale> {
        let mut people = self.people_of(label);
        let has_a_cell = people.any(|person| self.gradebook.obstacle_for(person).is_none());
        if has_a_cell { Some(self.gradebook.scale()) } else { None }
    }

    /// The names of those for whom this run has nothing.
    pub(crate) fn absent(&self) -> Vec<&str> {
        let absent = self.rows().filter(|(_, its_match)| **its_match == Match::SentNothing);
        absent.map(|(person, _)| person.plain_name.as_str()).collect()
    }

    /// What the gradebook says of the submission `label`, if not that it was submitted.
    pub(super) fn odd_status(&self, label: &str) -> Option<&String> {
        self.people_of(label).find_map(|person| person.odd_status.as_ref())
    }

    /// Whether the cell of `label` holds anything, such as a mark or `Needs Grading`.
    pub(super) fn has_an_entry_for(&self, label: &str) -> bool {
        self.people_of(label).any(|person| !BLANK.contains(&self.gradebook.cell_of(person)))
    }

    /// Gives the mark of `label` to the person with this `index`.
    pub(super) fn place(&mut self, index: usize, label: &str) {
        self.matches[index] = Match::Certain(label.into());
    }
}

fn ensure_the_same_system(gradebook: &Gradebook, roster: &Roster) -> Result<()> {
    let exported_by = gradebook.system.name();
    if let Some(sent_to) = roster.system.map(|system| system.name())
        && sent_to != exported_by
    {
        bail!(
            "it is from {exported_by}, whose ids are not those of this {sent_to} download; \
             leave it out, or export from the same system"
        );
    }
    Ok(())
}

/// The match of each of the `gradebook`'s people.
fn matches(gradebook: &Gradebook, rows_of_each: &[(&Student, Rows)]) -> Vec<Match> {
    let mut matches = vec![Match::SentNothing; gradebook.export.people.len()];
    for (student, rows) in rows_of_each {
        for &row in rows.indexes() {
            matches[row] = if rows.are_certain() && matches[row] == Match::SentNothing {
                Match::Certain(student.label.clone())
            } else {
                Match::Doubtful
            };
        }
    }
    matches
}

/// The rows that each student fits. The system decides for those whom its download
/// has named, and the others go by their labels.
fn rows_of_each<'r>(roster: &'r Roster, gradebook: &Gradebook) -> Vec<(&'r Student, Rows)> {
    let export = &gradebook.export;
    let is_named = |student: &&Student| !student.id().is_empty() || !student.name().is_empty();
    let (named, unnamed): (Vec<&Student>, Vec<&Student>) =
        roster.students.iter().partition(is_named);
    let senders: Vec<&Sender> = named.iter().map(|student| &student.sender).collect();
    let rows_of_named = gradebook.system.rows_of(&senders, export);
    let mut all: Vec<(&Student, Rows)> = named.into_iter().zip(rows_of_named).collect();

    let labels: Vec<&str> =
        roster.students.iter().map(|it| without_file_marks(&it.label)).collect();
    let by_login = Lookup::of(&export.people, Person::comparable_logins);
    for student in unnamed {
        let label = without_file_marks(&student.label);
        let mut rows = export.rows_with_key(label);
        if rows.is_empty() {
            rows = by_login.rows(possible_logins(label, &labels));
        }
        all.push((student, Rows::OneOf(rows)));
    }
    all
}

fn why_none_fits(gradebook: &Gradebook, roster: &Roster) -> String {
    let label = &roster.students[0].label;
    let Some(system) = roster.system else {
        return format!(
            "no folder's name, such as {label}, is a login or an id that it has. Rename each to \
             the student's login, which may follow a start that they all share, or export with \
             the column of logins"
        );
    };
    let senders: Vec<&Sender> = roster.students.iter().map(|student| &student.sender).collect();
    system.why_none_fits(&senders, label, &gradebook.export).unwrap_or_else(|| {
        format!(
            "none of its rows is that of a submission, such as {label}. The names were read as \
             {}'s; if they are not, rename each to the student's login. Otherwise, is it for \
             this course and this assignment?",
            system.name()
        )
    })
}

/// What may be a login in `label`: all of it, the part that a learning system puts
/// there, or what is left without a start and an end that most of the `class` share.
fn possible_logins(label: &str, class: &[&str]) -> BTreeSet<String> {
    let is_shared = |part: &str, sharing: usize| {
        // One name shares everything with itself, but `lab2-` is still no part of a login.
        let is_telling = sharing > 1 || part.contains(|c: char| c.is_ascii_digit());
        2 * sharing > class.len() && is_telling
    };
    let mut starts = vec![0];
    let mut ends = vec![label.len()];
    for (separator, _) in label.match_indices(SEPARATORS) {
        let before = &label[..=separator];
        if is_shared(before, class.iter().filter(|other| other.starts_with(before)).count()) {
            starts.push(separator + 1);
        }
        let after = &label[separator..];
        if is_shared(after, class.iter().filter(|other| other.ends_with(after)).count()) {
            ends.push(separator);
        }
    }

    let mut possible = logins(label);
    for &start in &starts {
        for &end in ends.iter().filter(|&&end| end >= start) {
            let middle = &label[start..end];
            let is_a_small_number = middle.len() < DIGITS_OF_AN_ID && middle.parse::<u32>().is_ok();
            if middle == label || !is_a_small_number {
                possible.push(middle);
            }
        }
    }
    possible.into_iter().map(str::to_lowercase).collect()
}

/// `label` without the ` (1)` of a second copy, GitHub's `-main` or the ending of an archive,
/// so that two hand-ins under one name are seen to claim the same row.
fn without_file_marks(label: &str) -> &str {
    static MARKS: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"(?i)(?: \(\d\d?\)|-main|-master|\.(?:zip|tar|tgz|gz|rar|7z|xz|bz2|zst|rs))+$")
            .expect("it is sound")
    });
    MARKS.find(label).map_or(label, |marks| &label[..marks.start()])
}
