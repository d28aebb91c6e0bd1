//! Quoting a compile error: its facts, and none of the compiler's advice that was not tried.

use super::attempt::Line;
use super::trial::Mend;
use crate::build::{Diagnostic, Span, Stage};
use crate::marking::{LINES_OF_AN_ERROR, excerpt};

/// A label or a note with any of these is the compiler's advice, and not a fact.
const SIGNS_OF_ADVICE: &[&str] = &[
    "help:",
    "consider",
    "clone",
    "`Copy`",
    "implementation of",
    "must implement",
    "trait bounds",
    "could be",
    "http",
];

/// Nor does one with any of these tell a beginner anything.
const SIGNS_OF_NOISE: &[&str] = &[
    "required for",
    "arguments to this",
    "macro",
    "possible tokens",
    "requirement",
    "independent",
];

/// How many characters of a line of source are sure to fit on the screen.
const COLUMNS_SHOWN: usize = 64;

/// The most places of one error that are shown. The main one is always among them.
const PLACES_SHOWN: usize = 3;

/// The headline of `error`, the lines at fault, any `mend` for it, and how many `others` follow.
pub fn quote(error: &Diagnostic, mend: Option<&Mend>, others: usize) -> Option<String> {
    let mut lines = vec![error.rendered.lines().next()?.to_owned()];
    for on_one_line in places(error).chunk_by(|one, next| one.line_start == next.line_start) {
        lines.extend(marked_line(on_one_line));
    }

    match mend {
        Some(Mend { message, lines: changed, .. }) => {
            lines.push(format!("help: {}", message.lines().next().unwrap_or_default()));
            for (number, text) in changed {
                // The change may be anywhere in the line, so none of it is left out.
                let whole = textwrap::fill(text, COLUMNS_SHOWN).replace('\n', "\n    |     ");
                lines.push(numbered(*number, &whole));
            }
        }
        None => lines.extend(note(error).map(|note| format!("note: {note}"))),
    }
    let mut text = excerpt(&lines.join("\n"), LINES_OF_AN_ERROR)?;
    if others > 0 {
        let at_least = if error.stage() == Stage::Syntax { "at least " } else { "" };
        let noun = if others == 1 { "error" } else { "errors" };
        text += &format!("\nThis task has {at_least}{others} more {noun}. Take one at a time.");
    }
    Some(text)
}

/// A `line` that shows the approach of a task, in place of all its `errors`.
pub fn quote_line(line: &Line<'_>, errors: usize) -> Option<String> {
    let errors = if errors == 1 { "its error".into() } else { format!("its {errors} errors") };
    let source = numbered(line.number, line.source_of(&line.tokens));
    excerpt(
        &format!("Begin with how it is written, and not with {errors}:\n{source}"),
        LINES_OF_AN_ERROR,
    )
}

/// The places in the student's file that say something, in the file's order.
fn places(error: &Diagnostic) -> Vec<&Span> {
    let Some((file, _)) = error.place() else { return Vec::new() };
    let mut spans: Vec<&Span> = Vec::new();
    let mut all: Vec<&Span> = error.spans.iter().collect();
    all.sort_by_key(|span| !span.is_primary);
    for span in all {
        let span = if span.file() == file { span } else { span.as_written() };
        if span.file() != file {
            continue;
        }
        // The compiler marks one place a second time, to hang its advice on.
        let is_marked = spans.iter().any(|other| other.byte_start == span.byte_start);
        if fact(span).is_some() || spans.is_empty() || (span.is_primary && !is_marked) {
            spans.push(span);
        }
    }
    spans.truncate(PLACES_SHOWN);
    spans.sort_by_key(|span| span.line_start);
    spans
}

/// The first note that states a fact. Most only repeat the types that a label has named.
fn note(error: &Diagnostic) -> Option<&str> {
    let notes = error.children.iter().filter(|it| it.level == "note" && it.spans.is_empty());
    let mut texts = notes.map(|note| note.message.as_str());
    texts.find(|text| is_telling(text) && !text.contains('\n'))
}

fn is_telling(text: &str) -> bool {
    !text.is_empty()
        && !SIGNS_OF_ADVICE.iter().chain(SIGNS_OF_NOISE).any(|sign| text.contains(sign))
}

/// The label of `span`, unless it is advice.
fn fact(span: &Span) -> Option<&str> {
    span.label.as_deref().filter(|label| is_telling(label))
}

fn numbered(number: usize, source: &str) -> String {
    format!("{number:>3} | {source}")
}

/// The line of source that `spans` are on, and below it the marks and the label of each.
/// Its indentation is left out, and so is its start if the marks would be off the screen.
fn marked_line(spans: &[&Span]) -> Vec<String> {
    let Some(first) = spans[0].text.first() else { return Vec::new() };
    let indent = first.text.chars().take_while(|c| c.is_whitespace()).count();
    let last_needed = first.highlight_end.min(first.highlight_start + COLUMNS_SHOWN / 2);
    let skipped = indent.max(last_needed.saturating_sub(COLUMNS_SHOWN));
    let ellipsis = if skipped > indent { "..." } else { "" };
    let source: String = first.text.chars().skip(skipped).collect();

    let mut lines = vec![numbered(spans[0].line_start, &format!("{ellipsis}{source}"))];
    for span in spans {
        let Some(line) = span.text.first().filter(|it| it.highlight_start > skipped) else {
            continue;
        };
        let blanks = " ".repeat(ellipsis.len() + line.highlight_start - 1 - skipped);
        let mark = if span.is_primary { "^" } else { "-" };
        let marks = mark.repeat(line.highlight_end.saturating_sub(line.highlight_start).max(1));
        let label = fact(span).unwrap_or_default();
        lines.push(format!("    | {blanks}{marks} {label}").trim_end().into());
    }
    lines
}
