//! Scoring Rust with the students' own scorer. Here their code is confined, must pass
//! on the secret seed too, and has the reference's solutions as its stand-ins.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::path::Path;
use std::slice;
use std::sync::Mutex;

use anyhow::{Result, bail};
use grader::assignment::{Check, Originals, STYLE, Selection, Suite};
use grader::build::{
    BuildFailure, BuildFolder, BuildHost, Builder, Built, CheckPrograms, Dependencies, KitBuild,
};
use grader::files::Files;
use grader::marking::{self, Assessment, Failure, Host, Outcome, StandIns, Test, TestRun};
use grader::process::{self, Limits, Run, set_mode};
use grader::submission::Submission;
use grader::{advice, feedback};
use tempfile::TempDir;

use super::confine::Stage;
use super::sandbox::{Allowance, Sandbox};

/// More checks at once than this might not fit in Gradescope's memory.
const MOST_THREADS: usize = 2;

/// The reference solution, built and proved on this machine.
pub struct Reference<'k> {
    originals: Originals,
    kit_build: KitBuild<'k>,
    /// The libraries, which are all that a student's code may read while it is compiled.
    libraries: TempDir,
    /// The folder of `kit_build`, which has the release checks.
    _kit_build_folder: TempDir,
    /// What was built from the reference's own lab files.
    cache: TempDir,
    /// The reference's own run of each test that is a race.
    runs: Mutex<BTreeMap<Test, ReferenceRun>>,
}

/// How the reference did in a race, and what it takes to run it again.
#[derive(Clone)]
struct ReferenceRun {
    programs: CheckPrograms,
    outcome: Outcome,
}

impl<'k> Reference<'k> {
    /// Fails unless the reference passes every check, so that no student pays
    /// for a fault of the machine or a slip in the rubric.
    pub fn new(sandbox: &Sandbox<'k>) -> Result<Self> {
        let libraries = sandbox.scratch()?;
        set_mode(libraries.path(), 0o755)?;
        let dependencies = Dependencies::build(sandbox.kit, libraries.path())?;
        for (_, file) in &dependencies.libraries {
            set_mode(file, 0o644)?;
        }
        let kit_build_folder = sandbox.scratch()?;
        let reference = Self {
            originals: Originals::of(sandbox.kit)?,
            kit_build: KitBuild::new(sandbox.kit, dependencies, kit_build_folder.path()),
            libraries,
            _kit_build_folder: kit_build_folder,
            cache: sandbox.scratch()?,
            runs: Mutex::default(),
        };

        let report = process::with_progress("Checking the reference", || {
            reference.score_in(reference.cache.path(), sandbox, &sandbox.kit.lab_files()?)
        })?;
        let mut tasks = report.tasks.iter().filter(|task| task.id != STYLE);
        if tasks.any(|task| task.failures().next().is_some()) {
            let report = feedback::plain(&report.full());
            bail!("the reference fails here, so nothing was graded:\n{report}");
        }
        Ok(reference)
    }

    /// The marks for the lab files `sent`.
    pub fn score(&self, sandbox: &Sandbox<'_>, sent: &Files) -> Result<Assessment> {
        self.score_in(sandbox.scratch()?.path(), sandbox, sent)
    }

    /// The same, keeping what is built in `cache`.
    fn score_in(&self, cache: &Path, sandbox: &Sandbox<'_>, sent: &Files) -> Result<Assessment> {
        // The unprivileged user must be able to reach the programs.
        set_mode(cache, 0o711)?;
        let submission = Submission::new(&self.originals, sent);
        let host = Confined { sandbox, reference: self, allowance: sandbox.allowance() };
        let builder = Builder::new(&self.kit_build, &host, cache);
        let marking = marking::mark(&submission, &builder, &host, &Selection::All)?;
        advice::assess(marking, &submission, &builder, &Selection::All)
    }
}

/// The staff's machine, for the time of one submission.
struct Confined<'a> {
    sandbox: &'a Sandbox<'a>,
    reference: &'a Reference<'a>,
    allowance: Allowance,
}

impl BuildHost for Confined<'_> {
    fn build_folder(&self, _job: &str) -> Result<BuildFolder> {
        Ok(BuildFolder::Fresh(self.sandbox.scratch()?))
    }

    fn compile(&self, compiler: &Path, arguments: &[String], folder: &Path) -> Result<Built<Run>> {
        if let Some(refusal) = self.allowance.refusal() {
            return Ok(Err(BuildFailure::OutOfTime(refusal)));
        }
        let readable = [self.reference.libraries.path()];
        let limits = &self.sandbox.kit.rubric.limits.build;
        let run =
            self.sandbox.confinement.compile(compiler, arguments, folder, &readable, limits)?;
        self.allowance.spend(run.cpu);
        Ok(Ok(run))
    }
}

