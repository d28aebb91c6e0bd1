//! The advice for a compile error.

use crate::assignment::{Rubric, Task};
use crate::build::{Diagnostic, Span};
use crate::marking::{Failure, LINES_OF_AN_ERROR, excerpt};
use crate::submission::Submission;

/// A label with any of these is the compiler's advice, and not a fact.
const SIGNS_OF_ADVICE: [&str; 4] = ["help:", "consider", "clone", "`Copy`"];

/// Adds to the `failure` of `task` the advice for its `error`.
pub fn add(
    failure: &mut Failure,
    error: &Diagnostic,
    task: &Task,
    rubric: &Rubric,
    submission: &Submission<'_>,
) {
    failure.hint = general_hint(error).map(String::from);
    if error.is_about_a_signature() {
        // The error is in lab.rs, but what to change is the student's function.
        failure.details.at = submission.place(task);
        return;
    }
    let idiom = error.code().and_then(|code| rubric.idiom(&task.id, code, &error.rendered));
    if let Some(idiom) = idiom {
        failure.hint = Some(format!("{} See \"{}\" in docs/lab.md.", idiom.hint, idiom.see));
        if let Some(quotation) = without_advice(error) {
            failure.details.printed = Some(quotation);
        }
    }
}

/// The hint for `error` that needs no knowledge of the task, if there is one.
pub(crate) fn general_hint(error: &Diagnostic) -> Option<&'static str> {
    if error.is_about_a_signature() {
        Some("A name, a signature or a field has changed. Change it back to the one quoted above.")
    } else if error.message.contains("cannot find type")
        || error.message.contains("undeclared type")
    {
        Some("Is an import missing? For example, `use huffman::Bit;` or `use crate::Node;`.")
    } else {
        None
    }
}

/// The headline of `error` and the lines at fault, with none of the compiler's advice.
fn without_advice(error: &Diagnostic) -> Option<String> {
    let (file, _) = error.place()?;
    let mut spans: Vec<&Span> = error.spans.iter().filter(|span| span.file() == file).collect();
    spans.retain(|span| span.is_primary || fact(span).is_some());
    spans.sort_by_key(|span| (span.line_start, !span.is_primary));
    // The compiler marks one place a second time, to hang its advice on.
    spans.dedup_by(|second, first| {
        let is_same_place =
            first.is_primary && second.is_primary && first.byte_start == second.byte_start;
        is_same_place && fact(second).is_none()
    });

    let mut lines = vec![error.rendered.lines().next()?.to_owned()];
    for on_one_line in spans.chunk_by(|one, next| one.line_start == next.line_start) {
        let source = &on_one_line[0].text.first()?.text;
        lines.push(format!("{:>3} | {}", on_one_line[0].line_start, source.trim()));
        for span in on_one_line {
            lines.push(format!("    | {}", underline(span)?));
        }
    }
    excerpt(&lines.join("\n"), LINES_OF_AN_ERROR)
}

/// The label of `span`, unless it is advice.
fn fact(span: &Span) -> Option<&str> {
    span.label.as_deref().filter(|label| !SIGNS_OF_ADVICE.iter().any(|sign| label.contains(sign)))
}

/// The marks and the label to put below the line of `span`, shown without its indentation.
fn underline(span: &Span) -> Option<String> {
    let line = span.text.first()?;
    let indent = line.text.chars().take_while(|c| c.is_whitespace()).count();
    let blanks = " ".repeat(line.highlight_start.saturating_sub(indent + 1));
    let mark = if span.is_primary { "^" } else { "-" };
    let marks = mark.repeat(line.highlight_end.saturating_sub(line.highlight_start));
    Some(format!("{blanks}{marks} {}", fact(span).unwrap_or_default()).trim_end().into())
}
