//! See [`crate::assignment`].

use std::collections::BTreeMap;

use anyhow::Result;
use syntax::SourceFile;

use super::lab_file::{LabFile, Part, key};
pub use crate::assignment::Record;
pub use crate::assignment::paths::RECORD;
use crate::assignment::{self, Kit};
use crate::files::Files;

/// See [`assignment::Originals`].
pub struct Originals {
    /// The sources outside `src/lab/`.
    pub given: Files,
    /// Those inside.
    pub lab: BTreeMap<String, LabFile>,
    /// The same with a stub for each task.
    pub stubs: BTreeMap<String, LabFile>,
    /// The function of each task, by its id.
    pub tasks: BTreeMap<String, Part>,
    /// In a starter, the files outside `src/lab/` that have been changed since.
    pub changed: Option<Vec<String>>,
}

impl Originals {
    /// Those in a starter's record, or else the files of `kit` as they are.
    pub fn of(kit: &Kit) -> Result<Self> {
        let current = assignment::Originals::of(kit)?;
        let released = |files: &BTreeMap<String, SourceFile>| {
            files.iter().map(|(path, file)| (path.clone(), LabFile::of(file))).collect()
        };
        let tasks = current.functions.iter();
        Ok(Self {
            lab: released(&current.lab),
            stubs: released(&current.stubs),
            tasks: tasks
                .map(|(task, at)| (task.to_string(), (at.file.clone(), key(&at.id))))
                .collect(),
            changed: Record::read(&kit.root)?.map(|record| record.changed_files(kit)),
            given: current.given,
        })
    }

    /// Whether this is a starter, and the lab files `sent` are still its own.
    pub fn are_all(&self, sent: &Files) -> bool {
        crate::submission::Submission::new(&self.current(), sent).is_untouched_starter()
    }

    /// The task whose function is `key` in the file `path`.
    pub fn task_at(&self, path: &str, key: &str) -> Option<&str> {
        let (task, _) = self.tasks.iter().find(|(_, (file, name))| file == path && name == key)?;
        Some(task)
    }

    pub(super) fn current(&self) -> assignment::Originals {
        let mut sources = self.given.clone();
        sources
            .extend(self.lab.iter().map(|(path, file)| (path.clone(), file.text.clone().into())));
        assignment::Originals::new(sources, self.changed.is_some(), Default::default())
    }
}
