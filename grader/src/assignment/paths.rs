//! The one list of what a kit is made of, and the places that have a meaning.

/// The crates that hold the students' files, each with a program of its name.
pub const CRATES: [&str; 2] = ["encode", "decode"];

/// Where a starter keeps its [`Record`](super::Record). The reference has none.
pub const RECORD: &str = "grader/originals.json";

/// The source that joins the checks to the students' code.
pub(crate) const ADAPTER: &str = "tests/cases/adapter.rs";

/// What tells students of the tasks.
pub(super) const HANDOUT: &str = "docs/lab.md";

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
const PATHS: [(&str, Audience, Role); 30] = [
    (".cargo/config.toml", Audience::Everyone, Role::Building),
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
    ("grader/run", Audience::Everyone, Role::Building),
    ("grader/src", Audience::Everyone, Role::Building),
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
    for (path, _, role) in &PATHS {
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

/// The folder of the sources of the crate `name`.
pub(crate) fn source_folder(name: &str) -> String {
    format!("{name}/src")
}

/// The folder of the students' files in the crate `name`.
pub(crate) fn lab_folder(name: &str) -> String {
    format!("{name}/src/lab")
}

/// Whether `path` is that of a file that students write, and hand in.
pub(crate) fn is_lab_file(path: &str) -> bool {
    path.replace('\\', "/").contains("/src/lab/")
}

/// Whether `path` is that of a lab.rs, which declares the lab files and pins their signatures.
pub(crate) fn is_lab_root(path: &str) -> bool {
    path.ends_with("/src/lab.rs")
}

/// Whether `path` is `folder`, or lies below it.
pub(crate) fn is_within(path: &str, folder: &str) -> bool {
    path.strip_prefix(folder).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}
