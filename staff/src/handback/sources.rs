//! The graded files, laid out as JPlag and MOSS take them.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use grader::files::{self, Files};

/// Makes `folder` hold the text files among `sources`, and nothing from an earlier run.
pub fn write(folder: &Path, sources: Option<&Files>) -> Result<()> {
    if folder.exists() {
        fs::remove_dir_all(folder).with_context(|| format!("cannot clear {}", folder.display()))?;
    }
    for (path, contents) in sources.into_iter().flatten() {
        let is_text = !contents.contains(&0);
        if is_text {
            files::write(&folder.join(path), contents)?;
        }
    }
    Ok(())
}
