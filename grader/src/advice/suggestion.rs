//! The compiler's suggestions. Some mend the error, and some only make it go away. Those
//! that change what the student meant are passed over, and the best of the rest is tried.

use anyhow::Result;
use syntax::{Item, SourceFile, Token, tokens};

use super::attempt::Attempt;
use super::pattern::is_a_name_or_a_value;
use super::trial::{Edit, Mend};
use crate::build::{CompilerNote, Diagnostic, Span, Stage};
use crate::submission::Submission;

/// How the imports begin that can be of use in the lab. The compiler offers any with the name.
const USEFUL_IMPORTS: [&str; 6] =
    ["crate::", "super::", "huffman::", "std::collections::", "std::cmp::", "std::mem;"];

/// An edit with any of these may compile, but works on a copy, panics, drops a name,
/// or turns to a neighbour of the node that was meant.
const DEAD_ENDS: &[&str] = &[
    ".clone()",
    "::clone(",
    ".cloned()",
    "unwrap()",
    "expect(",
    "todo!",
    "try_into",
    "drop(",
    "_: ",
    ": _",
    "head.",
    "next.",
    "left.",
    "right.",
];

/// Without one of these, an expression may compile, and has another value.
const OPERATORS: [&str; 4] = ["+", "-", "/", "!"];

/// The compiler's best suggestion for `error`, if it mends that. This compiles at most once.
pub fn tried(error: &Diagnostic, attempt: &Attempt<'_>) -> Result<Option<Mend>> {
    let Some((path, _)) = error.place() else { return Ok(None) };
    let Some(file) = attempt.submission.files.get(&path) else { return Ok(None) };
    let may_be_followed = |edit: &Edit| {
        leaves_what_is_given(edit, &path, attempt.submission) && !is_a_dead_end(edit, error)
    };

    let mut notes: Vec<&CompilerNote> = error.children.iter().collect();
    notes.sort_by_key(|note| !note.spans.iter().any(Span::is_sure));
    for note in notes {
        let edits = edits_of(note);
        if !edits.is_empty()
            && note.spans.iter().all(|span| span.file() == path)
            && edits.iter().all(may_be_followed)
            && !drops_code(&edits, file)
        {
            return Mend::tried(&note.message, &edits, error, attempt);
        }
    }
    Ok(None)
}

/// The edits of `note`, in the file's order. Of several for one place, the first that is of use.
fn edits_of(note: &CompilerNote) -> Vec<Edit> {
    let mut edits: Vec<Edit> = Vec::new();
    for span in &note.spans {
        let Some(text) = span.suggested_replacement.clone() else { continue };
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

fn is_a_dead_end(edit: &Edit, error: &Diagnostic) -> bool {
    // Until a file parses, a trial cannot show whether a name that was added makes sense.
    let is_a_guess = |token: &Token<'_>| is_a_name_or_a_value(token) || token.text == ":";
    if error.stage() == Stage::Syntax && edit.bytes.is_empty() && edit.import().is_none() {
        return tokens(&edit.text).iter().any(is_a_guess);
    }
    // Each child needs a path of its own, so there a copy is just right.
    let copies_a_path = edit.text == ".clone()" && error.quotations().any(|it| it == "Code");
    !copies_a_path && DEAD_ENDS.iter().any(|sign| edit.text.contains(sign))
}

/// Whether `edit` leaves the given types and signatures as they are.
fn leaves_what_is_given(edit: &Edit, path: &str, submission: &Submission<'_>) -> bool {
    let file = &submission.files[path];
    if file.text.get(edit.bytes.clone()).is_none() {
        return false;
    }
    // A `mut` before a parameter is no part of the signature.
    if edit.import().is_some() || edit.text == "mut " {
        return true;
    }
    let Some(item) = file.item_at(edit.bytes.start) else { return false };
    let Some(stubs) = submission.originals.stubs.get(path) else { return true };
    let is_given = |item: &Item| item.id.is_named() && stubs.item(&item.id).is_some();
    // An `impl` is given if a function in it is.
    let mut within = file.items.iter().filter(|it| item.range.contains(&it.range.start));
    if !within.any(is_given) {
        return true;
    }
    file.start_of_body(item).is_some_and(|body| edit.bytes.start > body)
}

/// Whether `edits` lose a name, a value or an operator that the student wrote, or leave it
/// in a comment. A name may only be spelled anew.
fn drops_code(edits: &[Edit], file: &SourceFile) -> bool {
    let mut added = Vec::new();
    for edit in edits {
        let after = file.text[edit.bytes.end..].lines().next().unwrap_or_default().trim();
        let ends_before_code = edit.text == ";" && after.starts_with("//") && after.ends_with(';');
        if ends_before_code || edit.text.contains("//") || edit.text.contains("/*") {
            return true;
        }
        added.extend(tokens(&edit.text));
    }
    let removed = edits.iter().flat_map(|edit| tokens(&file.text[edit.bytes.clone()]));
    let mut meant = removed.filter(|it| is_a_name_or_a_value(it) || OPERATORS.contains(&it.text));
    meant.any(|old| !added.iter().any(|new| is_spelled_alike(old.text, new.text)))
}

/// Whether two names differ only in their case and in `_`, or else by one slip in typing.
fn is_spelled_alike(old: &str, new: &str) -> bool {
    const SHORTEST_WITH_A_SLIP: usize = 4;
    const LETTERS_OF_A_SLIP: usize = 2;

    let [old, new] = [old, new].map(|name| name.to_lowercase().replace('_', "").into_bytes());
    let shorter = old.len().min(new.len());
    let same_at_the_start = old.iter().zip(&new).take_while(|(a, b)| a == b).count();
    let same_at_the_end =
        old.iter().rev().zip(new.iter().rev()).take_while(|(a, b)| a == b).count();
    let same = shorter.min(same_at_the_start + same_at_the_end);
    let differing = old.len().max(new.len()) - same;
    differing == 0 || (shorter >= SHORTEST_WITH_A_SLIP && differing <= LETTERS_OF_A_SLIP)
}
