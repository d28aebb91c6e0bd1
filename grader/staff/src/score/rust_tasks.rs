//! Scoring Rust: the students' own scorer, confined, on the secret seed too, and
//! with the reference's solutions as the stand-ins.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::sync::{Mutex, OnceLock};

use anyhow::{Result, bail};
use grader::cargo::Dependencies;
use grader::evidence::{self, Outcome, Trial};
use grader::files::{self, Files};
use grader::originals::Originals;
use grader::process::{self, Limits, Run};
use grader::report::Report;
use grader::rubric::{Item, PUBLIC};
use grader::score::{self, Host, MEMORY, Programs, StandIns, Workshop};
use grader::{platform, progress, render};
use tempfile::TempDir;
use walkdir::WalkDir;

use super::confine::Stage;
use super::sandbox::{Allowance, Sandbox};

/// The reference solution, built and proved on this machine.
pub struct Reference {
    originals: Originals,
    /// Their files are in `readable`.
    dependencies: Dependencies,
    readable: TempDir,
    products: TempDir,
    linking: TempDir,
    /// For each check that is a race: the reference's programs, and how they did.
    records: Mutex<BTreeMap<String, (Programs, Outcome)>>,
}

impl Reference {
    /// Fails unless the reference passes every check, so that no student pays
    /// for a fault of the machine or a slip in the rubric.
    pub fn new(sandbox: &Sandbox<'_>) -> Result<Self> {
        let readable = sandbox.scratch()?;
        platform::set_mode(readable.path(), 0o755)?;
        let dependencies = Dependencies::build(sandbox.kit, readable.path())?;
        for (_, file) in &dependencies.libraries {
            platform::set_mode(file, 0o644)?;
        }
        let (originals, products, linking) =
            (Originals::of(sandbox.kit)?, sandbox.scratch()?, sandbox.scratch()?);
        let this = Self {
            originals,
            dependencies,
            readable,
            products,
            linking,
            records: Mutex::default(),
        };

        let prove = || this.score_in(this.products.path(), sandbox, &sandbox.kit.lab_files()?);
        let report = progress::during("Checking the reference", prove)?;
        let mut tasks = report.tasks.iter().filter(|task| task.id != grader::rubric::STYLE);
        if tasks.any(|task| task.failures().next().is_some()) {
            let report = render::plain(&render::full(&report));
            bail!("the reference fails here, so nothing was graded:\n{report}");
        }
        Ok(this)
    }

    /// The marks for the lab files `sent`.
    pub fn score(&self, sandbox: &Sandbox<'_>, sent: &Files) -> Result<Report> {
        // Each student starts from what the compiler learnt of the kit's own code
        // with the reference, and leaves nothing for the next.
        let products = sandbox.scratch()?;
        for entry in WalkDir::new(self.products.path().join(MEMORY)) {
            let entry = entry?;
            let copy = products.path().join(entry.path().strip_prefix(&self.products)?);
            match entry.metadata()? {
                about if about.is_dir() => fs::create_dir(copy)?,
                // An empty file is a lock, which must not be shared.
                about if about.len() == 0 => fs::write(copy, "")?,
                _ => files::share(entry.path(), &copy)?,
            }
        }
        self.score_in(products.path(), sandbox, sent)
    }

    fn score_in(&self, products: &Path, sandbox: &Sandbox<'_>, sent: &Files) -> Result<Report> {
        platform::set_mode(products, 0o711)?;
        let host = Confined { sandbox, reference: self, allowance: sandbox.allowance() };
        let Dependencies { libraries, flags, .. } = &self.dependencies;
        let workshop = Workshop::new(sandbox.kit, &host, libraries, products, self.linking.path());
        score::score(&workshop.with_flags(flags), &self.originals, sent, "")
    }
}

/// The staff's machine, for the time of one submission.
struct Confined<'a> {
    sandbox: &'a Sandbox<'a>,
    reference: &'a Reference,
    allowance: Allowance,
}

impl Confined<'_> {
    fn run(
        &self,
        test: &str,
        programs: &Programs,
        seed: Option<u64>,
        limits: &Limits,
    ) -> Result<Outcome> {
        let (Programs { suite, folder }, scratch) = (programs, self.sandbox.scratch()?);
        let command = self.sandbox.confinement.command(
            Stage::Run,
            suite,
            scratch.path(),
            &[suite, folder],
            limits,
        )?;
        let trial = Trial { test, programs: folder, scratch: scratch.path(), seed, limits };
        trial.run(command).inspect(|outcome| self.allowance.spend(outcome.cpu))
    }

    /// The reference is always the first to run, and sets the record. That serves
    /// for a first round; only a student who loses it is raced afresh.
    fn race(
        &self,
        test: &str,
        slower: f64,
        programs: &Programs,
        seed: Option<u64>,
    ) -> Result<Outcome> {
        let limits = &self.sandbox.kit.rubric.limits.check;
        let records = || self.reference.records.lock().expect("no holder panics");
        let Some((reference, record)) = records().get(test).cloned() else {
            let record = self.run(test, programs, seed, limits)?;
            records().insert(test.into(), (programs.clone(), record.clone()));
            return Ok(record);
        };
        let begun = OnceLock::new();
        let yardstick = |limits: &Limits| match begun.set(()) {
            Ok(()) => Ok(record.clone()),
            Err(()) => self.run(test, &reference, seed, limits),
        };
        evidence::race(slower, limits, yardstick, |limits| self.run(test, programs, seed, limits))
    }
}

impl Host for Confined<'_> {
    fn stand_ins(&self) -> StandIns {
        StandIns::Solutions
    }

    /// More compilers than two might not fit in Gradescope's memory.
    fn threads(&self) -> usize {
        process::cores().min(2)
    }

    fn scratch(&self) -> Result<TempDir> {
        self.sandbox.scratch()
    }

    fn compile(&self, compiler: &Path, arguments: &[String], scratch: &Path) -> Result<Run> {
        self.allowance.ensure_some_is_left()?;
        let (readable, limits) =
            (self.reference.readable.path(), &self.sandbox.kit.rubric.limits.build);
        let run =
            self.sandbox.confinement.compile(compiler, arguments, scratch, &[readable], limits);
        run.inspect(|run| self.allowance.spend(run.cpu))
    }

    fn check(&self, item: &Item<'_>, programs: &Programs) -> Result<Outcome> {
        self.allowance.ensure_some_is_left()?;
        let (sandbox, test) = (self.sandbox, &item.check.test);
        let attempt = |seed: Option<u64>| match item.check.slower {
            Some(slower) => self.race(test, slower, programs, seed),
            None => self.run(test, programs, seed, &sandbox.kit.rubric.limits.check),
        };
        if item.suite != PUBLIC {
            return Ok(attempt(Some(sandbox.seed(test)))?.in_secret());
        }
        let outcome = sandbox.both_seeds(test, attempt)?;
        Ok(if sandbox.confinement.active.hides_secrets() { outcome } else { outcome.in_secret() })
    }
}
