//! What the code itself shows of why it fails a check: an approach that cannot work, or
//! something that the compiler warns of.

use anyhow::Result;

use super::attempt::Attempt;
use super::rules::{self, Reach};
use crate::assignment::paths;
use crate::build::Diagnostic;
use crate::marking::Failure;
use crate::submission::Replacements;

/// The warnings that mean that some code does not do what it was written for.
const TELLING_LINTS: [&str; 9] = [
    "dropping_references",
    "path_statements",
    "unconditional_recursion",
    "unreachable_code",
    "unreachable_patterns",
    "unused_assignments",
    "unused_comparisons",
    "unused_must_use",
    "unused_variables",
];

/// What may be the cause of every failure of a task.
#[derive(Default)]
pub struct Cause {
    /// The compiler's warning, as a sentence.
    warning: Option<String>,
    /// What takes the place of the check's own hint.
    hint: Option<String>,
    /// The `file:line` to change, if that is known.
    pub place: Option<String>,
}

impl Cause {
    /// That in `attempt`, which compiles.
    pub fn in_code(attempt: &Attempt<'_>) -> Result<Self> {
        for rule in rules::meant_for(None, attempt) {
            if let Some(line) = rule.approach_in(attempt) {
                let hint = format!("See line {}. {}", line.number, rule.advice());
                return Ok(Self { hint: Some(hint), ..Self::default() });
            }
        }

        let warnings = telling_warnings(attempt)?;
        for warning in &warnings {
            for rule in rules::meant_for(Some(warning), attempt) {
                if let Some(line) = rule.line_at_fault(warning, attempt, Reach::AtTheMarks) {
                    let place = Some(line.place());
                    return Ok(Self { warning: told(warning), hint: Some(rule.advice()), place });
                }
            }
        }
        Ok(Self { warning: warnings.first().and_then(told), ..Self::default() })
    }

    /// Adds it to `failure`, which has its check's hint.
    pub fn add_to(&self, failure: &mut Failure) {
        if self.hint.is_some() {
            // The check's own guess is no longer what the student is told.
            failure.mistake = None;
            failure.hint.clone_from(&self.hint);
        }
        if self.place.is_some() {
            failure.details.at.clone_from(&self.place);
        }
        // A mistake that the result has shown needs no more evidence.
        if let Some(warning) = &self.warning
            && let Some(hint) = &mut failure.hint
            && failure.mistake.is_none()
        {
            *hint = format!("{warning} {hint}");
        }
    }
}

fn telling_warnings(attempt: &Attempt<'_>) -> Result<Vec<Diagnostic>> {
    let stubs = Replacements::stubs_for(&attempt.compile_errors.broken_parts());
    let crate_name = paths::crate_of(&attempt.task.file);
    let mut warnings =
        attempt.builder.warnings(crate_name, &attempt.submission.assemble(&stubs))?;
    warnings.retain(|warning| {
        // What a macro has made might quote a file that is not the student's.
        let is_as_written = warning.spans.iter().all(|span| !span.is_from_a_macro());
        let is_telling = warning.code().is_some_and(|lint| TELLING_LINTS.contains(&lint));
        is_telling && is_as_written && attempt.has(warning)
    });
    Ok(warnings)
}

fn told(warning: &Diagnostic) -> Option<String> {
    let (_, line) = warning.place()?;
    Some(format!("The compiler warns of line {line}: \"{}\".", warning.message))
}
