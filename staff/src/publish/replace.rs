//! Putting a new starter in the place of an earlier one, without losing anything.

use std::fs;
use std::path::Path;

use anstream::println;
use anyhow::{Context, Result};
use grader::files;
use tempfile::TempDir;
use walkdir::WalkDir;

/// The folder's own repository, which never moves. Without it, git would go up
/// and find the kit's, and the next push would publish the solutions.
const REPOSITORY: &str = ".git";

/// What checking or viewing a starter leaves in it, and can be made again.
const BY_PRODUCTS: [&str; 3] = ["target", "out/results.json", ".DS_Store"];

/// Moves what `draft` holds into `folder`. What was there is removed if it is
/// just what `zip` holds, and is otherwise kept under a new name.
pub fn replace(folder: &Path, zip: &Path, draft: &Path) -> Result<()> {
    fs::create_dir_all(folder)?;
    let bin = TempDir::new_in(folder.parent().unwrap_or(folder))?;
    if is_as_written(folder, zip)? {
        move_contents(folder, bin.path())?;
    } else {
        let mut names = (1..).map(|number| folder.with_extension(format!("edited-{number}")));
        let free = names.find(|name| !name.exists()).context("no name is free")?;
        fs::create_dir(&free)?;
        move_contents(folder, &free)?;
        println!("The earlier starter had been edited, and is now {}", free.display());
    }
    move_contents(draft, folder)
}

/// Whether each file in `folder` is a by-product, or is as `zip` has it.
fn is_as_written(folder: &Path, zip: &Path) -> Result<bool> {
    let written = files::unzip(&fs::read(zip).unwrap_or_default()).unwrap_or_default();
    let is_skipped =
        |path: &Path| BY_PRODUCTS.iter().chain([&REPOSITORY]).any(|name| path == folder.join(name));
    for entry in WalkDir::new(folder)
        .min_depth(1)
        .into_iter()
        .filter_entry(|entry| !is_skipped(entry.path()))
    {
        let entry = entry?;
        if entry.file_type().is_dir() {
            continue;
        }
        let below = files::path_below(folder, entry.path())?;
        let Some(contents) = written.get(&format!("starter/{below}")) else { return Ok(false) };
        if !entry.file_type().is_file() || fs::read(entry.path())? != *contents {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Moves all that is in `from`, but for its repository, into `to`.
fn move_contents(from: &Path, to: &Path) -> Result<()> {
    for entry in fs::read_dir(from)?.collect::<Result<Vec<_>, _>>()? {
        if entry.file_name() != REPOSITORY {
            let moved = fs::rename(entry.path(), to.join(entry.file_name()));
            moved.with_context(|| format!("cannot move {}", entry.path().display()))?;
        }
    }
    Ok(())
}
