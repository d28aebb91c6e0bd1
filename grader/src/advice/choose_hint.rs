//! Giving each failure its hint, and its place. The hints are in rubric.toml and rules.toml.

use anyhow::Result;
use syntax::Progress;

use super::attempt::Attempt;
use super::wrong_result::Cause;
use super::{compile_error, remarks};
use crate::assignment::{Rubric, Selection, Task, paths};
use crate::build::{BuildFailure, Builder};
use crate::marking::{Assessment, Failure, Functions, Kind, Marking, Report, TaskMarks};
use crate::submission::Submission;

/// The marks of a Rust `submission`, with hints, places and remarks. `builder` tries each
/// change before it is advised.
pub fn assess(
    marking: Marking,
    submission: &Submission<'_>,
    builder: &Builder<'_>,
    selection: &Selection,
) -> Result<Assessment> {
    let Marking { report, compile_errors, remarks } = marking;
    let mut report = Assessment::new(report, remarks);
    let rubric = &builder.kit().rubric;
    drop_places_in_stand_ins(&mut report, submission);
    add_hints(&mut report, rubric);

    let mut functions = Functions::new();
    for marks in &mut report.tasks {
        // Style is no task of the rubric's.
        let Some(task) = rubric.task(&marks.id) else { continue };
        marks.place = submission.place(task);
        let attempt = Attempt::new(task, submission, &compile_errors, builder);
        let mut lines_to_change = advise(marks, &attempt)?;
        lines_to_change.extend(point_at_prints(marks, task, submission));
        functions.extend(functions_to_name(marks, &lines_to_change, submission));
    }
    remarks::add(&mut report, rubric, submission, &compile_errors, selection);
    Ok(report.naming(functions))
}

/// Adds to `marks` what the code of `attempt` shows. Gives the places that are known to
/// need a change.
fn advise(marks: &mut TaskMarks, attempt: &Attempt<'_>) -> Result<Vec<String>> {
    let progress = attempt.submission.progress(&attempt.task.task_id());
    let build_failure = attempt.compile_errors.of_task(attempt.submission, attempt.task);
    marks.is_stub = progress.line().is_some();
    // What is left of a stub must go.
    let mut places = Vec::new();
    if marks.is_stub {
        places.extend(marks.place.clone());
    }

    if let Some(error) = build_failure.and_then(BuildFailure::error) {
        let advised = compile_error::advised(error, attempt)?;
        replace_failures(marks, &advised.failure);
        // A stub that has been edited, and does not compile, counts as an attempt.
        marks.is_stub = matches!(progress, Progress::Untouched { .. });
        if advised.has_the_line {
            places.extend(advised.failure.details.at);
        }
    } else if build_failure.is_none() && matches!(progress, Progress::Empty { .. }) {
        replace_failures(marks, &Failure::not_written());
    } else if !marks.is_stub && marks.failures().any(|(_, failure)| failure.hint.is_some()) {
        let cause = Cause::in_code(attempt)?;
        for failure in marks.failures_mut().filter(|failure| failure.hint.is_some()) {
            cause.add_to(failure);
        }
        places.extend(cause.place);
    }
    Ok(places)
}

/// The function around each place that `marks` name, but for the `lines_to_change`.
fn functions_to_name(
    marks: &TaskMarks,
    lines_to_change: &[String],
    submission: &Submission<'_>,
) -> Functions {
    let of_failures = marks.failures().filter_map(|(_, failure)| failure.details.at.as_ref());
    let mut functions = Functions::new();
    for place in of_failures.chain(&marks.place) {
        if !lines_to_change.contains(place)
            && let Some(name) = submission.function_at(place)
        {
            functions.insert(place.clone(), name);
        }
    }
    functions
}

fn replace_failures(marks: &mut TaskMarks, with: &Failure) {
    for failure in marks.failures_mut() {
        *failure = with.clone();
    }
}

/// A stand-in is added at the end of a copy of the file, where the student has no line to open.
fn drop_places_in_stand_ins(report: &mut Report, submission: &Submission<'_>) {
    let is_past_the_end = |place: &str| {
        let Some((path, line)) = paths::file_and_line(place) else { return false };
        let lines = submission.files.get(path).map_or(usize::MAX, |it| it.text.split('\n').count());
        line > lines
    };
    for failure in report.failures_mut() {
        failure.details.at.take_if(|place| is_past_the_end(place));
    }
}

/// Gives each failure of a task, in any language, the rubric's hint for it.
pub fn add_hints(report: &mut Report, rubric: &Rubric) {
    for marks in &mut report.tasks {
        let mut tasks = rubric.tasks.iter().chain(&rubric.programs);
        let Some(task) = tasks.find(|task| task.id == marks.id) else { continue };
        for failure in marks.failures_mut() {
            add_hint(failure, task, rubric);
        }
    }
}

fn add_hint(failure: &mut Failure, task: &Task, rubric: &Rubric) {
    // The key came out of a run of student code, so only a known one is kept.
    let known_hint = failure.mistake.as_ref().and_then(|key| rubric.hint(task, key));
    // A failed build or too much printing stops a check at any case, and a task that waits
    // has not had its turn.
    let shows_nothing = failure.kind != Kind::Other || !failure.waits_for.is_empty();
    if known_hint.is_none() || shows_nothing {
        failure.mistake = None;
    }
    if failure.hint.is_some() || shows_nothing {
        return;
    }
    let has_run = failure.details.input.is_some() || failure.details.expected.is_some();
    if let Some(hint) = known_hint {
        failure.hint = Some(hint.into());
    } else if has_run {
        failure.hint = Some(task.hint.clone());
    }
}

/// For each check of `task` that printed too much, names a print in the code that it runs.
/// Gives the places of those.
fn point_at_prints(marks: &mut TaskMarks, task: &Task, submission: &Submission<'_>) -> Vec<String> {
    let mut places = Vec::new();
    for (check, mark) in task.checks().zip(&mut marks.checks) {
        let Some(failure) = &mut mark.failure else { continue };
        if failure.kind != Kind::Flood {
            continue;
        }
        let mut suspects = vec![task.task_id()];
        suspects.extend(submission.other_tasks_run_by(&check));
        for suspect in suspects {
            if let Some(place) = submission.place_of_print(&suspect) {
                failure.problem += &format!(" There is a print in {suspect}.");
                failure.details.at = Some(place.clone());
                places.push(place);
                break;
            }
        }
    }
    places
}