impl Host for Confined<'_> {
    fn stand_ins(&self) -> StandIns {
        StandIns::Solutions
    }

    fn threads(&self) -> usize {
        process::cores().min(MOST_THREADS)
    }

    fn run_check(&self, check: &Check<'_>, programs: &CheckPrograms) -> Result<Outcome> {
        if let Some(refusal) = self.allowance.refusal() {
            return Ok(Failure::new(refusal).into());
        }
        let name = &check.entry.test;
        let with_seed = |seed: Option<u64>| {
            let test = Test::new(name, seed);
            match check.entry.slower {
                Some(slower) => self.race(&test, slower, programs),
                None => self.run_one(&test, programs, &self.sandbox.kit.rubric.limits.check),
            }
        };
        if check.suite == Suite::Public {
            let outcome = self.sandbox.both_seeds(name, with_seed)?;
            Ok(self.secret_unless_confined(outcome))
        } else {
            let outcome = with_seed(Some(self.sandbox.seed(name)))?;
            Ok(outcome.in_secret())
        }
    }

    fn run_batch(
        &self,
        checks: &[Check<'_>],
        programs: &CheckPrograms,
        limits: &Limits,
    ) -> Result<Vec<Outcome>> {
        let mut public_tests = Vec::new();
        let mut secret_tests = Vec::new();
        for check in checks {
            let name = &check.entry.test;
            public_tests.push(Test::new(name, None));
            secret_tests.push(Test::new(name, Some(self.sandbox.seed(name))));
        }
        if checks.iter().any(|check| check.suite != Suite::Public) {
            let secret_passes = self.leading_passes(&secret_tests, programs, limits)?;
            return Ok(secret_passes.into_iter().map(Outcome::in_secret).collect());
        }

        // A public check must pass on both seeds. Only the first process may be quoted.
        let mut public_passes = self.leading_passes(&public_tests, programs, limits)?;
        secret_tests.truncate(public_passes.len());
        let secret_passes = self.leading_passes(&secret_tests, programs, limits)?;
        public_passes.truncate(secret_passes.len());
        Ok(public_passes.into_iter().map(|pass| self.secret_unless_confined(pass)).collect())
    }
}

impl Confined<'_> {
    fn leading_passes(
        &self,
        tests: &[Test],
        programs: &CheckPrograms,
        limits: &Limits,
    ) -> Result<Vec<Outcome>> {
        if tests.is_empty() || self.allowance.refusal().is_some() {
            return Ok(Vec::new());
        }
        Ok(self.run(tests, programs, limits)?.leading_passes)
    }

    fn run_one(&self, test: &Test, programs: &CheckPrograms, limits: &Limits) -> Result<Outcome> {
        Ok(self.run(slice::from_ref(test), programs, limits)?.outcome)
    }

    /// Runs `tests` in one confined process.
    fn run(&self, tests: &[Test], programs: &CheckPrograms, limits: &Limits) -> Result<TestRun> {
        let CheckPrograms { test_program, folder, .. } = programs;
        let scratch = self.sandbox.scratch()?;
        let command = self.sandbox.confinement.command(
            Stage::Run,
            test_program,
            scratch.path(),
            &[test_program, folder],
            limits,
        )?;
        let run = marking::run_tests(command, tests, folder, scratch.path(), limits)?;
        self.allowance.spend(run.outcome.cpu);
        Ok(run)
    }

    /// Even a public run is secret on a machine where the code could have read a secret.
    fn secret_unless_confined(&self, outcome: Outcome) -> Outcome {
        if self.sandbox.confinement.active.hides_secrets() { outcome } else { outcome.in_secret() }
    }

    /// Races `programs` against the reference. Its time from [`Reference::new`] serves for
    /// the first round, so it is run again only for a student who loses that.
    fn race(&self, test: &Test, slower: f64, programs: &CheckPrograms) -> Result<Outcome> {
        let limits = &self.sandbox.kit.rubric.limits.check;
        let runs = || self.reference.runs.lock().expect("no holder panics");
        let Some(reference) = runs().get(test).cloned() else {
            // There is no such time yet, so this is the reference itself.
            let outcome = self.run_one(test, programs, limits)?;
            let run = ReferenceRun { programs: programs.clone(), outcome: outcome.clone() };
            runs().insert(test.clone(), run);
            return Ok(outcome);
        };

        let is_first_round = Cell::new(true);
        let run_reference = |limits: &Limits| {
            if is_first_round.replace(false) {
                return Ok(reference.outcome.clone());
            }
            self.run_one(test, &reference.programs, limits)
        };
        marking::race(slower, limits, run_reference, |limits| self.run_one(test, programs, limits))
    }
}
