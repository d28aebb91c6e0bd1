//! Making all the changes of an update, or none.
//!
//! First each file that will be replaced is copied to `UNFINISHED`. For as long as that
//! folder exists the update does not count, and copying it back undoes the update. The
//! Makefile does that too, since half an update may leave this program unable to compile.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use tempfile::TempDir;

use super::changes::Changes;
use crate::commands::backups;
use crate::{files, process};

const UNFINISHED: &str = "out/unfinished-update";

/// Makes the `changes` below `root`, and gives the folder that has the old files.
pub fn install(root: &Path, changes: &Changes) -> Result<String> {
    let backup = prepare(root, changes).context("nothing was changed")?;
    let finished = apply(root, changes)
        .and_then(|()| Ok(fs::rename(root.join(UNFINISHED), root.join(&backup))?));
    if let Err(error) = finished {
        for path in &changes.added {
            // It may not have been written yet.
            let _ = fs::remove_file(root.join(path));
        }
        undo_an_unfinished_update(root)?;
        return Err(error.context("the update failed, and your folder is as it was"));
    }
    Ok(backup)
}

/// Copies the old files, and gives the name that their folder will have afterwards.
fn prepare(root: &Path, changes: &Changes) -> Result<String> {
    let backup = backups::free_folder(root)?;
    let draft = TempDir::new_in(root.join("out"))?;
    let copies = draft.path().join("copies");
    backups::write(&copies, &changes.old_contents)?;
    fs::rename(copies, root.join(UNFINISHED))?;
    Ok(backup)
}

fn apply(root: &Path, changes: &Changes) -> Result<()> {
    for path in &changes.removed {
        fs::remove_file(root.join(path)).with_context(|| format!("cannot remove {path}"))?;
    }
    files::write_all(root, &changes.new_contents)?;
    process::go_on()
}

/// Puts back the files that an update had replaced, if it did not get to its end.
pub fn undo_an_unfinished_update(root: &Path) -> Result<()> {
    let copies = root.join(UNFINISHED);
    if !copies.exists() {
        return Ok(());
    }
    for (path, contents) in files::read(&copies, &[""])? {
        // One that the update could not write cannot be written now either.
        if fs::read(root.join(&path)).ok().as_ref() != Some(&contents) {
            files::write(&root.join(path), contents)?;
        }
    }
    Ok(fs::remove_dir_all(copies)?)
}
