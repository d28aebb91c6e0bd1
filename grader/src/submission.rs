//! A student's lab files, set among the originals: which tasks are written, what
//! each one uses, and the sources to compile with stand-ins for some of it.

mod assemble;
mod modules;
mod uses;

use std::collections::{BTreeMap, BTreeSet};

pub use assemble::Replacements;

use crate::assignment::{ItemPath, Originals, Task};
use crate::files::Files;
use crate::syntax::{Item, Progress, SourceFile, TaskId};

/// A piece of a submission that can be set aside, and replaced by the original's.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Part {
    /// The whole file at this path.
    File(String),
    /// One item.
    Item(ItemPath),
}

/// Some parts.
pub type Parts = BTreeSet<Part>;

impl Part {
    /// The path of the file that it is, or is in.
    pub fn file(&self) -> &str {
        match self {
            Self::File(file) | Self::Item(ItemPath { file, .. }) => file,
        }
    }

    /// `item`, of the file at `path`.
    pub(crate) fn of_item(path: &str, item: &Item) -> Self {
        Self::Item(ItemPath { file: path.into(), id: item.id.clone() })
    }
}

/// What was handed in, beside what was handed out.
#[non_exhaustive]
pub struct Submission<'a> {
    /// The kit's own sources.
    pub originals: &'a Originals,
    /// The student's, by their paths in the kit.
    pub files: BTreeMap<String, SourceFile>,
}

impl<'a> Submission<'a> {
    /// Takes the lab files `sent`. One that the student added and never uses is left out.
    pub fn new(originals: &'a Originals, sent: &Files) -> Self {
        let files = sent.iter().map(|(path, file)| (path.clone(), SourceFile::new(file))).collect();
        let mut submission = Self { originals, files };
        let used = submission.with_modules(originals.lab.keys().cloned().collect());
        submission.files.retain(|path, _| used.contains(path));
        submission
    }

    /// Whether this is a starter in which nothing has been changed.
    pub fn is_untouched_starter(&self) -> bool {
        let sent = self.files.iter().map(|(path, file)| (path, &file.text));
        let handed_out = self.originals.lab.iter().map(|(path, file)| (path, &file.text));
        self.originals.are_a_starters && sent.eq(handed_out)
    }

    /// The student's function for `task`, with its file's path, if it still has its name.
    pub(crate) fn function(&self, task: &TaskId) -> Option<(&str, &Item)> {
        let ItemPath { file, id } = self.originals.functions.get(task)?;
        Some((file, self.files.get(file)?.item(id)?))
    }

    /// How far `task` has come from its stub.
    pub fn progress(&self, task: &TaskId) -> Progress {
        match self.function(task) {
            Some((path, item)) => Progress::of(&self.files[path], item, task),
            None => Progress::Written,
        }
    }

    /// The `file:line` at which to work on `task`, if its file was handed in.
    pub fn place(&self, task: &Task) -> Option<String> {
        let file = self.files.get(&task.file)?;
        let id = task.task_id();
        // A function that has been renamed may still have its doc comment.
        let function = self.function(&id).map(|(_, item)| item).or_else(|| file.item_of(&id));
        let line = self.progress(&id).line().or(function.map(|item| file.line_of(item)));
        Some(format!("{}:{}", task.file, line.unwrap_or(1)))
    }
}
