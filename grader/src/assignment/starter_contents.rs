//! The one list of what a kit is made of: what a starter gets, and what a mark depends on.

use super::paths::{HANDOUT, is_within};

/// Who has a file or a folder.
#[derive(PartialEq)]
enum Audience {
    Everyone,
    Staff,
}

/// What part it plays in a mark.
#[derive(PartialEq)]
enum Role {
    /// It is judged, or says how. A student who changes it is warned.
    Judging,
    /// It is needed to build the rest.
    Building,
    /// None.
    Reading,
}

/// A student gets only what is listed for everyone, even of a folder that is the staff's.
const PATHS: &[(&str, Audience, Role)] = &[
    (".cargo/config.toml", Audience::Everyone, Role::Building),
    (".cargo/ready.sh", Audience::Everyone, Role::Reading),
    (".gitattributes", Audience::Everyone, Role::Reading),
    (".gitignore", Audience::Everyone, Role::Reading),
    ("Cargo.lock", Audience::Everyone, Role::Building),
    ("Cargo.toml", Audience::Everyone, Role::Building),
    ("LICENSE", Audience::Everyone, Role::Reading),
    ("Makefile", Audience::Everyone, Role::Reading),
    ("data", Audience::Everyone, Role::Building),
    ("decode", Audience::Everyone, Role::Judging),
    ("docs/commands.md", Audience::Everyone, Role::Reading),
    ("docs/formats.md", Audience::Everyone, Role::Reading),
    (HANDOUT, Audience::Everyone, Role::Reading),
    ("docs/tree.svg", Audience::Everyone, Role::Reading),
    ("encode", Audience::Everyone, Role::Judging),
    ("grader/Cargo.toml", Audience::Everyone, Role::Building),
    ("grader/run", Audience::Staff, Role::Building),
    ("grader/run/Cargo.toml", Audience::Everyone, Role::Building),
    ("grader/run/src/lib.rs", Audience::Everyone, Role::Building),
    ("grader/src", Audience::Everyone, Role::Building),
    ("grader/syntax", Audience::Everyone, Role::Building),
    ("huffman", Audience::Everyone, Role::Judging),
    // A starter has a rubric of its own, made from this one.
    ("rubric.toml", Audience::Staff, Role::Judging),
    ("rustfmt.toml", Audience::Everyone, Role::Judging),
    ("staff/Cargo.toml", Audience::Staff, Role::Building),
    ("staff/src", Audience::Staff, Role::Building),
    ("staff/tools", Audience::Staff, Role::Building),
    ("tests", Audience::Staff, Role::Judging),
    ("tests/Cargo.toml", Audience::Everyone, Role::Judging),
    ("tests/build.rs", Audience::Everyone, Role::Judging),
    ("tests/cases", Audience::Everyone, Role::Judging),
    ("tests/cases.rs", Audience::Everyone, Role::Judging),
    ("tests/public.rs", Audience::Everyone, Role::Judging),
    ("tests/support", Audience::Everyone, Role::Judging),
];

/// The files and folders that go into a starter.
pub fn handed_out() -> Vec<&'static str> {
    let listed = PATHS.iter().filter(|(_, audience, _)| *audience == Audience::Everyone);
    listed.map(|(path, ..)| *path).collect()
}

/// The files and folders that a mark depends on, each once. A starter lacks some.
pub fn needed_to_mark() -> Vec<&'static str> {
    let mut needed: Vec<&str> = Vec::new();
    for (path, _, role) in PATHS {
        if *role != Role::Reading && !needed.iter().any(|folder| is_within(path, folder)) {
            needed.push(path);
        }
    }
    needed
}

/// Whether a student who changes the file at `path` should be warned.
pub(super) fn affects_judging(path: &str) -> bool {
    PATHS.iter().any(|(listed, _, role)| *role == Role::Judging && is_within(path, listed))
}
