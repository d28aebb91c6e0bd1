//! Scoring Rust: the students' own scorer, confined, on the secret seed too, and
//! with the reference's solutions as the stand-ins.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Mutex;

use anyhow::{Result, bail};
use grader::assignment::{Check, Originals, STYLE, Selection, Suite};
use grader::build::{
    BuildFailure, BuildFolder, BuildHost, Builder, Built, CheckPrograms, Dependencies, KitBuild,
};
use grader::feedback;
use grader::files::Files;
use grader::marking::{self, Failure, Host, Outcome, Report, StandIns, Test, TestRun};
use grader::process::{self, Limits, Run, set_mode};
use grader::submission::Submission;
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
    _shared: TempDir,
    /// What was built from the reference's own lab files.
    cache: TempDir,
    /// For each check that is a race: the reference's programs, and how they did.
    records: Mutex<BTreeMap<String, (CheckPrograms, Outcome)>>,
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
        let shared = sandbox.scratch()?;
        let reference = Self {
            originals: Originals::of(sandbox.kit)?,
            kit_build: KitBuild::new(sandbox.kit, dependencies, shared.path()),
            libraries,
            _shared: shared,
            cache: sandbox.scratch()?,
            records: Mutex::default(),
        };

        let report = process::with_progress("Checking the reference", || {
            reference.score_in(reference.cache.path(), sandbox, &sandbox.kit.lab_files()?)
        })?;
        let mut tasks = report.tasks.iter().filter(|task| task.id != STYLE);
        if tasks.any(|task| task.failures().next().is_some()) {
            let report = feedback::plain(&feedback::full(&report));
            bail!("the reference fails here, so nothing was graded:\n{report}");
        }
        Ok(reference)
    }

    /// The marks for the lab files `sent`.
    pub fn score(&self, sandbox: &Sandbox<'_>, sent: &Files) -> Result<Report> {
        self.score_in(sandbox.scratch()?.path(), sandbox, sent)
    }

    /// The same, keeping what is built in `cache`.
    fn score_in(&self, cache: &Path, sandbox: &Sandbox<'_>, sent: &Files) -> Result<Report> {
        // The unprivileged user must be able to reach the programs.
        set_mode(cache, 0o711)?;
        let submission = Submission::new(&self.originals, sent);
        let host = Confined { sandbox, reference: self, allowance: sandbox.allowance() };
        let builder = Builder::new(&self.kit_build, &host, cache);
        let marking = marking::mark(&submission, &builder, &host, &Selection::All)?;
        Ok(feedback::advise(marking, &sandbox.kit.rubric, &submission, &Selection::All))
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
        let limits = &self.sandbox.kit.rubric.limits.check;
        let with_seed = |seed: Option<u64>| match check.entry.slower {
            Some(slower) => self.race(name, slower, programs, seed),
            None => Ok(self.run(&[Test::new(name, seed)], programs, limits)?.outcome),
        };
        if check.suite != Suite::Public {
            return Ok(with_seed(Some(self.sandbox.seed(name)))?.in_secret());
        }
        Ok(self.as_quotable(self.sandbox.both_seeds(name, with_seed)?))
    }

    fn run_batch(
        &self,
        checks: &[Check<'_>],
        programs: &CheckPrograms,
        limits: &Limits,
    ) -> Result<Vec<Outcome>> {
        if self.allowance.refusal().is_some() {
            return Ok(Vec::new());
        }
        let mut tests = Vec::new();
        for check in checks {
            tests.push(Test::new(&check.entry.test, Some(self.sandbox.seed(&check.entry.test))));
        }
        let passes = self.run(&tests, programs, limits)?.passes;
        if passes.is_empty() || checks[0].suite != Suite::Public {
            return Ok(passes.into_iter().map(Outcome::in_secret).collect());
        }

        // A public check must pass on the public seed too, in a process that has no secret.
        let passed = &checks[..passes.len()];
        let tests: Vec<Test<'_>> =
            passed.iter().map(|check| Test::new(&check.entry.test, None)).collect();
        let passes = self.run(&tests, programs, limits)?.passes;
        Ok(passes.into_iter().map(|outcome| self.as_quotable(outcome)).collect())
    }
}

impl Confined<'_> {
    /// Runs `tests` in one confined process.
    fn run(
        &self,
        tests: &[Test<'_>],
        programs: &CheckPrograms,
        limits: &Limits,
    ) -> Result<TestRun> {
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

    /// The `outcome` of a public run. It is secret too if the code could have read a secret.
    fn as_quotable(&self, outcome: Outcome) -> Outcome {
        if self.sandbox.confinement.active.hides_secrets() { outcome } else { outcome.in_secret() }
    }

    /// The reference is always the first to run, and sets the record. That serves
    /// for a first round; only a student who loses it is raced afresh.
    fn race(
        &self,
        name: &str,
        slower: f64,
        programs: &CheckPrograms,
        seed: Option<u64>,
    ) -> Result<Outcome> {
        let limits = &self.sandbox.kit.rubric.limits.check;
        let run = |programs: &CheckPrograms, limits: &Limits| -> Result<Outcome> {
            Ok(self.run(&[Test::new(name, seed)], programs, limits)?.outcome)
        };
        let records = || self.reference.records.lock().expect("no holder panics");
        let Some((reference, record)) = records().get(name).cloned() else {
            let record = run(programs, limits)?;
            records().insert(name.into(), (programs.clone(), record.clone()));
            return Ok(record);
        };
        let unused_record = Cell::new(Some(record));
        let run_reference = |limits: &Limits| match unused_record.take() {
            Some(record) => Ok(record),
            None => run(&reference, limits),
        };
        marking::race(slower, limits, run_reference, |limits| run(programs, limits))
    }
}
