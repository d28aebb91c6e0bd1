//! The conditions under which every submission is run: place, seed and time.

use std::env;
use std::path::Path;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use grader::assignment::Kit;
use grader::marking::{Failure, Outcome};
use grader::process::set_mode;
use tempfile::TempDir;

use super::confine::{self, Confinement};
use crate::digest::digest;
use crate::seed::warn_of_a_public_seed;

/// What part the clock on the wall plays.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Clock {
    /// Only the time that student code uses is limited.
    Ignored,
    /// Gradescope gives nothing for a run that it cuts off, so grading must end before that.
    Counts,
}

/// The kit, a place to work, and the means to confine student code.
pub struct Sandbox<'k> {
    /// The reference.
    pub kit: &'k Kit,
    /// For every command that compiles or runs student code.
    pub confinement: Confinement,
    /// Whether the time that has passed can end a submission's grading.
    pub clock: Clock,
    work: TempDir,
}

impl<'k> Sandbox<'k> {
    /// Sets up a place to work. Student code will not read it, the kit, or `secrets`.
    pub fn new(kit: &'k Kit, secrets: &[&Path]) -> Result<Self> {
        warn_of_a_public_seed(kit);
        let work = TempDir::with_prefix("huffman-lab-")?;
        // The unprivileged user may pass through, but not look around.
        set_mode(work.path(), 0o711)?;
        ensure!(
            !confine::forbids_programs(work.path()),
            "the temporary folder {} is mounted noexec, so no program built there can run; \
             set TMPDIR to a folder on another file system",
            env::temp_dir().display()
        );
        let confinement = Confinement::new(kit, work.path(), secrets)?;
        Ok(Self { kit, confinement, clock: Clock::Ignored, work })
    }

    /// A new private folder, removed on drop.
    pub fn scratch(&self) -> Result<TempDir> {
        let folder = TempDir::new_in(&self.work)?;
        set_mode(folder.path(), 0o700)?;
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
        let Some(failure) = attempt(Some(self.seed(test)))?.failure else { return Ok(public) };
        let problem =
            format!("It passes the public cases, but not the staff's. {}", failure.problem);
        Ok(Outcome::from(Failure { problem, ..failure }).in_secret())
    }

    /// The time allowed for a submission that is begun now.
    pub fn allowance(&self) -> Allowance {
        let minutes = self.kit.rubric.limits.submission_minutes;
        let start = match self.clock {
            Clock::Counts => Some(Instant::now()),
            Clock::Ignored => None,
        };
        Allowance { minutes, used: Mutex::default(), start }
    }
}

/// The processor time that one submission may take in all.
pub struct Allowance {
    minutes: u64,
    used: Mutex<Duration>,
    /// Present if the clock on the wall counts too.
    start: Option<Instant>,
}

impl Allowance {
    /// Counts the processor time of a build or a run.
    pub fn spend(&self, cpu: Duration) {
        *self.used.lock().expect("no holder panics") += cpu;
    }

    /// Once the time is used up, the words that say so.
    pub fn refusal(&self) -> Option<String> {
        let minutes = self.minutes;
        let is_up = |time: Duration| time.as_secs() / 60 >= minutes;
        if is_up(*self.used.lock().expect("no holder panics")) {
            Some(format!("Not run: earlier checks used up all {minutes} minutes."))
        } else if self.start.is_some_and(|start| is_up(start.elapsed())) {
            Some(format!(
                "Not run: the autograder had to stop after {minutes} minutes. That may be its \
                 machine's doing, so ask the staff to run it again."
            ))
        } else {
            None
        }
    }
}
