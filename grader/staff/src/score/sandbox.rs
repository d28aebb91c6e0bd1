//! The conditions under which every submission is run: place, seed and time.

use std::path::Path;
use std::time::Instant;

use anyhow::{Result, ensure};
use grader::evidence::Outcome;
use grader::failure::Failure;
use grader::kit::Kit;
use grader::platform;
use tempfile::TempDir;

use super::confine::Confinement;
use crate::digest::digest;
use crate::seed::warn_of_a_public_seed;

/// The kit, a place to work, and the means to confine student code.
pub struct Sandbox<'k> {
    /// The reference.
    pub kit: &'k Kit,
    /// For every command that compiles or runs student code.
    pub confinement: Confinement,
    work: TempDir,
}

impl<'k> Sandbox<'k> {
    /// Sets up a place to work. Student code will not read it, the kit, or `secrets`.
    pub fn new(kit: &'k Kit, secrets: &[&Path]) -> Result<Self> {
        warn_of_a_public_seed(kit);
        let work = TempDir::with_prefix("huffman-lab-")?;
        // The unprivileged user may pass through, but not look around.
        platform::set_mode(work.path(), 0o711)?;
        Ok(Self { kit, confinement: Confinement::new(kit, work.path(), secrets)?, work })
    }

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

    /// The deadline of a submission that is begun now.
    pub fn deadline(&self) -> Deadline {
        Deadline { start: Instant::now(), minutes: self.kit.rubric.limits.submission_minutes }
    }
}

/// The end of one submission's time, which keeps it within Gradescope's.
pub struct Deadline {
    start: Instant,
    minutes: u64,
}

impl Deadline {
    /// Gives a [`Failure`] once the time is up.
    pub fn allows(&self) -> Result<()> {
        let problem = format!("Not run: earlier checks used up all {} minutes.", self.minutes);
        ensure!(self.start.elapsed().as_secs() < 60 * self.minutes, Failure::new(problem));
        Ok(())
    }
}
