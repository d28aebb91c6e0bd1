//! The compiler's suggestions. Some mend the error and some lead away from the solution,
//! and only trying can tell which: the edit is made in a copy, and that is compiled.

use std::collections::BTreeSet;
use std::ops::Range;

use anyhow::Result;

use super::builder::Builder;
use super::compile_errors::CompileErrors;
use super::diagnostic::{Diagnostic, Remark, Span, Stage};
use super::failure::BuildFailure;
use crate::submission::{Replacements, Submission};
use crate::syntax::SourceFile;

/// How the imports begin that can be of use in the lab. The compiler offers any with the name.
const USEFUL_IMPORTS: [&str; 6] =
    ["crate::", "super::", "huffman::", "std::collections::", "std::cmp::", "std::mem;"];

/// An edit with any of these may compile, but works on a copy, panics, drops a name,
/// or turns to a neighbour of the node that was meant.
const DEAD_ENDS: &[&str] = &[
    ".clone()",
    "::clone(",
    ".cloned()",
    ".unwrap()",
    ".expect(",
    "try_into",
    "_: ",
    "next.",
    "left.",
    "right.",
];

/// An edit of the compiler's that mends an error.
pub(crate) struct Suggestion {
    /// Such as "consider changing this to be mutable".
    pub message: String,
    /// The lines that it changes, as they become, each with its number.
    pub lines: Vec<(usize, String)>,
}

/// One stretch of a file, and what takes its place.
struct Edit<'d> {
    bytes: Range<usize>,
    text: &'d str,
}

impl Suggestion {
    /// The compiler's best suggestion for `error`, if it changes nothing that is given,
    /// removes the error and brings no new one. This compiles at most once.
    pub fn tried(
        error: &Diagnostic,
        submission: &Submission<'_>,
        compile_errors: &CompileErrors,
        builder: &Builder<'_>,
    ) -> Result<Option<Self>> {
        let Some((path, _)) = error.place() else { return Ok(None) };
        let Some(file) = submission.files.get(&path) else { return Ok(None) };
        let Some((remark, edits)) = best_candidate(error, &path, submission) else {
            return Ok(None);
        };

        // What does not compile for another reason stays set aside.
        let mut set_aside = compile_errors.by_part.clone();
        set_aside
            .retain(|_, failure| failure.error().is_none_or(|it| it.rendered != error.rendered));
        let mut sources =
            submission.assemble(&Replacements::stubs_for(&set_aside.into_keys().collect()));
        let text = edited_in_place(&String::from_utf8_lossy(&sources[&path]), &edits);
        sources.insert(path.clone(), text.into());

        let crate_name = path.split('/').next().unwrap_or_default();
        let errors_after = match builder.library(crate_name, &sources)? {
            Ok(_) => Vec::new(),
            Err(BuildFailure::Error(first)) => first.all_errors,
            Err(_) => return Ok(None),
        };
        if !is_mended(error, &edits, file, &errors_after) {
            return Ok(None);
        }
        Ok(Some(Self { message: remark.message.clone(), lines: changed_lines(file, &edits) }))
    }
}

/// Of the suggestions that a student may follow, one that the compiler is sure of, or else the first.
fn best_candidate<'d>(
    error: &'d Diagnostic,
    path: &str,
    submission: &Submission<'_>,
) -> Option<(&'d Remark, Vec<Edit<'d>>)> {
    let mut remarks: Vec<&Remark> = error.children.iter().collect();
    remarks.sort_by_key(|remark| !remark.spans.iter().any(Span::is_sure));
    for remark in remarks {
        let edits = edits_of(remark);
        let is_in_this_file = remark.spans.iter().all(|span| span.file() == path);
        if !edits.is_empty()
            && is_in_this_file
            && !edits.iter().any(|edit| is_a_dead_end(edit, error))
            && edits.iter().all(|edit| is_allowed(edit, path, submission))
        {
            return Some((remark, edits));
        }
    }
    None
}

