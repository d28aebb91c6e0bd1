//! What a report says beside its marks.

use crate::assignment::{Rubric, Selection};
use crate::build::{BuildFailure, CompileErrors};
use crate::marking::Report;
use crate::submission::{Part, Submission};
use crate::syntax::TaskId;

/// Adds the files that are missing, the parts that do not compile, and leftover prints.
pub fn add(
    report: &mut Report,
    rubric: &Rubric,
    submission: &Submission<'_>,
    compile_errors: &CompileErrors,
    selection: &Selection,
) {
    for file in rubric.files() {
        if !submission.files.contains_key(file) {
            report.problems.push(format!("{file} is missing."));
        }
    }

    let mut errors: Vec<(&Part, &BuildFailure)> = compile_errors.by_part.iter().collect();
    errors.sort_by_key(|(part, _)| part.file());
    for (part, failure) in errors {
        let remark = format!("{}{}.", what_fails(part, failure), where_to_look(part, submission));
        let is_in_extra_file =
            rubric.tasks.iter().any(|task| task.file == part.file() && rubric.is_extra(task));
        // A problem stands in the way of full marks, and a note does not.
        let is_problem = *selection == Selection::All && !is_in_extra_file;
        let remarks = if is_problem { &mut report.problems } else { &mut report.notes };
        if !remarks.contains(&remark) {
            remarks.push(remark);
        }
    }

    for task in &report.tasks {
        if let Some(place) = submission.place_of_print(&TaskId::new(&task.id)) {
            report.notes.push(format!("{}: a print is left at {place}.", task.id));
        }
    }
}

/// The compiler's own words are left out, since a macro can put anything there.
fn what_fails(part: &Part, failure: &BuildFailure) -> String {
    let path = part.file();
    if let Some(error) = failure.error()
        && let Some((file, line)) = error.place()
        && file == path
    {
        return match error.code() {
            // The name of a lint is a code too.
            Some(code) if code.starts_with('E') => {
                format!("{path}:{line} does not compile (error {code})")
            }
            _ => format!("{path}:{line} does not compile"),
        };
    }
    format!("{path} does not compile with the rest of the kit")
}

/// The end of the remark. Only a task's error is shown in the report itself.
fn where_to_look(part: &Part, submission: &Submission<'_>) -> String {
    match part {
        Part::Item(item) if item.id.is_named() => {
            match submission.originals.task_at(&item.file, &item.id) {
                Some(task) => format!(", in {task}"),
                None => format!(", in `{}`; `cargo build` shows why", item.id),
            }
        }
        _ => "; `cargo build` shows why".into(),
    }
}
