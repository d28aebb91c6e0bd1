//! out/backups/: copies of whatever `make reset` and `make update` replace.

use std::fs::{self, File};
use std::path::Path;

use anyhow::{Context, Result};

use crate::files::{self, Files};

/// A folder for one backup, from the top of the starter at `root`. It does not exist yet.
pub fn free_folder(root: &Path) -> Result<String> {
    fs::create_dir_all(root.join("out/backups")).context("cannot make out/backups")?;
    let mut folders = (1..).map(|number| format!("out/backups/{number}"));
    folders.find(|folder| !root.join(folder).exists()).context("no name is free")
}

/// Writes `copies` below `folder`, and waits until they are on the disk.
pub fn write(folder: &Path, copies: &Files) -> Result<()> {
    fs::create_dir_all(folder)?;
    files::write_all(folder, copies)?;
    for path in copies.keys() {
        File::options().write(true).open(folder.join(path))?.sync_all()?;
    }
    Ok(())
}
