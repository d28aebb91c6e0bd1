//! A student's lab files, with the kit's own sources: which tasks are written, what
//! each one uses, and the sources to compile with stand-ins for some of it.

mod assemble;
mod modules;
mod uses;

use std::collections::{BTreeMap, BTreeSet};

pub use assemble::Replacements;

use syntax::{Item, Progress, SourceFile, TaskId, code_of, restored};

use crate::assignment::{ItemPath, Originals, Task, paths};
use crate::files::Files;

/// A piece of a submission that can be set aside, and replaced by the original's.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Part {
    /// The whole file at this path.
    File(String),
    /// One item.
    Item(ItemPath),
}

/// Parts of one submission, such as those that do not compile.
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
    /// The functions of given tasks that are not as they were given. The given ones
    /// are always compiled in their place.
    pub(crate) overruled: Parts,
}

impl<'a> Submission<'a> {
    /// Takes the lab files `sent`. One that the student added and never uses is left out.
    pub fn new(originals: &'a Originals, sent: &Files) -> Self {
        let files = sent.iter().map(|(path, file)| (path.clone(), SourceFile::new(file))).collect();
        let mut submission = Self { originals, files, overruled: Parts::new() };
        let used = submission.files_reachable_from(originals.lab.keys().cloned().collect());
        submission.files.retain(|path, _| used.contains(path));
        for task in &originals.given_tasks {
            if !submission.is_as_given(task) {
                submission.overruled.extend(originals.functions.get(task).cloned().map(Part::Item));
            }
        }
        submission
    }

    /// Whether the function of `task` has the code that the starter gives it.
    pub(crate) fn is_as_given(&self, task: &TaskId) -> bool {
        let Some((starter, given)) = self.originals.stub_of(task) else { return true };
        let Some((path, own)) = self.function(task) else { return false };
        code_of(self.files[path].text_of(own)) == code_of(starter.text_of(given))
    }

    /// The same as if the student had reset each given task. Its line numbers may differ.
    pub(crate) fn with_given_tasks_reset(&self) -> Self {
        let mut files = self.files.clone();
        let mut overruled = self.overruled.clone();
        for task in &self.originals.given_tasks {
            if let Some(function) = self.originals.functions.get(task)
                && let Some(file) = files.get_mut(&function.file)
                && let Some((starter, given)) = self.originals.stub_of(task)
                && let Some(text) = restored(file, starter, given)
            {
                *file = SourceFile::new(text.as_bytes());
                overruled.remove(&Part::Item(function.clone()));
            }
        }
        Self { originals: self.originals, files, overruled }
    }

    /// Whether this is a starter in which nothing has been changed.
    pub fn is_untouched_starter(&self) -> bool {
        let sent = self.files.iter().map(|(path, file)| (path, &file.text));
        let handed_out = self.originals.lab.iter().map(|(path, file)| (path, &file.text));
        self.originals.is_starter && sent.eq(handed_out)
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
            // Whoever has renamed or removed the function has at least begun.
            None => Progress::Written,
        }
    }

    /// The name of the function that has the `file:line` of `place`.
    pub(crate) fn function_at(&self, place: &str) -> Option<String> {
        let (path, line) = paths::file_and_line(place)?;
        let file = self.files.get(path)?;
        let item = file.item_on(line)?;
        if !item.id.is_named() || file.start_of_body(item).is_none() {
            return None;
        }
        Some(item.id.to_string())
    }

    /// The `file:line` at which to work on `task`, if its file was handed in.
    pub fn place(&self, task: &Task) -> Option<String> {
        let file = self.files.get(&task.file)?;
        let id = task.task_id();
        if let Some(line) = self.progress(&id).line() {
            return Some(format!("{}:{line}", task.file));
        }
        let function = match self.function(&id) {
            Some((_, item)) => Some(item),
            // A function that has been renamed may still have its doc comment.
            None => file.item_of(&id),
        };
        let line = function.map_or(1, |item| file.line_of(item));
        Some(format!("{}:{line}", task.file))
    }
}
