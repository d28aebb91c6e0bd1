//! Choosing the hint for each failure. The hints themselves are in rubric.toml.

use super::{compile_advice, remarks};
use crate::assignment::{Rubric, Selection, Task};
use crate::marking::{Failure, Kind, Marking, Report, TaskMarks};
use crate::submission::Submission;

/// The report on a Rust `submission`, with hints, places and remarks.
pub fn advise(
    marking: Marking,
    rubric: &Rubric,
    submission: &Submission<'_>,
    selection: &Selection,
) -> Report {
    let Marking { mut report, compile_errors, .. } = marking;
    for marks in &mut report.tasks {
        // Style is no task of the rubric's.
        let Some(task) = rubric.task(&marks.id) else { continue };
        marks.place = submission.place(task);
        marks.is_stub = submission.progress(&task.task_id()).line().is_some();

        if let Some(error) = compile_errors.of_task(submission, task).and_then(|it| it.error()) {
            for failure in marks.checks.iter_mut().filter_map(|mark| mark.failure.as_mut()) {
                compile_advice::add(failure, error, task, rubric, submission);
            }
        }
        point_at_prints(marks, task, submission);
    }
    add_hints(&mut report, rubric);
    remarks::add(&mut report, rubric, submission, &compile_errors, selection);
    report
}

/// Gives each failure of a task, in any language, the rubric's hint for it.
pub fn add_hints(report: &mut Report, rubric: &Rubric) {
    for marks in &mut report.tasks {
        let mut tasks = rubric.tasks.iter().chain(&rubric.programs);
        let Some(task) = tasks.find(|task| task.id == marks.id) else { continue };
        for failure in marks.checks.iter_mut().filter_map(|mark| mark.failure.as_mut()) {
            add_hint(failure, task, rubric);
        }
    }
}

fn add_hint(failure: &mut Failure, task: &Task, rubric: &Rubric) {
    // The key came out of a run of student code, so only a known one is kept.
    let known_hint = failure.mistake.as_ref().and_then(|key| rubric.hints.get(key));
    // Too much printing stops a check at any case, and so shows no mistake.
    if known_hint.is_none() || failure.kind == Kind::Flood {
        failure.mistake = None;
    }
    if failure.hint.is_some() || failure.kind == Kind::Flood {
        return;
    }
    if let Some(hint) = known_hint {
        failure.hint = Some(hint.clone());
    } else if failure.details.expected.is_some() {
        failure.hint = Some(task.hint.clone());
    }
}

/// For each check of `task` that printed too much, names a print in the code that it runs.
fn point_at_prints(marks: &mut TaskMarks, task: &Task, submission: &Submission<'_>) {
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
                failure.details.at = Some(place);
                break;
            }
        }
    }
}
