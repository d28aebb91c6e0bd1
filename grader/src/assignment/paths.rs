//! The places in a kit that have a meaning.

/// The crates that hold the students' files, each with a program of its name.
pub const CRATES: [&str; 2] = ["encode", "decode"];

/// Where a starter keeps its [`Record`](super::Record). The reference has none.
pub const RECORD: &str = "grader/originals.json";

/// The source that joins the checks to the students' code.
pub(crate) const ADAPTER: &str = "tests/cases/adapter.rs";

/// What tells students of the tasks.
pub const HANDOUT: &str = "docs/lab.md";

/// Where students answer the handout's questions.
pub const ANSWERS: &str = "answers.md";

/// The folder of the sources of the crate `name`.
pub(crate) fn source_folder(name: &str) -> String {
    format!("{name}/src")
}

/// The folder of the students' files in the crate `name`.
pub(crate) fn lab_folder(name: &str) -> String {
    format!("{name}/src/lab")
}

/// The name of the crate that has the file at `path`.
pub(crate) fn crate_of(path: &str) -> &str {
    path.split('/').next().unwrap_or_default()
}

/// The two halves of a `file:line`.
pub fn file_and_line(place: &str) -> Option<(&str, usize)> {
    let (path, line) = place.rsplit_once(':')?;
    Some((path, line.parse().ok()?))
}

/// Whether `path` is that of a file that students write, and hand in.
pub fn is_lab_file(path: &str) -> bool {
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
