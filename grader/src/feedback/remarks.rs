//! What a report says beside its marks.

use super::given;
use crate::assignment::{Rubric, Selection, Task};
use crate::build::{BuildFailure, CompileErrors};
use crate::marking::Report;
use crate::submission::{Part, Submission};
use crate::syntax::TaskId;

/// What a starter says of its score. It matters only once nothing fails.
pub(crate) const ONLY_PUBLIC_CHECKS: &str = "This score covers only the public checks and style. \
    Staff run further checks of the same doc comments.";

/// Adds the files that are missing, the parts that do not compile, and leftover prints.
pub fn add(
    report: &mut Report,
    rubric: &Rubric,
    submission: &Submission<'_>,
    compile_errors: &CompileErrors,
    selection: &Selection,
) {
    for file in rubric.files() {
        let is_wanted = rubric.tasks.iter().any(|it| it.file == file && selection.includes(&it.id));
        if is_wanted && !submission.files.contains_key(file) {
            report.problems.push(format!("{file} is missing."));
        }
    }
    // Whoever asks for one task hears of no other. Its own error is in its failure.
    if *selection == Selection::All {
        add_compile_errors(report, rubric, submission, compile_errors);
        for Task { id, file, .. } in &rubric.given_tasks {
            if submission.files.contains_key(file) && !submission.is_as_given(&TaskId::new(id)) {
                report.notes.push(format!(
                    "{id} is given, so the checks use that version, and not yours. \
                     `make reset TASK={id}` puts it in your file."
                ));
            }
        }
    }
    for task in &report.tasks {
        if let Some(place) = submission.place_of_print(&TaskId::new(&task.id)) {
            report.notes.push(format!("{}: a print is left at {place}.", task.id));
        }
    }
}

/// The remarks that neither the table nor a failure has told.
pub fn untold(report: &Report) -> Vec<&String> {
    let is_told = |remark: &str| report.tasks.iter().any(|task| task.is_subject_of(remark));
    let all = report.problems.iter().chain(&report.machine_faults).chain(&report.notes);
    all.filter(|remark| !is_told(remark)).collect()
}

/// Those of them that a student needs while something fails.
pub fn untold_warnings(report: &Report) -> Vec<&String> {
    let mut remarks = untold(report);
    remarks.retain(|remark| *remark != ONLY_PUBLIC_CHECKS);
    remarks
}

fn add_compile_errors(
    report: &mut Report,
    rubric: &Rubric,
    submission: &Submission<'_>,
    compile_errors: &CompileErrors,
) {
    let mut errors: Vec<(&Part, &BuildFailure)> = compile_errors.by_part.iter().collect();
    errors.sort_by_key(|(part, _)| part.file());
    for (part, failure) in errors {
        let remark = match failure.error().and_then(|it| given::change_behind(it, submission)) {
            Some(change) => {
                format!("{} {}, which must stay as it was given.", change.at, change.what)
            }
            None => format!("{}{}.", what_fails(part, failure), where_to_look(part, submission)),
        };
        let is_in_extra_file =
            rubric.tasks.iter().any(|task| task.file == part.file() && rubric.is_extra(task));
        // A problem stands in the way of full marks, and a note does not.
        let remarks = if is_in_extra_file { &mut report.notes } else { &mut report.problems };
        if !remarks.contains(&remark) {
            remarks.push(remark);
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
