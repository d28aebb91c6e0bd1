//! Whom a row of ADJUST means: someone who sent work, or anyone else in the gradebook.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Result, bail, ensure};
use unicode_normalization::UnicodeNormalization;

use super::matching::{Match, MatchedGradebook};
use crate::intake::Roster;
use crate::notes::listed;

/// A class, with all that a row may call each of them.
pub struct Addressees<'a> {
    roster: &'a mut Roster,
    gradebook: Option<&'a mut MatchedGradebook>,
    /// By each name, id and login.
    by_name: BTreeMap<String, BTreeSet<Addressee>>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Addressee {
    /// The submission with this label.
    Submission(String),
    /// The person with this index in the gradebook, who has no submission all their own.
    Person(usize),
}

impl<'a> Addressees<'a> {
    /// Those of `roster`, and of any `gradebook`.
    pub fn new(roster: &'a mut Roster, gradebook: Option<&'a mut MatchedGradebook>) -> Self {
        let mut by_name: BTreeMap<String, BTreeSet<Addressee>> = BTreeMap::new();
        for student in &roster.students {
            for name in [student.label.as_str(), student.id(), student.name()] {
                let addressee = Addressee::Submission(student.label.clone());
                by_name.entry(comparable(name)).or_default().insert(addressee);
            }
        }
        // The id that grades.csv shows wins over another kind of id in the gradebook.
        let ids: BTreeSet<String> = roster.students.iter().map(|it| comparable(it.id())).collect();
        for (index, (person, its_match)) in gradebook.iter().flat_map(|it| it.rows()).enumerate() {
            let addressee = match its_match {
                Match::Certain(label)
                    if !gradebook.as_ref().is_some_and(|it| it.is_shared(label)) =>
                {
                    Addressee::Submission(label.clone())
                }
                _ => Addressee::Person(index),
            };
            let as_spoken = first_name_first(&person.plain_name);
            let names = [&person.key, &person.name, &person.plain_name, &as_spoken].into_iter();
            for name in names.chain(&person.other_names).chain(&person.logins) {
                let name = comparable(name.trim_start_matches('#'));
                if !ids.contains(&name) {
                    by_name.entry(name).or_default().insert(addressee.clone());
                }
            }
        }
        Self { roster, gradebook, by_name }
    }

    /// The label of the one student who is called `who`. Someone who sent nothing joins
    /// the class. Whose work is in doubt may be named only in a row that `sets_a_total`.
    pub(super) fn label_of(&mut self, who: &str, sets_a_total: bool) -> Result<String> {
        ensure!(!who.is_empty(), "it names no submission");
        if self.roster.students.iter().any(|student| student.label == who) {
            return Ok(who.into());
        }
        let fits: Vec<Addressee> =
            self.by_name.get(&comparable(who)).into_iter().flatten().cloned().collect();
        match &fits[..] {
            [Addressee::Submission(label)] => Ok(label.clone()),
            [Addressee::Person(index)] => self.label_of_person(*index, sets_a_total),
            [] => bail!(self.why_none_fits(who)),
            _ => {
                let names = listed(fits.iter().map(|it| self.name_of(it))).unwrap_or_default();
                bail!("`{who}` could be {names}; name one of those")
            }
        }
    }

    fn label_of_person(&mut self, index: usize, sets_a_total: bool) -> Result<String> {
        let gradebook = self.gradebook.as_mut().expect("a person comes from a gradebook");
        let (person, its_match) = gradebook.rows().nth(index).expect("the index is from there");
        let name = &person.plain_name;
        match its_match {
            Match::Certain(label) if gradebook.is_shared(label) => {
                bail!(
                    "{name} has the mark of a group; name {label}, or change theirs after the upload"
                )
            }
            Match::Certain(label) => return Ok(label.clone()),
            Match::Doubtful => ensure!(
                sets_a_total,
                "it is unclear which submission is that of {name}; give them a total first, or \
                 name the submission"
            ),
            Match::SentNothing => {}
        }
        let id = if person.key == *name { person.logins.first() } else { Some(&person.key) };
        let label = self.roster.add_absent(name, id.map_or("", |id| id.trim_start_matches('#')));
        gradebook.place(index, &label);
        Ok(label)
    }

    /// What tells `addressee` from the others.
    fn name_of(&self, addressee: &Addressee) -> String {
        match addressee {
            Addressee::Submission(label) => label.clone(),
            Addressee::Person(index) => {
                let row =
                    self.gradebook.as_ref().and_then(|gradebook| gradebook.rows().nth(*index));
                let (person, _) = row.expect("a person comes from a gradebook");
                person.logins.first().unwrap_or(&person.key).clone()
            }
        }
    }

    fn why_none_fits(&self, who: &str) -> String {
        let examples = listed(self.roster.students.iter().take(2).map(|student| &student.label));
        let others = match self.gradebook {
            Some(_) => "Nor is that anyone in the gradebook, whose ids and logins also serve",
            None => "To name someone who sent nothing, give GRADEBOOK= too",
        };
        format!(
            "no submission is `{who}`; give its name or id as in grades.csv, such as {}. {others}",
            examples.unwrap_or_default()
        )
    }
}

/// `Last, First` as `First Last`. Any other name stays as it is.
fn first_name_first(name: &str) -> String {
    match name.split_once(", ") {
        Some((last, first)) => format!("{first} {last}"),
        None => name.into(),
    }
}

fn comparable(name: &str) -> String {
    name.trim().nfc().collect::<String>().to_lowercase()
}
