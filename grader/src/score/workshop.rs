//! Compiling lab files, and linking them with the checks and the programs.
//!
//! The compiler is called directly, on libraries that cargo built once. So no
//! manifest or build script of a student's plays a part, and each product is kept
//! under a digest of its sources, to be made again only when those change.

use std::env::consts::EXE_SUFFIX;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Mutex;
use std::time::SystemTime;
use std::{array, fs};

use anyhow::{Result, bail, ensure};
use tempfile::TempDir;

use super::Host;
use crate::cargo::{self, tool};
use crate::diagnostic::{Rejected, compile_failure};
use crate::files::{self, Files};
use crate::kit::{CRATES, Kit};
use crate::platform;
use crate::process::{self, Run};

/// The file of a product that holds what its compiler said.
const SAID: &str = "said.json";

/// What makes an overflow panic, as it does under `cargo test`.
const DEBUG_CHECKS: [&str; 2] = ["-Cdebug-assertions", "-Coverflow-checks"];

/// The folder in which the compiler remembers the kit's own code from link to link.
pub const MEMORY: &str = "incremental";

/// The place where one student's code is built.
pub struct Workshop<'a> {
    /// Whose checks and programs are linked.
    pub kit: &'a Kit,
    /// What runs the compiler.
    pub host: &'a dyn Host,
    libraries: &'a [(String, PathBuf)],
    flags: &'a [String],
    folder: &'a Path,
    linking: &'a Path,
    /// So that two threads do not make the same thing.
    turns: [Mutex<()>; 61],
}

/// What one check runs.
#[derive(Clone)]
pub struct Programs {
    /// The test program.
    pub suite: PathBuf,
    /// The folder of `encode` and `decode`, if the check may run them.
    pub folder: PathBuf,
}

impl<'a> Workshop<'a> {
    /// Builds against `libraries`, and keeps the products in `folder`. The compiler's
    /// memory serves only links that go to one place, `linking`, which workshops may share.
    pub fn new(
        kit: &'a Kit,
        host: &'a dyn Host,
        libraries: &'a [(String, PathBuf)],
        folder: &'a Path,
        linking: &'a Path,
    ) -> Self {
        let turns = array::from_fn(|_| Mutex::default());
        Self { kit, host, libraries, flags: &[], folder, linking, turns }
    }

    /// This workshop, with cargo's `flags` in each call of the compiler. They go
    /// first, so that ours have the last word on whatever could change a mark.
    #[must_use]
    pub fn with_flags(self, flags: &'a [String]) -> Self {
        Self { flags, ..self }
    }

    /// The folder that `make` fills from `inputs`, unless it has done so before.
    fn product(
        &self,
        inputs: impl Hash,
        make: impl FnOnce(&Path) -> Result<()>,
    ) -> Result<PathBuf> {
        let mut hasher = DefaultHasher::new();
        inputs.hash(&mut hasher);
        let product = self.folder.join(format!("{:016x}", hasher.finish()));
        let _turn = self.turns[hasher.finish() as usize % self.turns.len()].lock();
        if product.exists() {
            // Those not used for longest are the first to be cleared away.
            let _ =
                fs::File::open(&product).and_then(|folder| folder.set_modified(SystemTime::now()));
        } else {
            let draft = TempDir::new_in(self.folder)?;
            make(draft.path())?;
            platform::set_mode(draft.path(), 0o711)?;
            // Another `make check` may have been quicker.
            fs::rename(&draft, &product)
                .or_else(|e| if product.exists() { Ok(()) } else { Err(e) })?;
        }
        Ok(product)
    }

    /// Runs `compiler` on the library `name` of `sources`, and gives the product
    /// with what the compiler said.
    pub fn compile(
        &self,
        name: &str,
        sources: &Files,
        compiler: &Path,
        more: &[&str],
    ) -> Result<(PathBuf, String)> {
        let own: Vec<_> = sources.iter().filter(|(path, _)| path.starts_with(name)).collect();
        let product = self.product((&own, compiler, more), |product| {
            let scratch = self.host.scratch()?;
            own.iter()
                .try_for_each(|(path, file)| files::write(&scratch.path().join(path), file))?;
            let mut arguments = self.flags.to_vec();
            arguments.extend(cargo::library_arguments(name, self.libraries, Path::new(".")));
            arguments.extend(more.iter().map(|&word| word.into()));
            // With the scratch folder's name in the library, every link would start afresh.
            arguments
                .push(format!("--remap-path-prefix={}=", scratch.path().canonicalize()?.display()));
            let run = self.host.compile(compiler, &arguments, scratch.path())?;
            let library = format!("lib{name}.rlib");
            if scratch.path().join(&library).exists() {
                fs::copy(scratch.path().join(&library), product.join(&library))?;
                platform::set_mode(&product.join(library), 0o600)?;
            }
            self.record(&run, product)
        })?;
        let said = fs::read_to_string(product.join(SAID))?;
        Ok((product, said))
    }

