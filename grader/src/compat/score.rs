//! See [`crate::build`] and [`crate::marking`].

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;
use tempfile::TempDir;

use super::as_error;
use super::failure::blame;
use super::originals::Originals;
use super::rubric::{self, Item};
use crate::assignment::paths::CRATES;
use crate::assignment::{Check, Kit, Selection};
use crate::build::{
    BuildFailure, BuildFolder, BuildHost, Builder, Built, CheckPrograms, Dependencies, KitBuild,
};
use crate::files::Files;
pub use crate::marking::StandIns;
use crate::marking::{self, Outcome, Report};
use crate::process::{Limits, Run};
use crate::submission::Submission;

/// A folder among a workshop's products. It is empty, but callers expect it.
pub const MEMORY: &str = "incremental";

/// See [`marking::Host`].
pub trait Host: Sync {
    /// What stands in here.
    fn stand_ins(&self) -> StandIns;
    /// How many things to build or run at once.
    fn threads(&self) -> usize;
    /// A new private folder.
    fn scratch(&self) -> Result<TempDir>;
    /// Runs a compiler on the student code in `scratch`.
    fn compile(&self, compiler: &Path, arguments: &[String], scratch: &Path) -> Result<Run>;
    /// Runs one check.
    fn check(&self, item: &Item<'_>, programs: &Programs) -> Result<Outcome>;
}

/// See [`CheckPrograms`].
#[derive(Clone)]
pub struct Programs {
    /// The test program.
    pub suite: PathBuf,
    /// The folder of `encode` and `decode`, if the check may run them.
    pub folder: PathBuf,
}

/// See [`Builder`].
pub struct Workshop<'a> {
    /// Whose checks and programs are linked.
    pub kit: &'a Kit,
    /// What runs the compiler.
    pub host: &'a dyn Host,
    kit_build: KitBuild<'a>,
    folder: &'a Path,
}

/// A released host as today's.
struct CurrentHost<'a>(&'a dyn Host);

impl BuildHost for CurrentHost<'_> {
    fn build_folder(&self, _job: &str) -> Result<BuildFolder> {
        Ok(BuildFolder::Fresh(self.0.scratch()?))
    }

    fn compile(&self, compiler: &Path, arguments: &[String], folder: &Path) -> Result<Built<Run>> {
        let run = blame(self.0.compile(compiler, arguments, folder))?;
        Ok(run.map_err(|refusal| BuildFailure::OutOfTime(refusal.problem)))
    }
}

impl marking::Host for CurrentHost<'_> {
    fn stand_ins(&self) -> StandIns {
        self.0.stand_ins()
    }

    fn threads(&self) -> usize {
        self.0.threads()
    }

    fn run_check(&self, check: &Check<'_>, programs: &CheckPrograms) -> Result<Outcome> {
        let programs =
            Programs { suite: programs.test_program.clone(), folder: programs.folder.clone() };
        Ok(blame(self.0.check(&Item::of(*check), &programs))?.unwrap_or_else(Outcome::from))
    }

    /// A released host runs each check alone.
    fn run_batch(&self, _: &[Check<'_>], _: &CheckPrograms, _: &Limits) -> Result<Vec<Outcome>> {
        Ok(Vec::new())
    }
}

impl<'a> Workshop<'a> {
    /// Builds against `libraries`, and keeps the products in `folder`. Workshops may share `linking`.
    pub fn new(
        kit: &'a Kit,
        host: &'a dyn Host,
        libraries: &'a [(String, PathBuf)],
        folder: &'a Path,
        linking: &'a Path,
    ) -> Self {
        // If this fails, so will the first build, which can say why.
        let _ = fs::create_dir(folder.join(MEMORY));
        let dependencies = Dependencies { libraries: libraries.into(), flags: Vec::new() };
        Self { kit, host, kit_build: KitBuild::new(kit, dependencies, linking), folder }
    }

    fn build<T>(&self, job: impl FnOnce(&Builder<'_>) -> Result<Built<T>>) -> Result<T> {
        as_error(job(&Builder::new(&self.kit_build, &CurrentHost(self.host), self.folder))?)
    }

    /// Runs `compiler` on the library `name` of `sources`, and gives the product with what it said.
    pub fn compile(
        &self,
        name: &str,
        sources: &Files,
        compiler: &Path,
        more: &[&str],
    ) -> Result<(PathBuf, String)> {
        let product = self.build(|builder| builder.compile(name, sources, compiler, more))?;
        let said = Builder::output_in(&product)?;
        Ok((product, said))
    }

    /// The library `name` of `sources`.
    pub fn library(&self, name: &str, sources: &Files) -> Result<PathBuf> {
        self.build(|builder| builder.library(name, sources))
    }

    /// The program or test program `name`, linked with the libraries of `sources`.
    pub fn link(&self, name: &str, sources: &Files) -> Result<PathBuf> {
        if CRATES.contains(&name) {
            self.build(|builder| builder.program(name, sources))
        } else {
            self.build(|builder| builder.test_program(rubric::suite(name), sources))
        }
    }

    /// The test program `suite` of `sources`, with the programs `names` beside it.
    pub fn programs(&self, suite: &str, names: &[&str], sources: &Files) -> Result<Programs> {
        let built = self.build(|it| it.check_programs(rubric::suite(suite), names, sources))?;
        Ok(Programs { suite: built.test_program, folder: built.folder })
    }
}

/// The marks of the lab files `sent`, for the tasks whose ids begin with `only`.
pub fn score(
    workshop: &Workshop<'_>,
    originals: &Originals,
    sent: &Files,
    only: &str,
) -> Result<Report> {
    let selection = Selection::new(Some(only).filter(|only| !only.is_empty()));
    let originals = originals.current();
    let submission = Submission::new(&originals, sent);
    let host = CurrentHost(workshop.host);
    let builder = Builder::new(&workshop.kit_build, &host, workshop.folder);
    let marking = marking::mark(&submission, &builder, &host, &selection)?;
    crate::feedback::advise(marking, &submission, &builder, &selection)
}
