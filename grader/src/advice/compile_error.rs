//! The advice for a compile error. It is the first of these that applies:
//!
//! 1. Something given was changed, and must be changed back.
//! 2. A rule finds an approach that cannot work, anywhere in the function.
//! 3. A rule has a change that mends the error, or finds its pattern where the error is.
//! 4. The compiler's suggestion mends the error.
//! 5. A rule finds its pattern elsewhere on the error's line, or is about that kind of error.
//! 6. The same for another of the task's errors, which is then shown in place of the first.
//! 7. A rule says what is true of the task, whatever the error.

use std::collections::BTreeSet;
use std::iter;

use anyhow::Result;

use super::attempt::{Attempt, Line};
use super::quotation::{quote, quote_line};
use super::rules::{self, Reach, Rule};
use super::trial::Mend;
use super::{given, suggestion};
use crate::build::{Diagnostic, Stage};
use crate::marking::{Details, Failure};

/// It names no detail, since those are withheld where code cannot be confined.
const FOLLOW_THE_COMPILER: &str = "Make the change in the compiler's `help`. It was tried on a copy of your code, and mends this error.";

/// What stands above the changed line, where the change is a rule's.
const TRIED: &str = "this was tried on a copy of your code, and mends the error";

/// What stands before a hint that is not about any one error, lest it be taken for the cause.
const IN_GENERAL: &str = "Go by what the error says of that line. In general:";

/// How many of the rules' changes are tried for one error. Each takes a compilation.
const MOST_TRIALS: usize = 3;

/// A failure with its hint.
pub struct Advised {
    pub failure: Failure,
    /// Whether the line that it names is known to be the one to change.
    pub has_the_line: bool,
}

/// The error to show, and what is said below it.
struct Advice<'e> {
    error: &'e Diagnostic,
    hint: Option<String>,
    mend: Option<Mend>,
    /// The `file:line` to change, if that is known.
    place: Option<String>,
}

/// The failure of `attempt`, with the advice for it. Its `first` error has all the others.
pub fn advised(first: &Diagnostic, attempt: &Attempt<'_>) -> Result<Advised> {
    let change = given::change_behind(first, attempt.submission);
    if let Some(change) = change.or_else(|| given::change_relied_on(attempt)) {
        let details = Details { at: Some(change.at), ..Details::default() };
        let problem = format!("Your code {}.", change.what);
        let failure = Failure { details, hint: Some(change.hint), ..Failure::of_build(problem) };
        return Ok(Advised { failure, has_the_line: true });
    }

    let others = other_errors(first, attempt);
    for rule in rules::meant_for(Some(first), attempt) {
        if let Some(line) = rule.approach_in(attempt) {
            let mut failure = Failure::of_compile_error(first);
            failure.details.printed = quote_line(line, 1 + others.len());
            failure.details.at = Some(line.place());
            failure.hint = Some(rule.advice());
            // It is the function that must change, and not just that line.
            return Ok(Advised { failure, has_the_line: false });
        }
    }

    let Advice { error, hint, mend, place } = best_advice(first, &others, attempt)?;
    let mut failure = Failure { hint, ..Failure::of_compile_error(error) };
    failure.details.printed = quote(error, mend.as_ref(), others.len());
    let has_the_line = place.is_some();
    failure.details.at = place.or(failure.details.at);
    Ok(Advised { failure, has_the_line })
}

fn best_advice<'e>(
    first: &'e Diagnostic,
    others: &[&'e Diagnostic],
    attempt: &Attempt<'_>,
) -> Result<Advice<'e>> {
    if let Some(advice) = at_the_marks(first, attempt)? {
        return Ok(advice);
    }
    // Each error of borrowing leads to the next, and the task's own rule is about them all.
    let others = if first.stage() == Stage::Borrows { &[] } else { others };
    for &error in iter::once(&first).chain(others) {
        if let Some(advice) = about(error, attempt) {
            return Ok(advice);
        }
    }
    let rules = rules::meant_for(Some(first), attempt);
    let last_resort = rules.into_iter().find(|rule| rule.is_a_last_resort());
    let hint = last_resort.map(|rule| format!("{IN_GENERAL} {}", rule.advice()));
    Ok(Advice { error: first, hint, mend: None, place: None })
}

/// The advice that rests on the very code that `error` marks. A habit comes before the
/// compiler's suggestion, which knows of none: for `del old` it has `del.old`.
fn at_the_marks<'e>(error: &'e Diagnostic, attempt: &Attempt<'_>) -> Result<Option<Advice<'e>>> {
    let mut trials_left = MOST_TRIALS;
    for rule in rules::meant_for(Some(error), attempt) {
        for edits in rule.changes(error, attempt).iter().take(trials_left) {
            trials_left -= 1;
            if let Some(mend) = Mend::tried(TRIED, edits, error, attempt)? {
                return Ok(Some(Advice::with_mend(error, rule.advice(), mend)));
            }
        }
        if let Some(line) = rule.line_at_fault(error, attempt, Reach::AtTheMarks) {
            return Ok(Some(Advice::on_line(error, rule, line)));
        }
    }
    let mend = suggestion::tried(error, attempt)?;
    Ok(mend.map(|mend| Advice::with_mend(error, FOLLOW_THE_COMPILER.into(), mend)))
}

/// The advice of a rule that is about `error`, or about something on its line. An
/// `[[idiom]]` of the rubric is such a rule too.
fn about<'e>(error: &'e Diagnostic, attempt: &Attempt<'_>) -> Option<Advice<'e>> {
    let rules = rules::meant_for(Some(error), attempt);
    for rule in &rules {
        if let Some(line) = rule.line_at_fault(error, attempt, Reach::WholeLine) {
            return Some(Advice::on_line(error, rule, line));
        }
    }

    let words = quote(error, None, 0).unwrap_or_default();
    let rubric = &attempt.builder.kit().rubric;
    let hint = match rubric.idiom(&attempt.task.id, error.code().unwrap_or_default(), &words) {
        Some(idiom) => Rule::from(idiom).advice(),
        None => rules.iter().find(|rule| rule.is_about(error, attempt))?.advice(),
    };
    Some(Advice { error, hint: Some(hint), mend: None, place: None })
}

/// The errors of `attempt` besides the `first`, each once. One of syntax may hide more.
fn other_errors<'e>(first: &'e Diagnostic, attempt: &Attempt<'_>) -> Vec<&'e Diagnostic> {
    let mut seen = BTreeSet::from([(&first.message, first.place())]);
    let own = first.all_errors.iter().filter(|error| attempt.has(error));
    own.filter(|error| seen.insert((&error.message, error.place()))).collect()
}

impl<'e> Advice<'e> {
    fn with_mend(error: &'e Diagnostic, hint: String, mend: Mend) -> Self {
        Self { error, hint: Some(hint), place: Some(mend.place.clone()), mend: Some(mend) }
    }

    fn on_line(error: &'e Diagnostic, rule: &Rule, line: &Line<'_>) -> Self {
        Self { error, hint: Some(rule.advice()), place: Some(line.place()), mend: None }
    }
}
