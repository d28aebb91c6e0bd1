//! Keeping what has been built, each thing in a folder named by a digest of its inputs.

use std::collections::BTreeMap;
use std::convert::Infallible;
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use anyhow::Result;
use tempfile::{NamedTempFile, TempDir};

use super::failure::Built;
use crate::process::set_mode;

/// Anyone may pass through such a folder or run such a program, but not read it.
pub const USE_ONLY: u32 = 0o711;

/// A folder of entries.
pub struct Cache {
    folder: PathBuf,
    /// One for each digest, so that two threads do not make the same entry.
    locks: Mutex<BTreeMap<u64, Arc<Mutex<()>>>>,
}

impl Cache {
    /// The entries in `folder`.
    pub fn new(folder: &Path) -> Self {
        Self { folder: folder.into(), locks: Mutex::default() }
    }

    /// The entry for `inputs`. If there is none, `make` fills a new folder. It may
    /// give a reason instead, and then nothing is kept.
    pub fn entry<Reason>(
        &self,
        inputs: impl Hash,
        make: impl FnOnce(&Path) -> Result<Built<(), Reason>>,
    ) -> Result<Built<PathBuf, Reason>> {
        let mut hasher = DefaultHasher::new();
        inputs.hash(&mut hasher);
        let digest = hasher.finish();
        let lock = self.locks.lock().expect("no holder panics").entry(digest).or_default().clone();
        let _making = lock.lock();

        let entry = self.folder.join(format!("{digest:016x}"));
        if entry.exists() {
            // Those not used for longest are the first to be cleared away. A file that comes
            // and goes gives a folder a new date on every system.
            let _ = NamedTempFile::new_in(&entry);
            return Ok(Ok(entry));
        }
        fs::create_dir_all(&self.folder)?;
        let draft = TempDir::new_in(&self.folder)?;
        if let Err(reason) = make(draft.path())? {
            return Ok(Err(reason));
        }
        set_mode(draft.path(), USE_ONLY)?;
        match fs::rename(&draft, &entry) {
            // Another `make check` may have been quicker.
            Err(error) if !entry.exists() => Err(error.into()),
            _ => Ok(Ok(entry)),
        }
    }

    /// Like [`entry`](Self::entry), where only the machine can fail.
    pub fn sure_entry(
        &self,
        inputs: impl Hash,
        make: impl FnOnce(&Path) -> Result<()>,
    ) -> Result<PathBuf> {
        let Ok(entry) = self.entry::<Infallible>(inputs, |folder| make(folder).map(Ok))?;
        Ok(entry)
    }
}