    /// The library `name` of `sources`. An error in the code is [`Rejected`].
    pub fn library(&self, name: &str, sources: &Files) -> Result<PathBuf> {
        // `walk` races the reference optimised, but still fails where a debug build
        // would. Optimising `encode` would hide a recursive `drop`.
        let races = self.kit.rubric.items().any(|item| item.check.slower.is_some());
        let level = if races && name == "decode" { "-Copt-level=2" } else { "-Copt-level=0" };
        let more =
            [&[level, "-Ccodegen-units=2", "-Cembed-bitcode=no"][..], &DEBUG_CHECKS].concat();
        let (product, _) = self.compile(name, sources, &tool("rustc"), &more)?;
        made(&product, &format!("lib{name}.rlib"))
    }

    /// The program or test program `name`, linked with the libraries of `sources`.
    /// Only the kit's own source is compiled here, and no student code runs.
    pub fn link(&self, name: &str, sources: &Files) -> Result<PathBuf> {
        let (crates, start) = match CRATES.contains(&name) {
            true => (&[name][..], vec![format!("{name}/src/main.rs")]),
            false => (&CRATES[..], vec![format!("tests/{name}.rs"), "--test".into()]),
        };
        let library = |name: &&str| Ok((name.to_string(), self.library(name, sources)?));
        let own: Vec<(String, PathBuf)> = crates.iter().map(library).collect::<Result<_>>()?;
        let file = format!("{name}{EXE_SUFFIX}");
        let product = self.product((name, &own), |product| {
            let turn = fs::File::create(self.linking.join(format!("{name}.lock")))?;
            turn.lock()?;
            let mut rustc = Command::new(tool("rustc"));
            rustc.args(self.flags).arg("-Copt-level=0").args(DEBUG_CHECKS);
            rustc.args(start).args(["--crate-name", name, "--out-dir"]).arg(self.linking);
            rustc.args(["--cap-lints=allow", "-Cstrip=symbols", "-Cembed-bitcode=no"]);
            rustc.arg(format!("-Cincremental={}", self.folder.join(MEMORY).display()));
            rustc.args(cargo::rustc_arguments(self.libraries.iter().chain(&own)));
            rustc.current_dir(&self.kit.root).env("CARGO_PKG_VERSION", env!("CARGO_PKG_VERSION"));
            let run = process::run(rustc, &[], &self.kit.rubric.limits.build, None)?;
            self.record(&run, product)?;
            if run.succeeded() {
                fs::rename(self.linking.join(&file), product.join(&file))?;
                // Student code may run a program, but not read it.
                platform::set_mode(&product.join(&file), 0o711)?;
            }
            Ok(())
        })?;
        made(&product, &file)
    }

    /// The test program `suite` of `sources`, with the programs `names` beside it.
    pub fn programs(&self, suite: &str, names: &[&str], sources: &Files) -> Result<Programs> {
        let suite = self.link(suite, sources)?;
        let programs: Vec<PathBuf> =
            names.iter().map(|name| self.link(name, sources)).collect::<Result<_>>()?;
        let folder = self.product(&programs, |folder| {
            programs.iter().try_for_each(|program| {
                files::share(program, &folder.join(program.file_name().unwrap_or_default()))
            })
        })?;
        Ok(Programs { suite, folder })
    }

    /// Keeps what the compiler said of the code. If it was stopped, or failed for
    /// some other reason, nothing is kept.
    fn record(&self, run: &Run, product: &Path) -> Result<()> {
        match compile_failure(run, &self.kit.rubric.limits.build) {
            Some(stopped) if run.ending.is_err() => bail!(stopped),
            None if !run.succeeded() => {
                bail!("the compiler failed on this machine: {}", run.output)
            }
            _ => fs::write(product.join(SAID), &run.output)?,
        }
        Ok(platform::set_mode(&product.join(SAID), 0o600)?)
    }
}

fn made(product: &Path, file: &str) -> Result<PathBuf> {
    ensure!(product.join(file).exists(), Rejected(fs::read_to_string(product.join(SAID))?));
    Ok(product.join(file))
}
