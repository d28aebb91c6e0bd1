//! From a student's folder to two programs that can be started.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use anyhow::{Result, bail};
use grader::failure::{Details, Failure, blame, excerpt};
use grader::files::{self, Files};
use grader::kit::CRATES;
use grader::process::{self, Run};

use super::recipes::{self, Start};
use super::{DATA, needs_software};
use crate::intake::file_names::{depth, split};
use crate::intake::programs::roles;
use crate::score::confine::Stage;
use crate::score::sandbox::Sandbox;

/// A student's folder, after its build.
pub struct Built {
    /// All that it holds, but for the data files.
    pub files: Files,
    /// How to start `encode` and `decode`, or why that one cannot be.
    pub starts: BTreeMap<&'static str, Result<Start, Failure>>,
}

/// Builds each program by its Makefile, or failing that from its sources.
pub fn build(sandbox: &Sandbox<'_>, sent: &Files) -> Result<Built> {
    let scratch = sandbox.scratch()?;
    let builder = Builder { sandbox, top: scratch.path(), sent };
    let mut sent = sent.clone();
    // The kernel does not accept CRLF.
    for script in sent.values_mut().filter(|contents| contents.starts_with(b"#!")) {
        *script = str::from_utf8(script).map_or(script.clone(), |t| t.replace("\r\n", "\n").into());
    }
    files::write_all(builder.top, &sent)?;

    // Always afresh, since what was handed in may be for another system.
    let made =
        sent.contains_key("Makefile").then(|| builder.make("", "--always-make")).transpose()?;
    let mut starts = BTreeMap::new();
    for name in CRATES {
        starts.insert(name, blame(builder.program(name, made.as_ref()))?);
    }
    Ok(Built { files: builder.files()?, starts })
}

struct Builder<'a> {
    sandbox: &'a Sandbox<'a>,
    top: &'a Path,
    sent: &'a Files,
}

impl Builder<'_> {
    /// Builds the program `name`, unless the run of make that has `made` everything did.
    fn program(&self, name: &str, made: Option<&Run>) -> Result<Start> {
        let own = self.sent.keys().filter_map(|path| path.strip_suffix("Makefile"));
        let own = own.filter(|at| at.ends_with('/') && roles::is_in_own_folder(at, name));
        let own = own.min_by_key(|folder| depth(folder));
        let mut runs = Vec::new();
        // The default goal may build only one of the two.
        let more = [made.map(|_| ("", name)), own.map(|folder| (folder, "--always-make"))];
        for (folder, goal) in more.into_iter().flatten() {
            if self.finished(name)?.is_none() {
                runs.push(self.make(folder, goal)?);
            }
        }
        let runs = Vec::from_iter(made.into_iter().chain(&runs));
        let finished = self.finished(name)?;
        let source = roles::main_sources(self.sent, name).first().copied();
        let is_stale = |path: &String| {
            runs.is_empty() && source.is_some() && !self.sent[path].starts_with(b"#!")
        };
        if let Some(path) =
            finished.clone().filter(|path| !self.sent.contains_key(path) || !is_stale(path))
        {
            return Ok(Start::of_program(path));
        }
        runs.iter().try_for_each(|run| needs_software(run))?;

        let mut failed = None;
        for recipe in source.map(|source| recipes::of(source, self.sent)).unwrap_or_default() {
            let Some((compiler, arguments)) = recipe.command.split_first() else {
                return Ok(recipe.start);
            };
            let run = self.run(compiler, arguments, "")?;
            if run.succeeded() {
                return Ok(recipe.start);
            }
            needs_software(&run)?;
            failed.get_or_insert(run);
        }
        if let Some(path) = finished {
            return Ok(Start::of_program(path));
        }
        let (problem, run) = match (source, runs.first()) {
            (Some(source), None) => (format!("{source} does not compile."), failed.as_ref()),
            (None, None) => (format!("There is no program {name}, and no source of it."), None),
            (_, Some(_)) => {
                let run = runs.iter().find(|run| !run.succeeded()).or(runs.first());
                (format!("There is no program {name}: make did not build it."), run.copied())
            }
        };
        let details =
            Details { printed: run.and_then(|run| excerpt(&run.output, 20)), ..Details::default() };
        let limits = &self.sandbox.kit.rubric.limits.build;
        let stopped = run.and_then(|run| Failure::of_ending(run, limits));
        let stopped =
            stopped.map(|why| format!("The build of {name} was stopped. {}", why.problem));
        bail!(Failure { details, ..Failure::of_build(stopped.unwrap_or(problem)) })
    }

    /// The program of that `name`, or else the only one that has appeared in its own folder.
    fn finished(&self, name: &str) -> Result<Option<String>> {
        let files = self.files()?;
        let new = files.iter().filter(|(path, contents)| {
            let is_new = self.sent.get(*path) != Some(contents) && !contents.starts_with(b"#!");
            is_new && roles::is_in_own_folder(path, name) && roles::is_runnable(contents)
        });
        let only = <[_; 1]>::try_from(Vec::from_iter(new)).ok().map(|[(path, _)]| path.as_str());
        Ok(roles::ready_made(&files, name).or(only).map(String::from))
    }

    fn make(&self, folder: &str, goal: &str) -> Result<Run> {
        self.run("make", &["--keep-going".into(), goal.into()], folder)
    }

    fn run(&self, program: &str, arguments: &[String], folder: &str) -> Result<Run> {
        let Sandbox { confinement, kit, .. } = self.sandbox;
        let limits = &kit.rubric.limits.build;
        let mut command = confinement.command(Stage::Build, program, self.top, &[], limits)?;
        command.args(arguments).current_dir(self.top.join(folder));
        process::run(command, &[], limits, Some(self.top))
    }

    /// What the folder holds now, as far as it fits the limit. A link counts only within it.
    fn files(&self) -> Result<Files> {
        let top = self.top.canonicalize()?;
        let mut room = self.sandbox.kit.rubric.limits.build.disk_mb << 20;
        let read = |entry: walkdir::DirEntry| {
            let real = entry.path().canonicalize().ok().filter(|real| real.starts_with(&top))?;
            let names = entry.path().strip_prefix(&top).ok()?.iter().map(|n| n.to_string_lossy());
            let path = Vec::from_iter(names).join("/");
            let about = real
                .metadata()
                .ok()
                .filter(|it| it.is_file() && !DATA.contains(&split(&path).1))?;
            room = room.checked_sub(about.len()).filter(|&left| left > 0)?;
            Some((path, fs::read(real).ok()?))
        };
        Ok(walkdir::WalkDir::new(&top).into_iter().flatten().filter_map(read).collect())
    }
}
