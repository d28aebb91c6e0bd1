//! The folders that the compiler works in.

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};

use anyhow::Result;
use tempfile::TempDir;

use crate::process::Run;

/// The folder of a slot that holds the compiler's incremental data.
const INCREMENTAL: &str = "incremental";

/// The compiler's exit code when it has panicked.
const PANICKED: i32 = 101;

/// Where a student's sources are compiled.
#[non_exhaustive]
pub enum BuildFolder {
    /// It has nothing of any other build.
    Fresh(TempDir),
    /// The compiler redoes only what has changed since it last worked here.
    Reused(Slot),
}

impl BuildFolder {
    /// Where it is.
    pub fn path(&self) -> &Path {
        match self {
            Self::Fresh(folder) => folder.path(),
            Self::Reused(slot) => &slot.folder,
        }
    }
}

/// A folder that one build at a time has to itself, and in which the compiler keeps
/// its incremental data. That data is of use only to a build in the very same place.
pub struct Slot {
    pub(super) folder: PathBuf,
    _lock: File,
}

impl Slot {
    /// The first slot for this `job` in `parent` that is free. If none is, there is
    /// a new one, so no build ever waits for another.
    pub fn take(parent: &Path, job: &str) -> Result<Self> {
        let mut number = 1;
        loop {
            let folder = parent.join(format!("{job}-{number}"));
            fs::create_dir_all(&folder)?;
            let lock = File::create(folder.join("lock"))?;
            match lock.try_lock() {
                Ok(()) => return Ok(Self { folder, _lock: lock }),
                Err(TryLockError::WouldBlock) => number += 1,
                Err(TryLockError::Error(error)) => return Err(error.into()),
            }
        }
    }

    /// The argument that has the compiler use it.
    pub(super) fn incremental_argument(&self) -> String {
        format!("-Cincremental={}", self.folder.join(INCREMENTAL).display())
    }

    /// Some compilers panic over their own incremental data, and would do so at every check.
    /// After such a `run` this removes that data, and says that another try is worth making.
    pub(super) fn recover_from(&self, run: &Run) -> bool {
        let has_panicked = run.ending.is_ok_and(|status| status.code() == Some(PANICKED));
        has_panicked && fs::remove_dir_all(self.folder.join(INCREMENTAL)).is_ok()
    }
}
