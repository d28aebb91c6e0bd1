//! Building the sources of one submission, and never the same sources twice.

use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

use super::cache::Cache;
use super::diagnostic::{Diagnostic, diagnostics, error_messages, first_error};
use super::failure::{BuildFailure, Built};
use super::folder::BuildFolder;
use super::kit_build::{DEBUG_CHECKS, KitBuild};
use super::toolchain::{self, library_arguments, tool};
use crate::assignment::paths::{self, CRATES};
use crate::assignment::{Kit, Suite};
use crate::files::{self, Files};
use crate::process::{Run, set_mode};

/// The file of a cache entry that holds what the tool printed.
const OUTPUT: &str = "output.txt";

/// Student code, which may run as another user, cannot read such a file.
const PRIVATE: u32 = 0o600;

/// The warnings are forced, so that an `allow` in the file hides nothing.
pub(crate) const CLIPPY_FLAGS: [&str; 3] =
    ["--emit=metadata", "--force-warn=clippy::all", "--force-warn=unused"];

/// How a machine compiles a student's source.
pub trait BuildHost: Sync {
    /// A folder for one compilation, of the kind that `job` names.
    fn build_folder(&self, job: &str) -> Result<BuildFolder>;
    /// Runs `compiler` in that `folder`. It may refuse, if the submission's time is up.
    fn compile(&self, compiler: &Path, arguments: &[String], folder: &Path) -> Result<Built<Run>>;
}

/// What one check runs.
#[derive(Clone)]
#[non_exhaustive]
pub struct CheckPrograms {
    /// The program that has the checks of its suite.
    pub test_program: PathBuf,
    /// A folder with `encode` and `decode`, as far as the check may run them.
    pub folder: PathBuf,
}

/// Builds for one student. `sources` are always those of both crates, by their paths in the kit.
pub struct Builder<'a> {
    shared: &'a KitBuild<'a>,
    host: &'a dyn BuildHost,
    cache: Cache,
}

impl<'a> Builder<'a> {
    /// Keeps what it builds in `folder`.
    pub fn new(shared: &'a KitBuild<'a>, host: &'a dyn BuildHost, folder: &Path) -> Self {
        Self { shared, host, cache: Cache::new(folder) }
    }