/// The edits of `remark`, in the file's order. Of several for one place, the first that is of use.
fn edits_of(remark: &Remark) -> Vec<Edit<'_>> {
    let mut edits: Vec<Edit<'_>> = Vec::new();
    for span in &remark.spans {
        let Some(text) = span.suggested_replacement.as_deref() else { continue };
        let edit = Edit { bytes: span.byte_start..span.byte_end, text };
        let is_useless = edit
            .import()
            .is_some_and(|import| !USEFUL_IMPORTS.iter().any(|start| import.starts_with(start)));
        if !is_useless && !edits.iter().any(|other| other.overlaps(&edit)) {
            edits.push(edit);
        }
    }
    edits.sort_by_key(|edit| (edit.bytes.start, edit.bytes.end));
    edits
}

fn is_a_dead_end(edit: &Edit<'_>, error: &Diagnostic) -> bool {
    // Each child needs a path of its own, so there a copy is just right.
    let copies_a_path = edit.text == ".clone()" && error.all_words().contains("has type `Code`");
    !copies_a_path && DEAD_ENDS.iter().any(|sign| edit.text.contains(sign))
}

/// Whether `edit` leaves the given types and signatures as they are.
fn is_allowed(edit: &Edit<'_>, path: &str, submission: &Submission<'_>) -> bool {
    let file = &submission.files[path];
    if file.text.get(edit.bytes.clone()).is_none() {
        return false;
    }
    // A `mut` before a parameter is no part of the signature.
    if edit.import().is_some() || edit.text == "mut " {
        return true;
    }
    let Some(item) = file.item_at(edit.bytes.start) else { return false };
    let stubs = submission.originals.stubs.get(path);
    let is_given = item.id.is_named() && stubs.is_some_and(|stubs| stubs.item(&item.id).is_some());
    if !is_given {
        return true;
    }
    file.start_of_body(item).is_some_and(|body| edit.bytes.start > body)
}

/// Whether the `errors_after` these `edits` lack `error`, and have none that the edits caused.
fn is_mended(
    error: &Diagnostic,
    edits: &[Edit<'_>],
    file: &SourceFile,
    errors_after: &[Diagnostic],
) -> bool {
    let mut lines: BTreeSet<usize> = edits.iter().map(|it| file.line_at(it.bytes.start)).collect();
    lines.extend(error.place().map(|(_, line)| line));
    let times = |errors: &[Diagnostic], wanted: &Diagnostic| {
        errors.iter().filter(|other| other.is_same_as(wanted)).count()
    };

    let is_gone = times(errors_after, error) < times(&error.all_errors, error);
    let is_caused = |new: &Diagnostic| {
        let is_on_those_lines = new.place().is_some_and(|(_, line)| lines.contains(&line));
        match error.stage() {
            // Until the file parses and its imports are there, other errors are hidden.
            Stage::Syntax => is_on_those_lines && new.stage() == Stage::Syntax,
            _ if edits.iter().all(|edit| edit.import().is_some()) => new.stage() == Stage::Syntax,
            Stage::Types => is_on_those_lines,
            // This stage is the last, so nothing was hidden.
            Stage::Borrows => true,
        }
    };
    let is_new = |other: &&Diagnostic| times(errors_after, other) > times(&error.all_errors, other);
    is_gone && !errors_after.iter().filter(is_new).any(is_caused)
}

/// `text` after `edits`, with each line still at its number, so that errors can be compared.
fn edited_in_place(text: &str, edits: &[Edit<'_>]) -> String {
    let mut text = text.to_owned();
    for edit in edits.iter().rev() {
        let Some(old) = text.get(edit.bytes.clone()) else { continue };
        let new = edit.text.replace('\n', " ") + &"\n".repeat(old.matches('\n').count());
        text.replace_range(edit.bytes.clone(), &new);
    }
    text
}

/// The lines that `edits` touch, as a student would have them afterwards.
fn changed_lines(file: &SourceFile, edits: &[Edit<'_>]) -> Vec<(usize, String)> {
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
        text += edit.text;
        copied = edit.bytes.end;
    }
    text += &file.text[copied..];

    let lines: Vec<&str> = text.split('\n').collect();
    numbers.into_iter().map(|number| (number, lines[number - 1].trim().to_owned())).collect()
}

impl Edit<'_> {
    /// What it imports, if it adds a `use` line.
    fn import(&self) -> Option<&str> {
        self.text.trim().strip_prefix("use ")
    }

    fn overlaps(&self, other: &Self) -> bool {
        self.bytes == other.bytes
            || (self.bytes.start < other.bytes.end && other.bytes.start < self.bytes.end)
    }
}
