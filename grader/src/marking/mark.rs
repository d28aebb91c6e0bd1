//! From a submission to its marks, step by step.

use std::collections::{BTreeMap, BTreeSet};
use std::thread::{self, Scope};

use anyhow::Result;
use syntax::{Progress, TaskId, TaskIds};

use super::assessment::Assessment;
use super::checks::{CheckRunner, programs_run_by};
use super::failure::Failure;
use super::host::Host;
use super::remark::Remark;
use super::report::Report;
use super::style;
use crate::assignment::{Check, Rubric, STYLE, Selection, Task};
use crate::build::{Builder, CompileErrors};
use crate::submission::{Parts, Replacements, Submission};

/// The marks of a submission, before any advice is added.
#[non_exhaustive]
pub struct Marking {
    /// The points, and the facts of each failure.
    pub report: Report,
    /// What did not compile.
    pub compile_errors: CompileErrors,
    /// What the report's sentences were made from.
    pub(crate) remarks: Vec<Remark>,
}

/// Marks the tasks of `submission` that are in the `selection`.
pub fn mark(
    submission: &Submission<'_>,
    builder: &Builder<'_>,
    host: &dyn Host,
    selection: &Selection,
) -> Result<Marking> {
    let rubric = &builder.kit().rubric;
    let has_style = selection.includes(STYLE);
    let reported = tasks_to_report(rubric, submission, selection);
    let checks = checks_to_run(rubric, submission, &reported);

    thread::scope(|scope| {
        let mut compile_errors = CompileErrors::default();
        if !submission.is_untouched_starter() {
            if host.threads() > 1 {
                build_ahead(scope, submission, builder, &checks, has_style);
            }
            compile_errors = CompileErrors::find(submission, builder)?;
        }
        let broken = compile_errors.broken_parts();
        let unrunnable = unrunnable_tasks(rubric, submission, &compile_errors);
        let runner = CheckRunner::new(submission, builder, host, broken.clone(), unrunnable);
        let mut outcomes = runner.run_all(&checks)?;
        outcomes.retain(|(check, _)| reported.contains(&check.task.task_id()));

        let mut assessment = Assessment::of(rubric, &outcomes);
        if has_style {
            style::judge(&mut assessment, submission, builder, &broken)?;
        }
        let assessment = assessment.selected(selection)?;
        let remarks = assessment.remarks().to_vec();
        Ok(Marking { report: assessment.into_report(), compile_errors, remarks })
    })
}

/// The tasks whose points are wanted. Style needs all, since it is scaled by their points.
fn tasks_to_report(rubric: &Rubric, submission: &Submission<'_>, selection: &Selection) -> TaskIds {
    let mut reported = TaskIds::new();
    for task in &rubric.tasks {
        let is_skipped_extra = rubric.is_extra(task) && !submission.files.contains_key(&task.file);
        if !is_skipped_extra && (selection.includes(&task.id) || selection.includes(STYLE)) {
            reported.insert(task.task_id());
        }
    }
    reported
}

/// The checks of the tasks `reported`, and of any task that they run. The latter show
/// whose fault a failure is.
fn checks_to_run<'r>(
    rubric: &'r Rubric,
    submission: &Submission<'_>,
    reported: &TaskIds,
) -> Vec<Check<'r>> {
    let mut tasks = reported.clone();
    for check in rubric.checks().filter(|check| reported.contains(&check.task.task_id())) {
        tasks.extend(submission.other_tasks_run_by(&check));
    }
    rubric.checks().filter(|check| tasks.contains(&check.task.task_id())).collect()
}

/// The tasks that fail without being run, and why.
fn unrunnable_tasks(
    rubric: &Rubric,
    submission: &Submission<'_>,
    compile_errors: &CompileErrors,
) -> BTreeMap<TaskId, Failure> {
    let mut unrunnable = BTreeMap::new();
    for task in &rubric.tasks {
        let failure = if let Some(error) = compile_errors.of_task(submission, task) {
            Failure::from(error)
        } else if !submission.files.contains_key(&task.file) {
            Failure::of_build(format!("{} was not handed in.", task.file))
        } else if is_unwritten(submission, task) {
            Failure::not_written()
        } else {
            continue;
        };
        unrunnable.insert(task.task_id(), failure);
    }
    unrunnable
}

fn is_unwritten(submission: &Submission<'_>, task: &Task) -> bool {
    let is_untouched = matches!(submission.progress(&task.task_id()), Progress::Untouched { .. });
    is_untouched || submission.is_untouched_starter()
}

/// Links the programs and lints on other threads, so that the later steps find those in
/// the builder's cache. Errors are ignored here, since those steps will meet them again.
fn build_ahead<'scope>(
    scope: &'scope Scope<'scope, '_>,
    submission: &'scope Submission<'_>,
    builder: &'scope Builder<'_>,
    checks: &'scope [Check<'_>],
    has_style: bool,
) {
    scope.spawn(|| link_programs(submission, builder, checks));
    if has_style {
        scope.spawn(|| style::findings(submission, builder, &Parts::new()));
    }
}

/// Builds those of `encode` and `decode` that `checks` will run.
fn link_programs(submission: &Submission<'_>, builder: &Builder<'_>, checks: &[Check<'_>]) {
    let mut programs = BTreeSet::new();
    for check in checks.iter().filter(|check| !is_unwritten(submission, check.task)) {
        programs.extend(programs_run_by(&builder.kit().rubric, check));
    }
    let sources = submission.assemble(&Replacements::default());
    for name in programs {
        let _ = builder.program(name, &sources);
    }
}
