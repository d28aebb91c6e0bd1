//! Compiling a student's files against dependencies that were compiled once.
//!
//! Calling rustc directly gives each student a fresh build of a few seconds,
//! with no manifest or build script of theirs involved, and nothing left behind.

use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail};
use grader::cargo::{self, tool};
use grader::diagnostic::compile_failure;
use grader::failure::Failure;
use grader::files::{self, Files};
use grader::kit::CRATES;
use grader::platform;
use grader::process::{self, Run};
use tempfile::TempDir;

use super::confine::Stage;
use super::sandbox::Sandbox;

/// These save work, since submissions already keep every core busy.
const QUICK: [&str; 2] = ["-Ccodegen-units=1", "-Cembed-bitcode=no"];

/// The compiled dependencies, and the sources that students are given.
pub struct Toolchain {
    folder: TempDir,
    /// Each library's name, and its file in `folder`.
    libraries: Vec<(String, PathBuf)>,
    given: Files,
}

/// One set of lab files, compiled.
pub struct Build {
    /// The two libraries, which no student code may read.
    libraries: TempDir,
    /// The programs, which student code may run but not read.
    programs: TempDir,
}

impl Toolchain {
    /// Has cargo build the dependencies, and sets them apart from the reference.
    pub fn new(sandbox: &Sandbox<'_>) -> Result<Self> {
        let built = cargo::build(sandbox.kit, &["--package=huffman-lab-tests", "--lib"]);
        let folder = sandbox.scratch()?;
        platform::set_mode(folder.path(), 0o755)?;
        let mut libraries = Vec::new();
        for (name, file) in built.context("the reference does not build")?.libraries {
            if !CRATES.contains(&name.as_str()) {
                let copy = folder.path().join(file.file_name().unwrap_or_default());
                fs::hard_link(&file, &copy).or_else(|_| fs::copy(&file, &copy).map(drop))?;
                platform::set_mode(&copy, 0o644)?;
                libraries.push((name, copy));
            }
        }
        let mut given = files::read(&sandbox.kit.root, &["encode/src", "decode/src"])?;
        given.retain(|path, _| !path.contains("/src/lab/"));
        Ok(Self { folder, libraries, given })
    }

    /// Runs `compiler`, confined, on the library `name` with `files` in its
    /// `src/lab/`. What it makes is in the folder that is returned.
    pub fn library(
        &self,
        sandbox: &Sandbox<'_>,
        name: &str,
        files: &Files,
        compiler: &Path,
        arguments: &[&str],
    ) -> Result<(Run, TempDir)> {
        let scratch = sandbox.scratch()?;
        for (path, contents) in
            self.given.iter().chain(files).filter(|(path, _)| path.starts_with(name))
        {
            files::write(&scratch.path().join(path), contents)?;
        }
        let (dependencies, limits) = (self.folder.path(), &sandbox.kit.rubric.limits.build);
        let mut command = sandbox.confinement.command(
            Stage::Build,
            compiler,
            scratch.path(),
            &[dependencies],
            limits,
        )?;
        command
            .args(cargo::library_arguments(name, &self.libraries, Path::new(".")))
            .args(arguments);
        Ok((process::run(command, &[], limits, Some(scratch.path()))?, scratch))
    }

    /// Compiles the library `name` into `into`. A fault in the code is a [`Failure`].
    pub fn compile(
        &self,
        sandbox: &Sandbox<'_>,
        name: &str,
        files: &Files,
        into: Option<&Path>,
    ) -> Result<()> {
        // Optimised where it races the reference, but always failing where a
        // student's own debug build would.
        let mut items = sandbox.kit.rubric.items();
        let races =
            items.any(|item| item.check.slower.is_some() && item.task.file.starts_with(name));
        let level = if races { "-Copt-level=2" } else { "-Copt-level=0" };
        let arguments = [QUICK, [level, "-Cdebug-assertions"]].concat();
        let (run, scratch) = self.library(sandbox, name, files, &tool("rustc"), &arguments)?;
        succeeded(sandbox, &run)?;
        if let Some(folder) = into {
            let library = format!("lib{name}.rlib");
            fs::copy(scratch.path().join(&library), folder.join(library))?;
        }
        Ok(())
    }

    /// Compiles `files`, and both programs. A fault in the code is a [`Failure`].
    pub fn build(&self, sandbox: &Sandbox<'_>, files: &Files) -> Result<Build> {
        let build = Build { libraries: sandbox.scratch()?, programs: sandbox.scratch()? };
        platform::set_mode(build.programs.path(), 0o711)?;
        for name in CRATES {
            self.compile(sandbox, name, files, Some(build.libraries.path()))?;
        }
        for name in CRATES {
            self.link(sandbox, &build, name, &[&format!("{name}/src/main.rs")])?;
        }
        Ok(build)
    }

    /// The test program `suite` of `build`, compiled when first asked for.
    pub fn suite(&self, sandbox: &Sandbox<'_>, build: &Build, suite: &str) -> Result<PathBuf> {
        if !build.program(suite).exists() {
            self.link(sandbox, build, suite, &["--test", &format!("tests/{suite}.rs")])?;
        }
        Ok(build.program(suite))
    }

    /// Compiles the kit's own source, which runs no student code, into a program.
    fn link(
        &self,
        sandbox: &Sandbox<'_>,
        build: &Build,
        name: &str,
        source: &[&str],
    ) -> Result<()> {
        let mut rustc = Command::new(tool("rustc"));
        rustc.args(source).arg("-o").arg(build.program(name)).current_dir(&sandbox.kit.root);
        rustc.env("CARGO_PKG_VERSION", env!("CARGO_PKG_VERSION"));
        rustc.args(["--cap-lints=allow", "-Cstrip=symbols"]).args(QUICK);
        let own = CRATES
            .map(|name| (name.into(), build.libraries.path().join(format!("lib{name}.rlib"))));
        rustc.args(cargo::rustc_arguments(self.libraries.iter().chain(&own)));
        let run = process::run(rustc, &[], &sandbox.kit.rubric.limits.build, None)?;
        succeeded(sandbox, &run).map_err(|error| match error.downcast::<Failure>() {
            Ok(failure) => Failure { secret: true, ..failure }.into(),
            Err(error) => error,
        })?;
        Ok(platform::set_mode(&build.program(name), 0o711)?)
    }
}

impl Build {
    /// The folder of `encode` and `decode`.
    pub fn folder(&self) -> &Path {
        self.programs.path()
    }

    /// The path of one program.
    pub fn program(&self, name: &str) -> PathBuf {
        self.folder().join(format!("{name}{EXE_SUFFIX}"))
    }
}

fn succeeded(sandbox: &Sandbox<'_>, run: &Run) -> Result<()> {
    if run.succeeded() {
        return Ok(());
    }
    match compile_failure(run, &sandbox.kit.rubric.limits.build) {
        Some(failure) => bail!(failure),
        None => bail!("rustc failed on this machine: {}", run.output),
    }
}
