//! A file of tests as a library. The compiler keeps a `#[test]` only in a finished
//! test program, and that could not be built until the student's code was.

use super::file::SourceFile;

const ATTRIBUTE: &str = "#[test]";

/// The text of `file` with its tests as plain functions, which `ALL` lists by name.
/// What its module `cases` exports, the library does.
pub(crate) fn tests_as_library(file: &SourceFile) -> String {
    let mut list = String::new();
    for item in &file.items {
        if file.text_of(item).lines().any(|line| line.trim_start().starts_with(ATTRIBUTE)) {
            list += &format!("(\"{0}\", {0}), ", item.id);
        }
    }
    let functions = file.text.replace(ATTRIBUTE, "");
    format!("{functions}\npub use cases::*;\npub const ALL: &[(&str, fn())] = &[{list}];\n")
}
