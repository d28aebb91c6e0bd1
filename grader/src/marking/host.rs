//! All that differs between a student's own machine and the staff's.

use anyhow::Result;

use super::failure::Outcome;
use super::responsibility::StandIns;
use crate::assignment::Check;
use crate::build::{BuildHost, CheckPrograms};
use crate::process::Limits;

/// A machine that builds and runs one submission.
pub trait Host: BuildHost {
    /// What takes the place of a task that drags another down.
    fn stand_ins(&self) -> StandIns;
    /// How many processes of checks to run at once.
    fn threads(&self) -> usize;
    /// Runs one check, alone.
    fn run_check(&self, check: &Check<'_>, programs: &CheckPrograms) -> Result<Outcome>;
    /// Runs `checks` of one suite one after another, within `limits` for them all.
    /// Gives the outcomes of those, from the first on, that are known to have passed.
    fn run_batch(
        &self,
        checks: &[Check<'_>],
        programs: &CheckPrograms,
        limits: &Limits,
    ) -> Result<Vec<Outcome>>;
}
