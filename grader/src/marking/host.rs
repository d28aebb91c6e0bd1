//! All that differs between a student's own machine and the staff's.

use anyhow::Result;

use super::failure::Outcome;
use super::responsibility::StandIns;
use crate::assignment::Check;
use crate::build::{BuildHost, CheckPrograms};

/// A machine that builds and runs one submission.
pub trait Host: BuildHost {
    /// What takes the place of a task that drags another down.
    fn stand_ins(&self) -> StandIns;
    /// How many checks to run at once.
    fn threads(&self) -> usize;
    /// Runs one check.
    fn run_check(&self, check: &Check<'_>, programs: &CheckPrograms) -> Result<Outcome>;
}
