//! What `make check` keeps in target/lab-checks/ for the next time.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{env, fs, io};

use anyhow::Result;

use crate::assignment::{Kit, needed_to_mark, paths};
use crate::build::{Dependencies, target_folder, tool};
use crate::{files, process};

/// For how many versions of the kit builds are kept.
const VERSIONS_KEPT: usize = 2;

/// How many cache entries are kept. One check uses about twenty.
const ENTRIES_KEPT: usize = 40;

/// The file that is locked for as long as a check uses its folder.
const IN_USE: &str = "in-use.lock";

/// How the variables begin that tell cargo its linker or its flags.
const CARGO_VARIABLES: [&str; 4] = ["RUSTFLAGS", "CARGO_BUILD_", "CARGO_ENCODED_", "CARGO_TARGET_"];

/// The folder for the kit as it is now, with this toolchain and these settings.
pub struct SavedBuilds {
    folder: PathBuf,
    _in_use: fs::File,
}

impl SavedBuilds {
    /// Finds or makes the folder for `kit`, and clears away what is old.
    pub fn open(kit: &Kit) -> Result<Self> {
        let all = target_folder(&kit.root).join("lab-checks");
        let folder = all.join(format!("{:016x}", version(kit)?));
        let in_use = open_lock(&folder)?;
        in_use.lock_shared()?;

        let saved = Self { folder, _in_use: in_use };
        fs::create_dir_all(saved.cache())?;
        keep_newest(&all, VERSIONS_KEPT)?;
        keep_newest(&saved.cache(), ENTRIES_KEPT)?;
        Ok(saved)
    }

    /// The folder for what was built from the lab files.
    pub fn cache(&self) -> PathBuf {
        self.folder.join("cache")
    }

    /// The folder for the compiled checks and the compiler's incremental data.
    pub fn shared(&self) -> PathBuf {
        self.folder.join("shared")
    }

    /// Those of an earlier check, or else new ones. Asking cargo again would take
    /// longer than the checks of a task do.
    pub fn dependencies(&self, kit: &Kit) -> Result<Dependencies> {
        let folder = self.folder.join("libraries");
        let lock = open_lock(&folder)?;
        process::lock(&lock, "Waiting for another check to finish its build")?;
        let list = folder.join("list.json");
        if let Ok(json) = fs::read(&list)
            && let Ok(known) = serde_json::from_slice::<Dependencies>(&json)
            && known.libraries.iter().all(|(_, file)| file.exists())
        {
            return Ok(known);
        }
        let dependencies = Dependencies::build(kit, &folder)?;
        files::write(&list, serde_json::to_vec(&dependencies)?)?;
        Ok(dependencies)
    }
}

/// The lock file of `folder`. Both are made if need be.
fn open_lock(folder: &Path) -> io::Result<fs::File> {
    fs::create_dir_all(folder)?;
    fs::File::options()
        .read(true)
        .write(true)
        .create(true)
        .truncate(false)
        .open(folder.join(IN_USE))
}

/// A digest of all that a build depends on, but for the lab files.
fn version(kit: &Kit) -> Result<u64> {
    let mut digest = DefaultHasher::new();
    kit.root.hash(&mut digest);
    modified(&tool("rustc")).hash(&mut digest);
    hash_cargos_settings(&kit.root, &mut digest);
    // A starter's version changes with its files, whatever dates they were unpacked with.
    fs::read(kit.root.join("Cargo.toml"))?.hash(&mut digest);
    for start in needed_to_mark() {
        if !kit.root.join(start).exists() {
            continue;
        }
        for file in files::list(&kit.root, start) {
            let (path, file) = file?;
            if !paths::is_lab_file(&path) {
                (path, modified(file.path())).hash(&mut digest);
            }
        }
    }
    Ok(digest.finish())
}

/// Adds to `digest` each place where cargo may be told its linker or its flags.
fn hash_cargos_settings(root: &Path, digest: &mut DefaultHasher) {
    // In a map, so that their order makes no difference.
    let mut variables: BTreeMap<_, _> = env::vars_os().collect();
    variables.retain(|name, _| {
        CARGO_VARIABLES.iter().any(|start| name.to_string_lossy().starts_with(start))
    });
    variables.hash(digest);

    let above = root.ancestors().map(|folder| folder.join(".cargo"));
    for folder in above.chain(env::var_os("CARGO_HOME").map(PathBuf::from)) {
        modified(&folder.join("config.toml")).hash(digest);
        modified(&folder.join("config")).hash(digest);
    }
}

fn modified(path: &Path) -> Option<SystemTime> {
    path.metadata().and_then(|about| about.modified()).ok()
}

/// Removes all but `count` folders of `parent`, and none that is in use.
fn keep_newest(parent: &Path, count: usize) -> Result<()> {
    let mut folders: Vec<PathBuf> =
        fs::read_dir(parent)?.flatten().map(|entry| entry.path()).collect();
    folders.sort_by_cached_key(|folder| Reverse(modified(folder)));
    for folder in folders.iter().skip(count) {
        let lock = fs::File::open(folder.join(IN_USE));
        let is_in_use = lock.as_ref().is_ok_and(|lock| lock.try_lock().is_err());
        if !is_in_use {
            // It loses its name first, so that half a folder is never taken for a whole one.
            // Another `make check` may be removing the same.
            let unwanted = folder.with_extension("old");
            let _ = fs::rename(folder, &unwanted);
            let _ = fs::remove_dir_all(unwanted);
        }
    }
    Ok(())
}
