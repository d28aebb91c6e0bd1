//! What an update does with each file. The student's are `src/lab/`, answers.md, and
//! whatever the old starter did not have. Those are never changed or removed.

use std::collections::BTreeSet;
use std::path::Path;
use std::{fs, io};

use anyhow::{Context, Result};

use super::new_starter::NewStarter;
use crate::assignment::Record;
use crate::assignment::paths::{ANSWERS, RECORD, is_lab_file};
use crate::files::Files;

/// Where the new version goes of a file that is the student's.
pub const NEW_VERSIONS: &str = "out/new-starter";

/// All that is to be done. The lists are of paths.
#[derive(Default)]
pub struct Changes {
    /// Each file to write.
    pub new_contents: Files,
    /// Each file that is to be replaced or removed, as it is now.
    pub old_contents: Files,
    pub added: Vec<String>,
    pub replaced: Vec<String>,
    pub removed: Vec<String>,
    /// Those to be replaced that the student has changed.
    pub edited: Vec<String>,
    /// Files of the student's that the new starter has otherwise than the old one.
    pub kept: Vec<String>,
}

impl Changes {
    /// From the folder `root`, which was the starter `old`, to the `new` one.
    pub fn between(root: &Path, old: &Record, mut new: NewStarter) -> Result<Self> {
        let mut changes = Self::default();
        let old_paths: BTreeSet<&String> = old.paths().collect();
        for path in &old_paths {
            if !new.files.contains_key(*path)
                && !is_for_students(path)
                && let Some(present) = read(root, path)?
                && old.has(path, &present)
            {
                changes.old_contents.insert(path.to_string(), present);
                changes.removed.push(path.to_string());
            }
        }

        for (path, contents) in new.files {
            let Some(present) = read(root, &path)? else {
                changes.new_contents.insert(path.clone(), contents);
                changes.added.push(path);
                continue;
            };
            if new.record.has(&path, &present) {
                continue;
            }
            if is_for_students(&path) {
                if !old.has(&path, &contents) {
                    changes.keep(path, contents);
                }
            } else if !old_paths.contains(&path) {
                // The next update must not take it for the kit's.
                new.record.forget(&path);
                changes.keep(path, contents);
            } else {
                if !old.has(&path, &present) {
                    changes.edited.push(path.clone());
                }
                changes.replace(&path, present, contents);
                changes.replaced.push(path);
            }
        }

        let record = serde_json::to_vec(&new.record)?;
        let present = fs::read(root.join(RECORD))?;
        if record != present {
            changes.replace(RECORD, present, record);
        }
        Ok(changes)
    }

    pub fn is_empty(&self) -> bool {
        self.new_contents.is_empty() && self.removed.is_empty()
    }

    fn replace(&mut self, path: &str, old: Vec<u8>, new: Vec<u8>) {
        self.old_contents.insert(path.into(), old);
        self.new_contents.insert(path.into(), new);
    }

    /// Leaves the file at `path` alone, and puts its `new` version aside.
    fn keep(&mut self, path: String, new: Vec<u8>) {
        self.new_contents.insert(format!("{NEW_VERSIONS}/{path}"), new);
        self.kept.push(path);
    }
}

fn is_for_students(path: &str) -> bool {
    is_lab_file(path) || path == ANSWERS
}

/// The file at `path`, unless there is none.
fn read(root: &Path, path: &str) -> Result<Option<Vec<u8>>> {
    match fs::read(root.join(path)) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        read => read.map(Some).with_context(|| format!("nothing was changed: cannot read {path}")),
    }
}
