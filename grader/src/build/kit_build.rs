//! Compiling the kit's own sources. No student's source is read here, and no
//! student's code is run, so none of this needs to be confined.

use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use syntax::{SourceFile, adapter_as_pointers, adapter_as_program, tests_as_library};
use tempfile::TempDir;

use super::cache::{Cache, USE_ONLY};
use super::cargo::Dependencies;
use super::diagnostic::error_messages;
use super::folder::Slot;
use super::toolchain::{common_arguments, tool};
use crate::assignment::paths::{ADAPTER, CRATES};
use crate::assignment::{Kit, Suite};
use crate::files;
use crate::process::{self, Run};

/// What makes an overflow panic, as it does under `cargo test`.
pub(super) const DEBUG_CHECKS: [&str; 2] = ["-Cdebug-assertions", "-Coverflow-checks"];

/// The name by which the adapter knows the checks.
const CHECKS: &str = "checks";

/// What the builds of all submissions share.
pub struct KitBuild<'k> {
    /// Whose checks and programs are built.
    pub kit: &'k Kit,
    /// What cargo has built.
    pub dependencies: Dependencies,
    /// It holds the slots, and the cache of the checks.
    folder: PathBuf,
    cache: Cache,
}

impl<'k> KitBuild<'k> {
    /// Works in `folder`, which student code must not be able to read.
    pub fn new(kit: &'k Kit, dependencies: Dependencies, folder: &Path) -> Self {
        Self { kit, dependencies, folder: folder.into(), cache: Cache::new(folder) }
    }

    /// Links the checks of `suite` with the student's `libraries`, as `program`.
    pub(super) fn link_checks(
        &self,
        suite: Suite,
        libraries: &[(String, PathBuf)],
        program: &Path,
    ) -> Result<Run> {
        let mut libraries = libraries.to_vec();
        libraries.push((CHECKS.into(), self.checks(suite)?));
        let folder = self.cache.sure_entry(ADAPTER, |folder| {
            let adapter = SourceFile::new(&fs::read(self.kit.root.join(ADAPTER))?);
            files::write(&folder.join(ADAPTER), adapter_as_program(&adapter))
        })?;
        self.link(suite.name(), &folder, ADAPTER, &libraries, program)
    }

    /// Links `encode` or `decode` with the student's `libraries`, as `program`.
    pub(super) fn link_program(
        &self,
        name: &str,
        libraries: &[(String, PathBuf)],
        program: &Path,
    ) -> Result<Run> {
        self.link(name, &self.kit.root, &format!("{name}/src/main.rs"), libraries, program)
    }

    /// Compiles the source `main` in `folder`, and links it with `libraries` as the
    /// `program` of this `name`. If that fails, there is no such file.
    fn link(
        &self,
        name: &str,
        folder: &Path,
        main: &str,
        libraries: &[(String, PathBuf)],
        program: &Path,
    ) -> Result<Run> {
        let slot = Slot::take(&self.folder, name)?;
        let compile = || {
            let mut rustc = self.rustc(name, libraries, &slot.folder);
            rustc.current_dir(folder).arg(main);
            rustc.arg(slot.incremental_argument()).arg("-Cstrip=symbols");
            // Incremental builds have 256 units by default, and each is a file to check and link.
            rustc.arg("-Ccodegen-units=32");
            process::run(rustc, &[], &self.kit.rubric.limits.build, None)
        };
        let mut run = compile()?;
        if slot.recover_from(&run) {
            run = compile()?;
        }
        if run.succeeded() {
            fs::rename(slot.folder.join(format!("{name}{EXE_SUFFIX}")), program)?;
            process::set_mode(program, USE_ONLY)?;
        }
        Ok(run)
    }

    /// The checks of `suite` as a library. They name nothing of a student's.
    fn checks(&self, suite: Suite) -> Result<PathBuf> {
        let entry = self.cache.sure_entry(suite, |entry| self.compile_checks(suite, entry))?;
        Ok(entry.join(format!("lib{CHECKS}.rlib")))
    }

    /// The suite's file and the adapter are rewritten in a copy of all that the checks name.
    fn compile_checks(&self, suite: Suite, out: &Path) -> Result<()> {
        let path = suite.path();
        let mut sources = files::read(&self.kit.root, &["tests", "data"])?;
        let file = sources.get_mut(&path).with_context(|| format!("there is no {path}"))?;
        *file = tests_as_library(&SourceFile::new(file)).into();
        let adapter = sources.get_mut(ADAPTER).with_context(|| format!("there is no {ADAPTER}"))?;
        *adapter = adapter_as_pointers(&SourceFile::new(adapter), &CRATES).into();
        let copy = TempDir::new_in(&self.folder)?;
        files::write_all(copy.path(), &sources)?;

        let mut rustc = self.rustc(CHECKS, &[], out);
        rustc.current_dir(&copy).arg(&path).arg("--crate-type=lib");
        let run = process::run(rustc, &[], &self.kit.rubric.limits.cargo, None)?;
        ensure!(
            run.succeeded(),
            "the checks in {path} do not compile, so nothing was scored. They can call a task only \
             through a `pub fn` of {ADAPTER}:\n{}",
            error_messages(&run.output)
        );
        Ok(())
    }

    /// The compiler, set to build the crate `name` into `out`, with more `libraries`.
    fn rustc(&self, name: &str, libraries: &[(String, PathBuf)], out: &Path) -> Command {
        let mut rustc = Command::new(tool("rustc"));
        // Cargo's flags go first, so that ours have the last word on what could change a mark.
        rustc.args(&self.dependencies.flags).arg("-Copt-level=0").args(DEBUG_CHECKS);
        rustc.args(["--cap-lints=allow", "-Cembed-bitcode=no"]);
        rustc.args(["--crate-name", name, "--out-dir"]).arg(out);
        rustc.args(common_arguments(self.dependencies.libraries.iter().chain(libraries)));
        rustc.env("CARGO_PKG_VERSION", env!("CARGO_PKG_VERSION"));
        rustc
    }
}
