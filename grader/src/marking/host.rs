//! All that differs between a student's own machine and the staff's.

use anyhow::Result;

use super::failure::Outcome;
use super::responsibility::StandIns;
use crate::assignment::Check;
use crate::build::{BuildHost, CheckPrograms};
use crate::process::Limits;

/// A machine that builds and runs one submission. It must mark as secret the outcome
/// of any process that held a secret, so that the feedback quotes nothing of it.
pub trait Host: BuildHost {
    /// What replaces a faulty task when the checks of another task need it.
    fn stand_ins(&self) -> StandIns;
    /// How many processes of checks to run at once.
    fn threads(&self) -> usize;
    /// Runs one check, alone.
    fn run_check(&self, check: &Check<'_>, programs: &CheckPrograms) -> Result<Outcome>;
    /// Runs `checks` of one suite one after another, within `limits` for them all.
    /// Gives the outcomes of the first few, which passed. The others are undecided.
    fn run_batch(
        &self,
        checks: &[Check<'_>],
        programs: &CheckPrograms,
        limits: &Limits,
    ) -> Result<Vec<Outcome>>;
}
