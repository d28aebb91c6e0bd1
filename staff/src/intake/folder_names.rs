//! What a folder's name says of what is in it.

use std::sync::LazyLock;

use regex_lite::Regex;

use crate::archives::file_names::archive_ending;
use crate::systems;

/// Words for a piece or a version of one person's work.
const PART_WORDS: &str = "encode encoder decode decoder part task src source include lib bin \
    build data doc docs report test tests out tools grader starter old older new newer final \
    backup bak draft copy v version attempt try first second latest fixed attachment feedback";

/// Words that anyone might give a folder.
const GENERAL_WORDS: &str = "lab huffman rust hw homework assignment project code work my files \
    solution submission submissions abgaben download downloads class a b c d s main master of \
    late extra section resubmission resubmissions email emailed mon tue wed thu fri monday \
    tuesday wednesday thursday friday";

/// A long number, or a login such as `s1`. But `v1` is a version.
static ID: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"\d{3}|(?:^|[^a-z])[a-uw-z]\d").expect("it is sound"));

/// What a name suggests.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Suggests {
    /// As `encode`, `Part A` and `lab2-old` do.
    Part,
    /// As with `Lab 2` and `submission (1).zip`.
    Nothing,
    /// Any other word, or a number, may well be somebody's.
    Person,
}

/// What the folder or archive with this `name` is likely to be.
pub fn suggests(name: &str) -> Suggests {
    let ending = archive_ending(name).unwrap_or_default();
    let name = name[..name.len() - ending.len()].to_lowercase();
    let words: Vec<&str> =
        name.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).collect();
    let is_in = |list: &str, word: &str| list.split(' ').any(|known| known == word);
    let is_known = |word: &&str| is_in(PART_WORDS, word) || is_in(GENERAL_WORDS, word);
    if !words.iter().all(is_known) || ID.is_match(&name) {
        Suggests::Person
    } else if words.iter().any(|word| is_in(PART_WORDS, word)) {
        Suggests::Part
    } else if words.iter().any(|word| word.len() > 1) {
        Suggests::Nothing
    } else {
        Suggests::Person
    }
}

/// What may be the login in the `name` of a folder, if a learning system has put one there.
pub fn logins(name: &str) -> Vec<&str> {
    if suggests(name) != Suggests::Person {
        return Vec::new();
    }
    let mut by_system = systems::ALL.iter().map(|system| system.logins_in(name));
    by_system.find(|logins| !logins.is_empty()).unwrap_or_default()
}
