//! Scoring programs in any language, from outside.

mod build;
mod checks;
mod programs;
mod recipes;
mod tools;
mod trial;

use anyhow::Result;
use fastrand::Rng;
use grader::advice;
use grader::assignment::paths::CRATES;
use grader::assignment::{Rubric, Task};
use grader::files::Files;
use grader::marking::{Assessment, Failure, Outcome, Remark, Subject};

use super::sandbox::Sandbox;
use programs::Programs;

/// The marks for the folder `sent`.
pub fn score(sandbox: &Sandbox<'_>, sent: &Files) -> Result<Assessment> {
    let rubric = &sandbox.kit.rubric;
    let allowance = sandbox.allowance();
    let programs = Programs { sandbox, allowance, built: build::build(sandbox, sent)? };
    let mut outcomes = Vec::new();
    for check in rubric.programs.iter().flat_map(Task::checks) {
        let test = &check.entry.test;
        let with_seed = |seed: Option<u64>| {
            if let Some(refusal) = programs.allowance.refusal() {
                return Ok(Failure::new(refusal).into());
            }
            for trial in checks::trials(test, &programs, &mut Rng::with_seed(seed.unwrap_or(0)))? {
                if let Err(failure) = trial.run(&programs)? {
                    return Ok(Outcome::from(*failure));
                }
            }
            Ok(Outcome::default())
        };
        outcomes.push((check, sandbox.both_seeds(test, with_seed)?));
    }
    let mut report = Assessment::of(rubric, &outcomes);
    advice::add_hints(&mut report, rubric);
    for problem in programs.built.problems {
        report.remark(Remark::problem(Subject::Submission, problem));
    }
    for name in CRATES {
        if let Err(failure) = &programs.built.starts[name] {
            let subject = Subject::Program { tasks: tasks_that_need(name, rubric) };
            report.remark(Remark::problem(subject, &failure.problem));
        }
    }
    Ok(report)
}

fn tasks_that_need(program: &str, rubric: &Rubric) -> Vec<String> {
    let needs_it = |task: &&Task| task.checks().any(|it| checks::needs(&it.entry.test, program));
    rubric.programs.iter().filter(needs_it).map(|task| task.id.clone()).collect()
}