    /// The kit that it builds for.
    pub fn kit(&self) -> &'a Kit {
        self.shared.kit
    }

    /// The checks of `suite`, and the programs `names` for them to run.
    pub fn check_programs(
        &self,
        suite: Suite,
        names: &[&str],
        sources: &Files,
    ) -> Result<Built<CheckPrograms>> {
        let test_program = match self.test_program(suite, sources)? {
            Ok(program) => program,
            Err(failure) => return Ok(Err(failure)),
        };
        let mut programs = Vec::new();
        for name in names {
            match self.program(name, sources)? {
                Ok(program) => programs.push(program),
                Err(failure) => return Ok(Err(failure)),
            }
        }
        let folder = self.cache.sure_entry(&programs, |folder| {
            for program in &programs {
                files::share(program, &folder.join(program.file_name().unwrap_or_default()))?;
            }
            Ok(())
        })?;
        Ok(Ok(CheckPrograms { test_program, folder }))
    }

    /// The program that has the checks of `suite`.
    pub(crate) fn test_program(&self, suite: Suite, sources: &Files) -> Result<Built<PathBuf>> {
        self.linked(suite.name(), &CRATES, sources, |libraries, program| {
            self.shared.link_checks(suite, libraries, program)
        })
    }

    /// The program `encode` or `decode`.
    pub(crate) fn program(&self, name: &str, sources: &Files) -> Result<Built<PathBuf>> {
        self.linked(name, &[name], sources, |libraries, program| {
            self.shared.link_program(name, libraries, program)
        })
    }

    /// The program `name`, which `link` makes from the libraries of these `crates`.
    fn linked(
        &self,
        name: &str,
        crates: &[&str],
        sources: &Files,
        link: impl FnOnce(&[(String, PathBuf)], &Path) -> Result<Run>,
    ) -> Result<Built<PathBuf>> {
        let mut libraries = Vec::new();
        for &crate_name in crates {
            match self.library(crate_name, sources)? {
                Ok(library) => libraries.push((crate_name.to_owned(), library)),
                Err(failure) => return Ok(Err(failure)),
            }
        }
        let file = format!("{name}{EXE_SUFFIX}");
        let entry = self.cache.entry((name, &libraries), |entry| {
            let run = link(&libraries, &entry.join(&file))?;
            self.keep_output(&run, entry)
        })?;
        product(entry, &file)
    }

    /// The library of the crate `name`.
    pub(crate) fn library(&self, name: &str, sources: &Files) -> Result<Built<PathBuf>> {
        // `decode` is optimised if a check times its `walk` against the reference's.
        // `encode` never is: that would hide the stack overflow of a recursive `drop`.
        let is_timed = self.kit().rubric.checks().any(|check| check.entry.slower.is_some());
        let level = if is_timed && name == "decode" { "-Copt-level=2" } else { "-Copt-level=0" };
        let mut flags = vec![level, "-Ccodegen-units=2", "-Cembed-bitcode=no"];
        flags.extend(DEBUG_CHECKS);
        product(self.compile(name, sources, &tool("rustc"), &flags)?, &library_file(name))
    }

    /// What the compiler warns of in the crate `name`, if that compiles.
    pub(crate) fn warnings(&self, name: &str, sources: &Files) -> Result<Vec<Diagnostic>> {
        let Ok(library) = self.library(name, sources)? else { return Ok(Vec::new()) };
        Ok(diagnostics(&fs::read_to_string(library.with_file_name(OUTPUT))?).collect())
    }

    /// What clippy prints for the crate `name`.
    pub(crate) fn clippy(&self, name: &str, sources: &Files) -> Result<Built<String>> {
        match self.compile(name, sources, &tool("clippy-driver"), &CLIPPY_FLAGS)? {
            Ok(entry) => Ok(Ok(Self::output_in(&entry)?)),
            Err(failure) => Ok(Err(failure)),
        }
    }

    /// What rustfmt makes of `text`, unless it refuses.
    pub(crate) fn rustfmt(&self, text: &str) -> Result<Option<String>> {
        let entry =
            self.cache.entry((tool("rustfmt"), text), |entry| {
                match toolchain::format(self.kit(), text)? {
                    Some(tidy) => write_private(&entry.join(OUTPUT), &tidy).map(Ok),
                    None => Ok(Err("refused")),
                }
            })?;
        entry.ok().map(|entry| Self::output_in(&entry)).transpose()
    }

    /// Has the host run `compiler` on the crate `name`, and gives the cache entry.
    pub(crate) fn compile(
        &self,
        name: &str,
        sources: &Files,
        compiler: &Path,
        flags: &[&str],
    ) -> Result<Built<PathBuf>> {
        let own: Vec<_> = sources.iter().filter(|(path, _)| paths::is_within(path, name)).collect();
        self.cache.entry((&own, compiler, flags), |entry| {
            let compiler_name = compiler.file_stem().unwrap_or_default().display();
            let folder = self.host.build_folder(&format!("{compiler_name}-{name}"))?;
            let library = folder.path().join(library_file(name));
            // A folder that is reused has the last build's, if there was one.
            let _ = fs::remove_dir_all(folder.path().join(name));
            let _ = fs::remove_file(&library);
            for (path, contents) in &own {
                files::write(&folder.path().join(path), contents)?;
            }

            let arguments = self.arguments(name, flags, &folder)?;
            let run = match self.run_compiler(compiler, &arguments, &folder)? {
                Ok(run) => run,
                Err(refusal) => return Ok(Err(refusal)),
            };
            if library.exists() {
                let copy = entry.join(library_file(name));
                fs::copy(&library, &copy)?;
                set_mode(&copy, PRIVATE)?;
            }
            self.keep_output(&run, entry)
        })
    }

    fn run_compiler(
        &self,
        compiler: &Path,
        arguments: &[String],
        folder: &BuildFolder,
    ) -> Result<Built<Run>> {
        let first_try = self.host.compile(compiler, arguments, folder.path())?;
        if let BuildFolder::Reused(slot) = folder
            && first_try.as_ref().is_ok_and(|run| slot.recover_from(run))
        {
            return self.host.compile(compiler, arguments, folder.path());
        }
        Ok(first_try)
    }

    fn arguments(&self, name: &str, flags: &[&str], folder: &BuildFolder) -> Result<Vec<String>> {
        let dependencies = &self.shared.dependencies;
        // Cargo's flags go first, so that ours have the last word on what could change a mark.
        let mut arguments = dependencies.flags.clone();
        arguments.extend(library_arguments(name, &dependencies.libraries, Path::new(".")));
        arguments.extend(flags.iter().map(|&flag| flag.to_owned()));
        // With the folder's name in the library, what links it would be compiled afresh.
        arguments.push(format!("--remap-path-prefix={}=", folder.path().canonicalize()?.display()));
        if let BuildFolder::Reused(slot) = folder {
            arguments.push(slot.incremental_argument());
        }
        Ok(arguments)
    }

    /// Keeps what the compiler printed in `entry`. An error in the code is kept too,
    /// since it would come again, but a compiler that was stopped may do better.
    fn keep_output(&self, run: &Run, entry: &Path) -> Result<Built<()>> {
        match BuildFailure::of(run, &self.kit().rubric.limits.build) {
            Some(stopped @ BuildFailure::Stopped(_)) => return Ok(Err(stopped)),
            None if !run.succeeded() => {
                bail!("the compiler failed on this machine: {}", error_messages(&run.output))
            }
            _ => write_private(&entry.join(OUTPUT), &run.output)?,
        }
        Ok(Ok(()))
    }

    /// What the tool printed that made the cache `entry`.
    pub(crate) fn output_in(entry: &Path) -> Result<String> {
        Ok(fs::read_to_string(entry.join(OUTPUT))?)
    }
}

/// The `file` in a cache `entry`, or the compile error because of which it is not there.
fn product(entry: Built<PathBuf>, file: &str) -> Result<Built<PathBuf>> {
    let Ok(entry) = entry else { return Ok(entry) };
    if entry.join(file).exists() {
        return Ok(Ok(entry.join(file)));
    }
    match first_error(&Builder::output_in(&entry)?) {
        Some(error) => Ok(Err(BuildFailure::Error(Box::new(error)))),
        None => bail!("the compiler made no {file}, and did not say why"),
    }
}

fn library_file(name: &str) -> String {
    format!("lib{name}.rlib")
}

fn write_private(path: &Path, text: &str) -> Result<()> {
    fs::write(path, text)?;
    Ok(set_mode(path, PRIVATE)?)
}
