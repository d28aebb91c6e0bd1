//! What a report says beside its marks.

use syntax::TaskId;

use super::given::{self, Change};
use crate::assignment::{Rubric, Selection, Task};
use crate::build::{BuildFailure, CompileErrors};
use crate::marking::{Assessment, Remark, Subject, Urgency};
use crate::submission::{Part, Submission};

/// Adds the files that are missing, the parts that do not compile, and leftover prints.
pub fn add(
    report: &mut Assessment,
    rubric: &Rubric,
    submission: &Submission<'_>,
    compile_errors: &CompileErrors,
    selection: &Selection,
) {
    let is_wanted =
        |file: &str| rubric.tasks.iter().any(|it| it.file == file && selection.includes(&it.id));
    for file in rubric.files() {
        if is_wanted(file) && !submission.files.contains_key(file) {
            let subject = Subject::File { path: file.into(), place: None, task: None };
            report.remark(Remark::problem(subject, format!("{file} is missing.")));
        }
    }
    let mut errors: Vec<(&Part, &BuildFailure)> = compile_errors.by_part.iter().collect();
    if *selection != Selection::All {
        // Whoever asks for one task hears of no other. Its own error is in its failure.
        errors.retain(|(part, _)| is_wanted(part.file()) && is_an_import(part, submission));
    }
    add_compile_errors(report, rubric, submission, errors);
    if *selection == Selection::All {
        for Task { id, file, .. } in &rubric.given_tasks {
            if submission.files.contains_key(file) && !submission.is_as_given(&TaskId::new(id)) {
                let text = format!(
                    "{id} is given, so the checks use that version, and not yours. \
                     `make reset TASK={id}` puts it in your file."
                );
                report.remark(Remark::note(Subject::Task(id.clone()), text));
            }
        }
    }
    let ids: Vec<String> = report.tasks.iter().map(|task| task.id.clone()).collect();
    for id in ids {
        if let Some(place) = submission.place_of_print(&TaskId::new(&id)) {
            let text = format!("{id}: a print is left at {place}.");
            report.remark(Remark::note(Subject::Task(id), text));
        }
    }
}

fn is_an_import(part: &Part, submission: &Submission<'_>) -> bool {
    let Part::Item(at) = part else { return false };
    let item = submission.files.get(&at.file).and_then(|file| file.item(&at.id));
    item.is_some_and(|item| item.keyword == Some("use"))
}

fn add_compile_errors(
    report: &mut Assessment,
    rubric: &Rubric,
    submission: &Submission<'_>,
    mut errors: Vec<(&Part, &BuildFailure)>,
) {
    errors.sort_by_key(|(part, _)| part.file());
    for (part, failure) in errors {
        let mut remark = on_compile_error(part, failure, submission);
        // A file that has only extra tasks stands in the way of no points.
        let has_a_task = rubric.tasks.iter().any(|task| task.file == part.file());
        if has_a_task && !rubric.files().contains(part.file()) {
            remark.urgency = Urgency::Informs;
        }
        if !report.remarks().iter().any(|earlier| earlier.text == remark.text) {
            report.remark(remark);
        }
    }
}

/// The compiler's own words are left out, since a macro can put anything there.
fn on_compile_error(part: &Part, failure: &BuildFailure, submission: &Submission<'_>) -> Remark {
    let path = part.file().to_owned();
    let task = match part {
        Part::Item(item) => submission.originals.task_at(&item.file, &item.id),
        Part::File(_) => None,
    };
    let ending = where_to_look(part, task);

    let (place, text) = if let Some(error) = failure.error()
        && let Some(Change { at, what, .. }) = given::change_behind(error, submission)
    {
        let text = format!("{at} {what}, which must stay as it was given.");
        (Some(at), text)
    } else if let Some(error) = failure.error()
        && let Some((file, line)) = error.place()
        && file == path
    {
        // The name of a lint is a code too.
        let code = error.code().filter(|code| code.starts_with('E'));
        let code = code.map(|code| format!(" (error {code})")).unwrap_or_default();
        (Some(format!("{path}:{line}")), format!("{path}:{line} does not compile{code}{ending}."))
    } else {
        (None, format!("{path} does not compile with the rest of the kit{ending}."))
    };
    Remark::problem(Subject::File { path, place, task: task.map(TaskId::to_string) }, text)
}

/// The end of the remark on `part`. Only the error of a `task` is shown in the report itself.
fn where_to_look(part: &Part, task: Option<&TaskId>) -> String {
    match (task, part) {
        (Some(task), _) => format!(", in {task}"),
        (None, Part::Item(item)) if item.id.is_named() => {
            format!(", in `{}`; `cargo build` shows why", item.id)
        }
        (None, _) => "; `cargo build` shows why".into(),
    }
}
