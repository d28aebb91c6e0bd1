//! The host of `make check`. It confines nothing, since the code is the user's own.

use std::env;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use anyhow::Result;
use tempfile::TempDir;

use super::saved_builds::SavedBuilds;
use crate::assignment::{Check, Kit};
use crate::build::{
    BuildFolder, BuildHost, Builder, Built, CheckPrograms, Dependencies, KitBuild, Slot,
};
use crate::marking::{Host, Outcome, StandIns, Test, TestRun, run_tests};
use crate::process::{self, Limits, Run};
use crate::submission::Submission;

/// The share of a check's time limit after which a small case is taken to be endless.
const PATIENCE: f64 = 1.0 / 15.0;

/// The user's machine, with what earlier checks built.
pub struct OwnMachine<'a> {
    kit_build: KitBuild<'a>,
    saved: SavedBuilds,
}

impl<'a> OwnMachine<'a> {
    /// Gets ready to build `submission`.
    pub fn new(kit: &'a Kit, submission: &Submission<'_>) -> Result<Self> {
        let saved = SavedBuilds::open(kit)?;
        // Nothing is built for an untouched starter, so a first check need not wait for cargo.
        let dependencies = if submission.is_untouched_starter() {
            Dependencies::default()
        } else {
            saved.dependencies(kit)?
        };
        Ok(Self { kit_build: KitBuild::new(kit, dependencies, &saved.shared()), saved })
    }

    /// A builder that starts from what earlier checks built.
    pub fn builder(&self) -> Builder<'_> {
        Builder::new(&self.kit_build, self, &self.saved.cache())
    }

    fn run_in_one_process(
        &self,
        checks: &[Check<'_>],
        programs: &CheckPrograms,
        limits: &Limits,
    ) -> Result<TestRun> {
        let patience =
            Duration::from_secs_f64(PATIENCE * self.kit_build.kit.rubric.limits.check.seconds);
        let test = |check: &Check<'_>| Test::new(&check.entry.test, None).with_patience(patience);
        let tests: Vec<Test> = checks.iter().map(test).collect();
        let scratch = TempDir::new()?;
        let command = Command::new(&programs.test_program);
        run_tests(command, &tests, &programs.folder, scratch.path(), limits)
    }
}

impl BuildHost for OwnMachine<'_> {
    fn build_folder(&self, job: &str) -> Result<BuildFolder> {
        Ok(BuildFolder::Reused(Slot::take(&self.saved.shared(), job)?))
    }

    fn compile(&self, compiler: &Path, arguments: &[String], folder: &Path) -> Result<Built<Run>> {
        let mut command = Command::new(compiler);
        command.args(arguments).current_dir(folder);
        // Staff have none of these, so `env!` must not find them here either.
        for (name, _) in env::vars_os() {
            if name.to_string_lossy().starts_with("CARGO_") {
                command.env_remove(name);
            }
        }
        Ok(Ok(process::run(command, &[], &self.kit_build.kit.rubric.limits.build, None)?))
    }
}

impl Host for OwnMachine<'_> {
    fn stand_ins(&self) -> StandIns {
        StandIns::Stubs
    }

    fn threads(&self) -> usize {
        process::cores()
    }

    fn run_check(&self, check: &Check<'_>, programs: &CheckPrograms) -> Result<Outcome> {
        let run =
            |limits: &Limits| Ok(self.run_in_one_process(&[*check], programs, limits)?.outcome);
        let limits = &self.kit_build.kit.rubric.limits.check;
        // BEGIN STAFF
        // Only the reference has such a check, so here it races itself.
        if let Some(slower) = check.entry.slower {
            return crate::marking::race(slower, limits, run, run);
        }
        // END STAFF
        run(limits)
    }

    fn run_batch(
        &self,
        checks: &[Check<'_>],
        programs: &CheckPrograms,
        limits: &Limits,
    ) -> Result<Vec<Outcome>> {
        Ok(self.run_in_one_process(checks, programs, limits)?.leading_passes)
    }
}
