//! Scoring a submission of any kind, with what is set up once for a whole class.

mod confine;
mod other_languages;
mod rust_tasks;
mod sandbox;

use std::path::Path;

use anyhow::{Context, Result};
use grader::assignment::Kit;
use grader::marking::Report;

use crate::intake::submission::Submission;
pub use confine::become_the_program_if_asked;
use rust_tasks::Reference;
pub use sandbox::Clock;
use sandbox::Sandbox;

/// Scores submissions of every kind.
pub struct Grader<'k> {
    /// What it works with.
    pub sandbox: Sandbox<'k>,
    reference: Option<Reference<'k>>,
}

impl<'k> Grader<'k> {
    /// Gets ready, `for_rust` too if asked. Student code will not read `secrets`.
    pub fn new(kit: &'k Kit, secrets: &[&Path], for_rust: bool) -> Result<Self> {
        let sandbox = Sandbox::new(kit, secrets)?;
        let reference = for_rust.then(|| Reference::new(&sandbox)).transpose()?;
        Ok(Self { sandbox, reference })
    }

    /// The marks for `submission`. An error is the machine's fault, not the student's.
    pub fn score(&self, submission: &Submission) -> Result<Report> {
        let mut report = match submission {
            Submission::Rust(files) => {
                let reference = self.reference.as_ref().context("it changed during grading")?;
                reference.score(&self.sandbox, files)?
            }
            Submission::Programs(files) => other_languages::score(&self.sandbox, files)?,
            Submission::Unusable(reason) => {
                let rubric = &self.sandbox.kit.rubric;
                let counted = rubric.checks().filter(|check| !rubric.is_extra(check.task));
                let checks: f64 = counted.map(|check| check.entry.points).sum();
                let max_score = checks + rubric.style.rustfmt + rubric.style.clippy;
                let problems = vec![format!("The submission is unusable: {reason}.")];
                Report { max_score, problems, ..Report::default() }
            }
        };
        if !self.sandbox.confinement.active.hides_secrets() {
            report.failures_mut().for_each(|failure| failure.secret = true);
        }
        report.notes.push(self.sandbox.confinement.active.describe());
        Ok(report)
    }
}
