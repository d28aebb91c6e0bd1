//! The advice for a compile error. It is the first of these that applies:
//!
//! 1. Something given was changed, and must be changed back.
//! 2. A rule finds an approach that cannot work, anywhere in the function.
//! 3. A rule has a change that mends the error, or finds its pattern where the error is.
//! 4. The compiler's suggestion mends the error.
//! 5. A rule finds its pattern elsewhere on the error's line.
//! 6. A rule says what is true of Rust or of the task, for that kind of error.
//! 7. None: the error alone.

use std::collections::BTreeSet;

use anyhow::Result;

use super::attempt::{Attempt, Line};
use super::quotation::{quote, quote_line};
use super::rules::{self, Reach, Rule};
use super::trial::Mend;
use super::{given, suggestion};
use crate::build::Diagnostic;
use crate::marking::{Details, Failure};
use crate::syntax::Operands;

/// It names no detail, since those are withheld where code cannot be confined.
const FOLLOW_THE_COMPILER: &str = "Make the change in the compiler's `help`. It was tried on a copy of your code, and mends this error.";

/// What stands above the changed line, where the change is a rule's.
const TRIED: &str = "this was tried on a copy of your code, and mends the error";

/// How many of the rules' changes are tried for one error. Each takes a compilation.
const MOST_TRIALS: usize = 3;

/// A failure with its hint.
pub struct Advised {
    pub failure: Failure,
    /// Whether the line that it names is known to be the one to change.
    pub has_the_line: bool,
}

/// What is said below the compiler's own words.
#[derive(Default)]
struct Advice {
    hint: Option<String>,
    mend: Option<Mend>,
    /// The `file:line` to change, if that is known.
    place: Option<String>,
}

/// The failure of `attempt`, which has this `error`, with the advice for it.
pub fn advised(error: &Diagnostic, attempt: &Attempt<'_>) -> Result<Advised> {
    let change = given::change_behind(error, attempt.submission);
    if let Some(change) = change.or_else(|| given::change_relied_on(attempt)) {
        let details = Details { at: Some(change.at), ..Details::default() };
        let problem = format!("Your code {}.", change.what);
        let failure = Failure { details, hint: Some(change.hint), ..Failure::of_build(problem) };
        return Ok(Advised { failure, has_the_line: true });
    }

    let rules = rules::meant_for(Some(error), attempt);
    let mut failure = Failure::of_compile_error(error);
    for rule in &rules {
        if let Some(line) = rule.approach_in(attempt) {
            failure.details.printed = quote_line(line, 1 + count_others(error, attempt));
            failure.details.at = Some(line.place());
            failure.hint = Some(rule.advice());
            // It is the function that must change, and not just that line.
            return Ok(Advised { failure, has_the_line: false });
        }
    }

    let Advice { hint, mend, place } = advice_for(error, attempt, &rules)?;
    failure.details.printed = quote(error, mend.as_ref(), count_others(error, attempt));
    failure.hint = hint;
    let has_the_line = place.is_some();
    failure.details.at = place.or(failure.details.at);
    Ok(Advised { failure, has_the_line })
}

fn advice_for(error: &Diagnostic, attempt: &Attempt<'_>, rules: &[&Rule]) -> Result<Advice> {
    let mut trials_left = MOST_TRIALS;
    for rule in rules {
        for edits in rule.changes(error, attempt).iter().take(trials_left) {
            trials_left -= 1;
            if let Some(mend) = Mend::tried(TRIED, edits, error, attempt)? {
                return Ok(Advice::with_mend(rule.advice(), mend));
            }
        }
        if let Some(line) = rule.line_at_fault(error, attempt, Reach::AtTheMarks) {
            return Ok(Advice::on_line(rule, line));
        }
    }
    if let Some(mend) = suggestion::tried(error, attempt)? {
        return Ok(Advice::with_mend(FOLLOW_THE_COMPILER.into(), mend));
    }
    for rule in rules {
        if let Some(line) = rule.line_at_fault(error, attempt, Reach::WholeLine) {
            return Ok(Advice::on_line(rule, line));
        }
    }
    Ok(Advice { hint: what_is_always_true(error, attempt, rules), ..Advice::default() })
}

/// The hint of the first general rule for `error`. An `[[idiom]]` of the rubric is one too.
fn what_is_always_true(
    error: &Diagnostic,
    attempt: &Attempt<'_>,
    rules: &[&Rule],
) -> Option<String> {
    let words = quote(error, None, 0).unwrap_or_default();
    let rubric = &attempt.builder.kit().rubric;
    let idiom = rubric.idiom(&attempt.task.id, error.code().unwrap_or_default(), &words);
    let staffs_own = idiom.map(Rule::from);
    let mut general = staffs_own.iter().chain(rules.iter().copied()).filter(|it| it.is_general());
    general.find(|rule| rule.agrees(&Operands::new(), error, attempt)).map(Rule::advice)
}

/// How many errors `attempt` has besides this one. One of syntax may hide more.
fn count_others(error: &Diagnostic, attempt: &Attempt<'_>) -> usize {
    let others = error.all_errors.iter().filter(|it| attempt.has(it) && !it.is_same_as(error));
    others.map(|other| (&other.message, other.place())).collect::<BTreeSet<_>>().len()
}

impl Advice {
    fn with_mend(hint: String, mend: Mend) -> Self {
        Self { hint: Some(hint), place: Some(mend.place.clone()), mend: Some(mend) }
    }

    fn on_line(rule: &Rule, line: &Line<'_>) -> Self {
        Self { hint: Some(rule.advice()), place: Some(line.place()), mend: None }
    }
}
