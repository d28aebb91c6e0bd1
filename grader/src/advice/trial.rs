//! Trying a change before it is advised: it is made in a copy, and that is compiled.

use std::collections::BTreeSet;
use std::ops::Range;

use anyhow::Result;
use syntax::SourceFile;

use super::attempt::Attempt;
use crate::assignment::paths;
use crate::build::{BuildFailure, Diagnostic, Stage};
use crate::submission::Replacements;

/// The errors for a missing `mut`, and for a use after a move. An error of types hides them,
/// and their cause is on another line.
const HIDDEN_BY_TYPES: [&str; 3] = ["E0382", "E0384", "E0596"];

/// One stretch of a file, and what takes its place.
pub struct Edit {
    pub bytes: Range<usize>,
    pub text: String,
}

/// A change that mends an error.
pub struct Mend {
    /// Such as "consider changing this to be mutable".
    pub message: String,
    /// The `file:line` of its first edit.
    pub place: String,
    /// The lines that it changes, as they become, each with its number.
    pub lines: Vec<(usize, String)>,
}

impl Mend {
    /// The `edits`, which are in the order of the file of `error`, if they remove that
    /// error and bring no new one. This compiles once.
    pub fn tried(
        message: &str,
        edits: &[Edit],
        error: &Diagnostic,
        attempt: &Attempt<'_>,
    ) -> Result<Option<Self>> {
        let Some((path, _)) = error.place() else { return Ok(None) };
        let Some(file) = attempt.submission.files.get(&path) else { return Ok(None) };
        let Some(first) = edits.first() else { return Ok(None) };

        // What does not compile for another reason stays set aside.
        let mut set_aside = attempt.compile_errors.by_part.clone();
        set_aside
            .retain(|_, failure| failure.error().is_none_or(|it| it.rendered != error.rendered));
        let stubs = Replacements::stubs_for(&set_aside.into_keys().collect());
        let mut sources = attempt.submission.assemble(&stubs);
        let text = edited_in_place(&String::from_utf8_lossy(&sources[&path]), edits);
        sources.insert(path.clone(), text.into());

        let errors_after = match attempt.builder.library(paths::crate_of(&path), &sources)? {
            Ok(_) => Vec::new(),
            Err(BuildFailure::Error(first)) => first.all_errors,
            Err(_) => return Ok(None),
        };
        if !is_mended(error, edits, file, &errors_after) {
            return Ok(None);
        }
        let place = format!("{path}:{}", file.line_at(first.bytes.start));
        Ok(Some(Self { message: message.into(), place, lines: changed_lines(file, edits) }))
    }
}

/// Whether the `errors_after` these `edits` lack `error`, and have none that the edits caused.
fn is_mended(
    error: &Diagnostic,
    edits: &[Edit],
    file: &SourceFile,
    errors_after: &[Diagnostic],
) -> bool {
    let times = |errors: &[Diagnostic], wanted: &Diagnostic| {
        errors.iter().filter(|other| other.is_same_as(wanted)).count()
    };
    let is_gone = times(errors_after, error) < times(&error.all_errors, error);
    let is_new = |other: &&Diagnostic| times(errors_after, other) > times(&error.all_errors, other);
    is_gone && !errors_after.iter().filter(is_new).any(|new| is_caused(new, error, edits, file))
}

/// Whether the `edits` for `error` have caused the `new` error, and not only uncovered it.
fn is_caused(new: &Diagnostic, error: &Diagnostic, edits: &[Edit], file: &SourceFile) -> bool {
    let mut lines: BTreeSet<usize> = edits.iter().map(|it| file.line_at(it.bytes.start)).collect();
    lines.extend(error.place().map(|(_, line)| line));
    let is_on_those_lines = new.place().is_some_and(|(_, line)| lines.contains(&line));

    // Until the file parses and its imports are there, other errors are hidden.
    if error.stage() == Stage::Syntax {
        return is_on_those_lines && new.stage() == Stage::Syntax;
    }
    if edits.iter().all(|edit| edit.import().is_some()) {
        return new.stage() == Stage::Syntax;
    }
    if error.stage() == Stage::Types {
        let was_hidden = new.code().is_some_and(|code| HIDDEN_BY_TYPES.contains(&code));
        return is_on_those_lines && !was_hidden;
    }
    // The errors of borrowing come last, so nothing was hidden.
    true
}

/// `text` after `edits`, with each line still at its number, so that errors can be compared.
fn edited_in_place(text: &str, edits: &[Edit]) -> String {
    let mut text = text.to_owned();
    for edit in edits.iter().rev() {
        let Some(old) = text.get(edit.bytes.clone()) else { continue };
        let new = edit.text.replace('\n', " ") + &"\n".repeat(old.matches('\n').count());
        text.replace_range(edit.bytes.clone(), &new);
    }
    text
}

/// The lines that `edits` touch, as a student would have them afterwards.
fn changed_lines(file: &SourceFile, edits: &[Edit]) -> Vec<(usize, String)> {
    let mut text = String::new();
    let mut numbers = BTreeSet::new();
    let mut copied = 0;
    for edit in edits {
        text += &file.text[copied..edit.bytes.start];
        let first = text.matches('\n').count() + 1;
        for (index, line) in edit.text.split('\n').enumerate() {
            if !line.trim().is_empty() || edit.text.trim().is_empty() {
                numbers.insert(first + index);
            }
        }
        text += &edit.text;
        copied = edit.bytes.end;
    }
    text += &file.text[copied..];

    let lines: Vec<&str> = text.split('\n').collect();
    numbers.into_iter().map(|number| (number, lines[number - 1].trim().to_owned())).collect()
}

impl Edit {
    /// What it imports, if it adds a `use` line.
    pub fn import(&self) -> Option<&str> {
        self.text.trim().strip_prefix("use ")
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        self.bytes == other.bytes
            || (self.bytes.start < other.bytes.end && other.bytes.start < self.bytes.end)
    }
}
