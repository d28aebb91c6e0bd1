//! The advice for a compile error. It is the first of these that applies:
//!
//! 1. Something given was changed, and must be changed back.
//! 2. A habit from another language, of those in habits.toml.
//! 3. The compiler's suggestion, once it has been tried.
//! 4. The lab's idiom for that kind of error, of those in rubric.toml.
//! 5. None: the error alone.

use anyhow::Result;

use super::quotation::quote;
use super::{given, habits};
use crate::assignment::Task;
use crate::build::{Builder, CompileErrors, Diagnostic, Suggestion};
use crate::marking::{Details, Failure};
use crate::submission::Submission;

/// It names no detail, since those are withheld where code cannot be confined.
const FOLLOW_THE_COMPILER: &str = "Make the change in the compiler's `help`. It was tried on a copy of your code, and mends this error.";

/// The failure of `task`, which has this `error`, with the advice for it.
pub fn advised(
    error: &Diagnostic,
    task: &Task,
    submission: &Submission<'_>,
    compile_errors: &CompileErrors,
    builder: &Builder<'_>,
) -> Result<Failure> {
    if let Some(change) = given::change_behind(error, submission) {
        let details = Details { at: Some(change.at), ..Details::default() };
        let problem = format!("Your code {}.", change.what);
        return Ok(Failure { details, hint: Some(change.hint), ..Failure::of_build(problem) });
    }

    let mut failure = Failure::of_compile_error(error);
    failure.details.printed = quote(error, None);
    if let Some(habit) = habits::recognise(error, &task.task_id(), submission)? {
        failure.hint = Some(with_reference(&habit.hint, habit.see.as_deref()));
    } else if let Some(suggestion) = Suggestion::tried(error, submission, compile_errors, builder)?
    {
        failure.details.printed = quote(error, Some(&suggestion));
        failure.hint = Some(FOLLOW_THE_COMPILER.into());
    } else if let Some(code) = error.code() {
        let facts = failure.details.printed.as_deref().unwrap_or_default();
        let idiom = builder.kit().rubric.idiom(&task.id, code, facts);
        failure.hint = idiom.map(|idiom| with_reference(&idiom.hint, Some(&idiom.see)));
    }
    Ok(failure)
}

fn with_reference(hint: &str, heading: Option<&str>) -> String {
    match heading {
        Some(heading) => format!("{hint} See \"{heading}\" in docs/lab.md."),
        None => hint.into(),
    }
}
