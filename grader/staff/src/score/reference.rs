//! The reference solution, as the yardstick and as a stand-in for broken files.

use std::collections::BTreeMap;

use anyhow::{Result, bail};
use grader::evidence::{self, Outcome, Trial};
use grader::failure::{Failure, blame};
use grader::files::Files;
use grader::kit::CRATES;
use grader::process::Limits;
use grader::render;
use grader::report::Report;
use grader::rubric::{Item, PUBLIC};

use super::confine::Stage;
use super::sandbox::Sandbox;
use super::toolchain::{Build, Toolchain};

/// The reference solution, built and proved on this machine.
pub struct Reference {
    /// What it was built with, and what submissions are.
    pub toolchain: Toolchain,
    files: Files,
    build: Build,
}

/// The files of a submission that cannot be used, each with the reason.
pub type Broken<'r> = BTreeMap<&'r str, Failure>;

impl Reference {
    /// Fails unless the reference passes every check, so that no student pays
    /// for a fault of the machine or a slip in the rubric.
    pub fn new(sandbox: &Sandbox<'_>) -> Result<Self> {
        let (toolchain, files) = (Toolchain::new(sandbox)?, sandbox.kit.lab_files()?);
        let this = Self { build: toolchain.build(sandbox, &files)?, toolchain, files };
        let run = |item| Ok((item, this.run(sandbox, &this.build, &item)?));
        let outcomes: Vec<_> = sandbox.kit.rubric.items().map(run).collect::<Result<_>>()?;
        let report = Report::new(&sandbox.kit.rubric, &outcomes, &this.files);
        if outcomes.iter().any(|(_, outcome)| outcome.failure.is_some()) {
            bail!(
                "the reference fails here, so nothing was graded:\n{}",
                render::plain(&render::full(&report))
            );
        }
        Ok(this)
    }

    /// Runs one check of `build`, confined.
    pub fn run(&self, sandbox: &Sandbox<'_>, build: &Build, item: &Item<'_>) -> Result<Outcome> {
        let test = &item.check.test;
        let once = |build: &Build, seed: Option<u64>, limits: &Limits| {
            let (suite, scratch) =
                (self.toolchain.suite(sandbox, build, item.suite)?, sandbox.scratch()?);
            let [encode, decode] = CRATES.map(|name| build.program(name));
            let command = sandbox.confinement.command(
                Stage::Run,
                &suite,
                scratch.path(),
                &[&suite, &encode, &decode],
                limits,
            )?;
            Trial { test, programs: build.folder(), scratch: scratch.path(), seed, limits }
                .run(command)
        };
        let limits = &sandbox.kit.rubric.limits.check;
        let attempt = |seed: Option<u64>| match item.check.slower {
            Some(slower) => evidence::race(
                slower,
                limits,
                |at| once(&self.build, seed, at),
                |at| once(build, seed, at),
            ),
            None => once(build, seed, limits),
        };
        match item.suite {
            PUBLIC => sandbox.both_seeds(test, attempt),
            _ => Ok(attempt(Some(sandbox.seed(test)))?.in_secret()),
        }
    }

    /// `sent`, with the reference's version of each file that `is_replaced`.
    pub fn mixed(&self, sent: &Files, is_replaced: impl Fn(&str) -> bool) -> Files {
        let standing_in = self.files.iter().filter(|(file, _)| is_replaced(file));
        sent.iter().chain(standing_in).map(|(path, file)| (path.clone(), file.clone())).collect()
    }

    /// Starts from the reference, and takes in each file that then compiles.
    pub fn find_broken<'r>(&self, sandbox: &'r Sandbox<'_>, sent: &Files) -> Result<Broken<'r>> {
        let mut broken = Broken::new();
        for name in CRATES {
            let compile = |files: &Files| blame(self.toolchain.compile(sandbox, name, files, None));
            // This build holds nothing of the reference, so its error may be quoted.
            let Err(own_error) = compile(sent)? else { continue };
            let mut out: Vec<&str> =
                sandbox.kit.rubric.files().into_iter().filter(|f| f.starts_with(name)).collect();
            let mut errors = Broken::new();
            // One file may need another, so go round until nothing changes.
            loop {
                let before = out.len();
                for file in out.clone().into_iter().filter(|file| sent.contains_key(*file)) {
                    match compile(&self.mixed(sent, |other| other != file && out.contains(&other)))?
                    {
                        Ok(()) => out.retain(|other| *other != file),
                        Err(error) => drop(errors.insert(file, error)),
                    }
                }
                if out.len() == before {
                    break;
                }
            }
            for &file in &out {
                let is_about_it =
                    own_error.details.at.as_ref().is_some_and(|at| at.starts_with(file));
                let failure = match errors.remove(file) {
                    Some(_) if is_about_it || out.len() == 1 => own_error.clone(),
                    Some(error) => {
                        let problem = format!("{file} does not compile. `make check` shows why.");
                        Failure { problem, secret: true, ..error }
                    }
                    None => Failure::of_build(format!("{file} was not handed in.")),
                };
                broken.insert(file, failure);
            }
        }
        Ok(broken)
    }
}
