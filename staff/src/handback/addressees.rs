//! Whom a row of ADJUST means: someone who sent work, or anyone else in the gradebook.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Result, bail, ensure};
use strsim::normalized_damerau_levenshtein;
use unicode_normalization::UnicodeNormalization;

use super::matching::{Match, MatchedGradebook};
use crate::intake::Roster;
use crate::notes::listed;
use crate::systems::Person;
use crate::text::{first_name_first, without_accents};

/// How alike two names must be, from 0 to 1, for one to be taken for a slip.
const NEARLY_THE_SAME: f64 = 0.75;

/// A class, with all that a row may call each of them.
pub struct Addressees<'a> {
    roster: &'a mut Roster,
    gradebook: Option<&'a mut MatchedGradebook>,
    /// By each name, id and login.
    by_name: BTreeMap<String, BTreeSet<Addressee>>,
}

/// Whom a row is about.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Addressee {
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
            let run_together = person.plain_name.replace(|c: char| !c.is_alphanumeric(), "");
            let names = [&person.key, &person.name, &person.plain_name, &as_spoken, &run_together];
            for name in names.into_iter().chain(&person.other_names).chain(&person.logins) {
                let name = comparable(name.trim_start_matches('#'));
                if !ids.contains(&name) {
                    by_name.entry(name).or_default().insert(addressee.clone());
                }
            }
        }
        Self { roster, gradebook, by_name }
    }

    /// The one who is called `who`, or the members of a group that is not in the download.
    pub(super) fn called(&self, who: &str) -> Result<Vec<Addressee>> {
        ensure!(!who.is_empty(), "it names no submission");
        if self.roster.students.iter().any(|student| student.label == who) {
            return Ok(vec![Addressee::Submission(who.into())]);
        }
        let fits = self.with_name(who);
        if fits.is_empty() {
            let absent = self.absent_with_label(who);
            ensure!(!absent.is_empty(), self.why_none_fits(who));
            return Ok(absent.into_iter().map(Addressee::Person).collect());
        }
        if fits.len() > 1 {
            let names = listed(fits.iter().map(|it| self.unique_name_of(it))).unwrap_or_default();
            bail!("`{who}` could be {names}; name one of those");
        }
        Ok(fits.into_iter().collect())
    }

    fn with_name(&self, name: &str) -> BTreeSet<Addressee> {
        self.by_name.get(&comparable(name)).cloned().unwrap_or_default()
    }

    /// The indexes of those who are not in this download, but would have `label` if they were.
    fn absent_with_label(&self, label: &str) -> Vec<usize> {
        let Some(gradebook) = &self.gradebook else { return Vec::new() };
        let mut rows = gradebook.rows_with_label(label, self.roster);
        // A label is a name and an id, and both must fit.
        for (underscore, _) in label.match_indices('_') {
            let by_name = self.with_name(&label[..underscore]);
            let by_id = self.with_name(&label[underscore + 1..]);
            if let Some(Addressee::Person(index)) = by_name.intersection(&by_id).next() {
                rows = vec![*index];
            }
        }
        rows.retain(|&index| gradebook.matches[index] == Match::SentNothing);
        rows
    }

    /// The label of `addressee`. Someone who is not in the download has none, unless they
    /// have a mark all the same: then they join the class.
    pub(super) fn label_of(
        &mut self,
        addressee: &Addressee,
        has_a_mark: bool,
    ) -> Result<Option<String>> {
        let index = match addressee {
            Addressee::Submission(label) => return Ok(Some(label.clone())),
            Addressee::Person(index) => *index,
        };
        let gradebook = self.gradebook.as_mut().expect("a person comes from a gradebook");
        let (person, its_match) = gradebook.row(index);
        let name = &person.plain_name;
        match its_match {
            Match::Certain(label) => bail!(
                "{name} has the mark of a group; name {label}, or change theirs after the upload"
            ),
            Match::Doubtful => ensure!(
                has_a_mark,
                "it is unclear which submission is that of {name}; give them a total, or name the \
                 submission"
            ),
            Match::SentNothing if !has_a_mark => return Ok(None),
            Match::SentNothing => {}
        }
        let id = if person.key == *name { person.logins.first() } else { Some(&person.key) };
        let label = self.roster.add_absent(name, id.map_or("", |id| id.trim_start_matches('#')));
        gradebook.place(index, &label);
        Ok(Some(label))
    }

    /// What the summary calls `addressee`.
    pub(super) fn name_of(&self, addressee: &Addressee) -> String {
        match addressee {
            Addressee::Submission(label) => label.clone(),
            Addressee::Person(index) => first_name_first(&self.person(*index).plain_name),
        }
    }

    /// What tells `addressee` from others of their name.
    fn unique_name_of(&self, addressee: &Addressee) -> String {
        match addressee {
            Addressee::Submission(label) => label.clone(),
            Addressee::Person(index) => {
                let person = self.person(*index);
                person.logins.first().unwrap_or(&person.key).clone()
            }
        }
    }

    fn person(&self, index: usize) -> &Person {
        self.gradebook.as_ref().expect("a person comes from a gradebook").row(index).0
    }

    /// The name that `who` may be a slip for. A number is near too many others to tell.
    fn nearest_to(&self, who: &str) -> Option<String> {
        let who = without_accents(&comparable(who));
        let names = self.by_name.iter().filter(|(name, _)| name.contains(char::is_alphabetic));
        let (likeness, addressees) = names
            .map(|(name, addressees)| {
                (normalized_damerau_levenshtein(&without_accents(name), &who), addressees)
            })
            .max_by(|a, b| a.0.total_cmp(&b.0))?;
        if likeness < NEARLY_THE_SAME {
            return None;
        }
        listed(addressees.iter().map(|it| self.name_of(it)))
    }

    fn why_none_fits(&self, who: &str) -> String {
        let examples = listed(self.roster.students.iter().take(2).map(|student| &student.label));
        let others = match self.gradebook {
            Some(_) => {
                "Nor is that anyone in the gradebook. For someone who is not in this download, \
                 give a name, an id, a login or an email address, as the gradebook has it"
            }
            None => "To name someone who is not in this download, give GRADEBOOK= too",
        };
        let nearest = self.nearest_to(who).map(|name| format!(" (the nearest is {name})"));
        format!(
            "no submission is `{who}`{}; give its name or id as in grades.csv, such as {}. {others}",
            nearest.unwrap_or_default(),
            examples.unwrap_or_default()
        )
    }
}

fn comparable(name: &str) -> String {
    name.trim().nfc().collect::<String>().to_lowercase()
}
