//! Whose row a name in the download means. A school may put a login or an id before the
//! student's name or after it, as in `s1 Student One` and `A0001 - Student One`.

use unicode_normalization::UnicodeNormalization;

use crate::systems::{Export, Lookup, Person, Sender};
use crate::text::{first_name_first, single_spaced};

/// The people of an export, by what a download may call them.
struct Directory<'e> {
    export: &'e Export,
    by_login: Lookup,
    by_words: Lookup,
}

/// One way to read a name: a word at either end may be a login.
struct Split<'n> {
    word: &'n str,
    rest: &'n str,
}

/// The rows of `export` that each of `senders` fits.
pub fn rows_of(senders: &[&Sender], export: &Export) -> Vec<Vec<usize>> {
    let directory = Directory {
        export,
        by_login: Lookup::of(&export.people, Person::comparable_logins),
        by_words: Lookup::of(&export.people, |person| vec![in_any_order(&person.key)]),
    };
    // If the export has this kind of login, whoever's is not there is someone else.
    let has_their_logins = senders.iter().any(|it| !directory.by_a_login(&it.name).is_empty());

    let mut all = Vec::new();
    for Sender { name, .. } in senders {
        let mut rows = directory.called(name);
        if rows.is_empty() {
            rows = directory.by_a_login(name);
        }
        if rows.is_empty() && !has_their_logins {
            let mut with_a_login = splits(name).filter(Split::looks_like_a_login);
            rows = with_a_login
                .find_map(|it| non_empty(directory.called(it.rest)))
                .unwrap_or_default();
        }
        all.push(rows);
    }
    all
}

impl Directory<'_> {
    /// Those who have this `name`, or failing that its words in another order.
    fn called(&self, name: &str) -> Vec<usize> {
        non_empty(self.export.rows_with_key(name))
            .unwrap_or_else(|| self.by_words.rows([in_any_order(name)]))
    }

    /// Those whose login is in `name`. If the rest names someone else, both may be meant.
    fn by_a_login(&self, name: &str) -> Vec<usize> {
        for split in splits(name) {
            let rows = self.by_login.rows([split.word.to_lowercase()]);
            let namesakes = self.by_words.rows([in_any_order(split.rest)]);
            if rows.iter().any(|row| namesakes.contains(row)) {
                return rows.into_iter().filter(|row| namesakes.contains(row)).collect();
            }
            // Someone's first name may be another's login.
            if !rows.is_empty() && split.looks_like_a_login() {
                return [rows, namesakes].concat();
            }
        }
        Vec::new()
    }
}

impl Split<'_> {
    /// Whether its word is unlike a part of a name.
    fn looks_like_a_login(&self) -> bool {
        self.word.starts_with(char::is_lowercase) || self.word.contains(char::is_numeric)
    }
}

fn splits(name: &str) -> impl Iterator<Item = Split<'_>> {
    let first = name.split_once(' ');
    let last = name.rsplit_once(' ').map(|(rest, word)| (word, rest));
    let is_punctuation = |c: char| !c.is_alphanumeric();
    first
        .into_iter()
        .chain(last)
        .map(move |(word, rest)| Split { word: word.trim_matches(is_punctuation), rest })
}

fn non_empty(rows: Vec<usize>) -> Option<Vec<usize>> {
    if rows.is_empty() { None } else { Some(rows) }
}

/// `first last` in lower case, even from `Last, First`. It has no punctuation, since
/// the name of a folder cannot hold every kind.
pub fn comparable_name(name: &str) -> String {
    let name: String = first_name_first(name).nfc().collect();
    let is_punctuation = |c: char| !c.is_alphanumeric() && !c.is_whitespace();
    single_spaced(&name.to_lowercase().replace(is_punctuation, ""))
}

fn in_any_order(name: &str) -> String {
    let name = comparable_name(name);
    let mut words: Vec<&str> = name.split(' ').collect();
    words.sort_unstable();
    words.join(" ")
}
