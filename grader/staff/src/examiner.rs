//! Scoring a submission of any kind, with what is set up once for a whole class.

use std::path::Path;

use anyhow::{Context, Result};
use grader::kit::Kit;
use grader::report::Report;

use crate::lab::Lab;
use crate::reference::Reference;
use crate::submission::Submission;
use crate::{programs, rust};

/// Scores submissions of every kind.
pub struct Examiner<'k> {
    /// What it works with.
    pub lab: Lab<'k>,
    reference: Option<Reference>,
}

impl<'k> Examiner<'k> {
    /// Gets ready, `for_rust` too if asked. Student code will not read `secrets`.
    pub fn new(kit: &'k Kit, secrets: &[&Path], for_rust: bool) -> Result<Self> {
        let lab = Lab::new(kit, secrets)?;
        let reference = for_rust.then(|| Reference::new(&lab)).transpose()?;
        Ok(Self { lab, reference })
    }

    /// The marks for `submission`. An error is the machine's fault, not the student's.
    pub fn score(&self, submission: &Submission) -> Result<Report> {
        let mut report = match submission {
            Submission::Rust(files) => {
                let reference = self.reference.as_ref().context("it changed during grading")?;
                rust::score(&self.lab, reference, files)?
            }
            Submission::Programs(files) => programs::score(&self.lab, files)?,
            Submission::Unusable(reason) => {
                let rubric = &self.lab.kit.rubric;
                let checks: f64 = rubric.items().map(|item| item.check.points).sum();
                let max_score = checks + rubric.style.rustfmt + rubric.style.clippy;
                let problems = vec![format!("The submission is unusable: {reason}.")];
                Report { max_score, problems, ..Report::default() }
            }
        };
        if !self.lab.confinement.hides_secrets() {
            report.failures_mut().for_each(|failure| failure.secret = true);
        }
        report.notes.push(self.lab.confinement.describe());
        Ok(report)
    }
}
