//! What scoring any submission needs, set up once for a whole class.

use std::hash::{Hash, Hasher};
use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};
use grader::evidence::Outcome;
use grader::failure::Failure;
use grader::kit::Kit;
use grader::platform;
use grader::report::Report;
use sha2::{Digest, Sha256};
use tempfile::TempDir;

use crate::confine::Confinement;
use crate::submission::Submission;
use crate::{programs, rust};

/// The kit, a place to work, and the means to confine student code.
pub struct Lab<'k> {
    /// The reference.
    pub kit: &'k Kit,
    /// For every command that compiles or runs student code.
    pub confinement: Confinement,
    work: TempDir,
}

/// Scores submissions of every kind.
pub struct Examiner<'k> {
    /// What it works with.
    pub lab: Lab<'k>,
    reference: Option<rust::Reference>,
}

impl<'k> Examiner<'k> {
    /// Gets ready, `for_rust` too if asked. Student code will not read `secrets`.
    pub fn new(kit: &'k Kit, secrets: &[&Path], for_rust: bool) -> Result<Self> {
        let work = TempDir::with_prefix("huffman-lab-")?;
        // The unprivileged user may pass through, but not look around.
        platform::set_mode(work.path(), 0o711)?;
        let lab = Lab { kit, confinement: Confinement::new(kit, work.path(), secrets)?, work };
        let reference = for_rust.then(|| rust::Reference::new(&lab)).transpose()?;
        Ok(Self { lab, reference })
    }

    /// The marks for `submission`. An error is the machine's fault, not the student's.
    pub fn score(&self, submission: &Submission) -> Result<Report> {
        let mut report = match submission {
            Submission::Rust(files) => self
                .reference
                .as_ref()
                .context("it changed during grading")?
                .score(&self.lab, files)?,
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

impl Lab<'_> {
    /// A new private folder, removed on drop.
    pub fn scratch(&self) -> Result<TempDir> {
        let folder = TempDir::new_in(&self.work)?;
        platform::set_mode(folder.path(), 0o700)?;
        Ok(folder)
    }

    /// The secret seed of one check. It tells nothing about another's.
    pub fn seed(&self, test: &str) -> u64 {
        digest((&self.kit.rubric.seed, test)) as u64
    }

    /// Runs `attempt` with the public seed, whose failure may be quoted, and if
    /// that passes, with the secret one.
    pub fn both_seeds(
        &self,
        test: &str,
        attempt: impl Fn(Option<u64>) -> Result<Outcome>,
    ) -> Result<Outcome> {
        let public = attempt(None)?;
        if public.failure.is_some() {
            return Ok(public);
        }
        let secret = attempt(Some(self.seed(test)))?.failure.map(|failure| {
            let problem =
                format!("It passes the public cases, but not the staff's. {}", failure.problem);
            Failure { problem, secret: true, ..failure }
        });
        Ok(secret.map_or(public, Outcome::from))
    }

    /// A guard that fails once a submission begun now has had its time.
    pub fn deadline(&self) -> impl Fn() -> Result<()> + use<> {
        let minutes = self.kit.rubric.limits.submission_minutes;
        let end = Instant::now() + Duration::from_secs(60 * minutes);
        move || {
            if Instant::now() > end {
                bail!(Failure::new(format!(
                    "Not run: earlier checks used up all {minutes} minutes."
                )));
            }
            Ok(())
        }
    }
}

/// The first half of the SHA-256 of `value`.
pub fn digest(value: impl Hash) -> u128 {
    struct Sha(Sha256);
    impl Hasher for Sha {
        fn write(&mut self, bytes: &[u8]) {
            self.0.update(bytes);
        }
        fn finish(&self) -> u64 {
            unreachable!("the digest is taken whole")
        }
    }
    let mut sha = Sha(Sha256::new());
    value.hash(&mut sha);
    sha.0.finalize().iter().take(16).fold(0, |digest, &byte| digest << 8 | u128::from(byte))
}
