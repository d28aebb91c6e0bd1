//! Where `make check` builds and runs code: unconfined, since it is the user's own.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::SystemTime;
use std::{env, fs};

use anyhow::Result;
use tempfile::TempDir;

use crate::evidence::{self, Outcome, Trial};
use crate::kit::Kit;
use crate::process::{self, Limits, Run};
use crate::rubric::Item;
use crate::score::{Host, MEMORY, Programs, StandIns, Workshop};
use crate::{cargo, files};

/// How many products are kept for the next check. One check makes about ten.
const KEPT: usize = 24;

/// The user's machine, with what earlier checks built.
pub struct OwnMachine<'a> {
    kit: &'a Kit,
    libraries: Vec<(String, PathBuf)>,
    folder: PathBuf,
}

impl<'a> OwnMachine<'a> {
    /// Has cargo build the libraries, if anything `will_be_built` on them.
    pub fn new(kit: &'a Kit, will_be_built: bool) -> Result<Self> {
        if !will_be_built {
            return Ok(Self { kit, libraries: Vec::new(), folder: PathBuf::new() });
        }
        let (exe, own) = (env::current_exe()?, kit.root.join("target"));
        let built_in = exe.parent().filter(|folder| folder.join("deps").is_dir());
        let all = built_in.unwrap_or(&own).join("lab-checks");
        let folder = all.join(format!("{:016x}", state(kit)?));
        fs::create_dir_all(&folder)?;
        keep_newest(&all, 2, &folder)?;
        keep_newest(&folder, KEPT, &folder.join(MEMORY))?;

        // Asking cargo again would take longer than the checks of a task do.
        let list = folder.join("libraries.json");
        let known = fs::read(&list).ok().and_then(|json| serde_json::from_slice(&json).ok());
        let is_there = |known: &Vec<(String, PathBuf)>| {
            known
                .iter()
                .all(|(_, file)| modified(file).is_some_and(|at| Some(at) <= modified(&list)))
        };
        let libraries = match known.filter(is_there) {
            Some(libraries) => libraries,
            None => {
                let libraries = cargo::libraries(kit)?;
                files::write(&list, serde_json::to_vec(&libraries)?)?;
                libraries
            }
        };
        Ok(Self { kit, libraries, folder })
    }

    /// The place to build in.
    pub fn workshop(&self) -> Workshop<'_> {
        Workshop::new(self.kit, self, &self.libraries, &self.folder, &self.folder)
    }
}

/// A digest of all that a product depends on, but for the lab files.
fn state(kit: &Kit) -> Result<u64> {
    let mut state = DefaultHasher::new();
    (&kit.root, modified(&cargo::tool("rustc")), env::var_os("RUSTFLAGS")).hash(&mut state);
    let given = [
        ".cargo",
        "Cargo.lock",
        "Cargo.toml",
        "data",
        "decode",
        "encode",
        "grader/src",
        "huffman",
        "tests",
    ];
    for entry in given.iter().flat_map(|start| files::list(&kit.root, start)) {
        let (name, entry) = entry?;
        if !name.contains("/src/lab/") {
            (name, modified(entry.path())).hash(&mut state);
        }
    }
    Ok(state.finish())
}

fn modified(path: &Path) -> Option<SystemTime> {
    path.metadata().and_then(|about| about.modified()).ok()
}

/// Removes all but `count` entries of `folder`, and never `spared`.
fn keep_newest(folder: &Path, count: usize, spared: &Path) -> Result<()> {
    let mut entries: Vec<PathBuf> =
        fs::read_dir(folder)?.flatten().map(|entry| entry.path()).collect();
    entries.retain(|path| path.is_dir());
    entries.sort_by_cached_key(|path| std::cmp::Reverse((path == spared, modified(path))));
    // Another `make check` may be removing the same.
    entries.iter().skip(count).for_each(|path| drop(fs::remove_dir_all(path)));
    Ok(())
}

impl Host for OwnMachine<'_> {
    fn stand_ins(&self) -> StandIns {
        StandIns::Stubs
    }

    fn threads(&self) -> usize {
        process::cores()
    }

    fn scratch(&self) -> Result<TempDir> {
        Ok(TempDir::new()?)
    }

    fn compile(&self, compiler: &Path, arguments: &[String], scratch: &Path) -> Result<Run> {
        let mut command = Command::new(compiler);
        command.args(arguments).current_dir(scratch);
        // Staff have none of these, so `env!` must not find them here either.
        for (name, _) in
            env::vars_os().filter(|(name, _)| name.to_string_lossy().starts_with("CARGO_"))
        {
            command.env_remove(name);
        }
        process::run(command, &[], &self.kit.rubric.limits.build, None)
    }

    fn check(&self, item: &Item<'_>, programs: &Programs) -> Result<Outcome> {
        let attempt = |limits: &Limits| {
            let (scratch, test) = (self.scratch()?, &item.check.test);
            let trial = Trial {
                test,
                programs: &programs.folder,
                scratch: scratch.path(),
                seed: None,
                limits,
            };
            trial.run(Command::new(&programs.suite))
        };
        let limits = &self.kit.rubric.limits.check;
        match item.check.slower {
            // Only the reference has such a check, so here it races itself.
            Some(slower) => evidence::race(slower, limits, attempt, attempt),
            None => attempt(limits),
        }
    }
}
