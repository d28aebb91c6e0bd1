//! Where `make check` builds and runs code: unconfined, since it is the user's own.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::SystemTime;
use std::{env, fs, io};

use anyhow::Result;
use tempfile::TempDir;

use crate::cargo::Dependencies;
use crate::evidence::{self, Outcome, Trial};
use crate::kit::Kit;
use crate::process::{self, Limits, Run};
use crate::rubric::Item;
use crate::score::{Host, MEMORY, Programs, StandIns, Workshop};
use crate::{cargo, files};

/// How many products are kept for the next check. One check makes about ten.
const KEPT: usize = 24;

/// The folder of the libraries, beside the products.
const LIBRARIES: &str = "libraries";

/// The file that is locked for as long as a check uses its folder.
const IN_USE: &str = "in-use.lock";

/// The user's machine, with what earlier checks built.
pub struct OwnMachine<'a> {
    kit: &'a Kit,
    dependencies: Dependencies,
    folder: PathBuf,
    _in_use: Option<fs::File>,
}

impl<'a> OwnMachine<'a> {
    /// Has cargo build the libraries, if anything `will_be_built` on them.
    pub fn new(kit: &'a Kit, will_be_built: bool) -> Result<Self> {
        if !will_be_built {
            let dependencies = Dependencies::default();
            return Ok(Self { kit, dependencies, folder: PathBuf::new(), _in_use: None });
        }
        let target = env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into());
        let all = kit.root.join(target).join("lab-checks");
        let folder = all.join(format!("{:016x}", state(kit)?));
        fs::create_dir_all(&folder)?;
        let in_use = open_lock(&folder.join(IN_USE))?;
        in_use.lock_shared()?;
        keep_newest(&all, 2, &[])?;
        keep_newest(&folder, KEPT, &[MEMORY, LIBRARIES])?;

        let dependencies = dependencies(kit, &folder.join(LIBRARIES))?;
        Ok(Self { kit, dependencies, folder, _in_use: Some(in_use) })
    }

    /// The place to build in.
    pub fn workshop(&self) -> Workshop<'_> {
        let Dependencies { libraries, flags } = &self.dependencies;
        Workshop::new(self.kit, self, libraries, &self.folder, &self.folder).with_flags(flags)
    }
}

/// Those that an earlier check left in `folder`, or else new ones. Asking cargo
/// again would take longer than the checks of a task do.
fn dependencies(kit: &Kit, folder: &Path) -> Result<Dependencies> {
    fs::create_dir_all(folder)?;
    let turn = open_lock(&folder.join(IN_USE))?;
    turn.lock()?;
    let list = folder.join("list.json");
    if let Ok(json) = fs::read(&list)
        && let Ok(known) = serde_json::from_slice::<Dependencies>(&json)
        && known.libraries.iter().all(|(_, file)| file.exists())
    {
        return Ok(known);
    }
    let dependencies = Dependencies::build(kit, folder)?;
    files::write(&list, serde_json::to_vec(&dependencies)?)?;
    Ok(dependencies)
}

fn open_lock(path: &Path) -> io::Result<fs::File> {
    fs::File::options().read(true).write(true).create(true).truncate(false).open(path)
}

/// A digest of all that a product depends on, but for the lab files.
fn state(kit: &Kit) -> Result<u64> {
    let mut state = DefaultHasher::new();
    (&kit.root, modified(&cargo::tool("rustc"))).hash(&mut state);
    hash_cargos_settings(&kit.root, &mut state);
    // A starter's version changes with its files, whatever dates they were unpacked with.
    fs::read(kit.root.join("Cargo.toml"))?.hash(&mut state);
    let given =
        ["Cargo.lock", "Cargo.toml", "data", "decode", "encode", "grader/src", "huffman", "tests"];
    for entry in given.iter().flat_map(|start| files::list(&kit.root, start)) {
        let (name, entry) = entry?;
        if !name.contains("/src/lab/") {
            (name, modified(entry.path())).hash(&mut state);
        }
    }
    Ok(state.finish())
}

/// Adds to `state` each place where cargo may be told its linker or its flags.
fn hash_cargos_settings(root: &Path, state: &mut DefaultHasher) {
    let starts = ["RUSTFLAGS", "CARGO_BUILD_", "CARGO_ENCODED_", "CARGO_TARGET_"];
    let is_setting = |name: &OsString| starts.iter().any(|s| name.to_string_lossy().starts_with(s));
    BTreeMap::from_iter(env::vars_os().filter(|(name, _)| is_setting(name))).hash(state);

    let above = root.ancestors().map(|folder| folder.join(".cargo"));
    for folder in above.chain(env::var_os("CARGO_HOME").map(PathBuf::from)) {
        modified(&folder.join("config.toml")).hash(state);
        modified(&folder.join("config")).hash(state);
    }
}

fn modified(path: &Path) -> Option<SystemTime> {
    path.metadata().and_then(|about| about.modified()).ok()
}

/// Removes all but `count` folders of `folder`, and none that is `spared` or in use.
fn keep_newest(folder: &Path, count: usize, spared: &[&str]) -> Result<()> {
    let mut entries: Vec<PathBuf> =
        fs::read_dir(folder)?.flatten().map(|entry| entry.path()).collect();
    entries.retain(|path| path.is_dir() && !spared.iter().any(|name| path.ends_with(name)));
    entries.sort_by_cached_key(|path| std::cmp::Reverse(modified(path)));
    for path in entries.iter().skip(count) {
        let lock = fs::File::open(path.join(IN_USE));
        if !lock.as_ref().is_ok_and(|lock| lock.try_lock().is_err()) {
            // Another `make check` may be removing the same.
            let _ = fs::remove_dir_all(path);
        }
    }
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
