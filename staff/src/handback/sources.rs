//! OUT/sources/: the graded files, laid out as JPlag and MOSS take them, and the answers.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use grader::files::{self, Files};

use crate::intake::Answers;

/// Makes `folder` hold any `answers`, the text files among `sources`, and nothing from an
/// earlier run.
pub fn write(folder: &Path, sources: Option<&Files>, answers: Option<&Answers>) -> Result<()> {
    if folder.exists() {
        fs::remove_dir_all(folder).with_context(|| format!("cannot clear {}", folder.display()))?;
    }
    if let Some(answers) = answers {
        files::write(&folder.join(&answers.name), &answers.contents)?;
    }
    for (path, contents) in sources.into_iter().flatten() {
        let is_text = !contents.contains(&0);
        let is_answers = answers.is_some_and(|answers| answers.name == *path);
        if is_text && !is_answers {
            files::write(&folder.join(path), contents)?;
        }
    }
    Ok(())
}
