//! See [`crate::syntax`] and [`crate::submission`].

use std::collections::{BTreeMap, BTreeSet};

use syntax::{Item, Progress, TaskId};

pub use super::lab_file::*;
use super::originals::Originals;
use crate::assignment::ItemPath;
use crate::files::Files;
use crate::submission::{self, Replacements, Submission};

/// See [`Submission`].
pub struct Source<'a> {
    /// The kit's own files.
    pub originals: &'a Originals,
    /// The student's, by their paths.
    pub files: BTreeMap<String, LabFile>,
}

impl<'a> Source<'a> {
    /// Cuts up the lab files `sent`.
    pub fn new(originals: &'a Originals, sent: &Files) -> Self {
        let files = sent.iter().map(|(path, file)| (path.clone(), LabFile::new(file))).collect();
        Self { originals, files }
    }

    /// Puts a question to this as a [`Submission`].
    fn ask<T>(&self, question: impl FnOnce(&Submission<'_>) -> T) -> T {
        let sent = self.files.iter().map(|(path, file)| (path.clone(), file.text.clone().into()));
        question(&Submission::new(&self.originals.current(), &sent.collect()))
    }

    /// See [`Submission::assemble`].
    pub fn assemble(&self, stubbed: &BTreeSet<Part>, solved: &BTreeSet<&str>) -> Files {
        let stubbed = stubbed.iter().map(|(file, key)| match key.as_str() {
            WHOLE => submission::Part::File(file.clone()),
            key => submission::Part::Item(ItemPath { file: file.clone(), id: item_id(key) }),
        });
        let solved = solved.iter().map(|task| TaskId::new(task)).collect();
        let replacements = Replacements { from_starter: stubbed.collect(), from_reference: solved };
        self.ask(|submission| submission.assemble(&replacements))
    }

    /// The pieces that the code of `task` names, and that those name in turn, each with its file.
    pub fn used_by(&self, task: &str) -> Vec<(&str, &Piece)> {
        let released = |(path, item): (&str, &Item)| {
            let (path, file) = self.files.get_key_value(path)?;
            Some((path.as_str(), file.pieces.iter().find(|piece| piece.range == item.range)?))
        };
        self.ask(|it| {
            it.items_used_by(&TaskId::new(task)).into_iter().filter_map(released).collect()
        })
    }

    /// The other tasks that the code of `task` may call.
    pub fn called_by(&self, task: &str) -> impl Iterator<Item = &'a str> {
        let used = self.used_by(task).into_iter().skip(1);
        used.filter_map(|(path, piece)| self.originals.task_at(path, &piece.key))
    }

    /// Whether the body of `task` does nothing but reach its `todo!`.
    pub fn is_bare_stub(&self, task: &str) -> bool {
        matches!(self.ask(|it| it.progress(&TaskId::new(task))), Progress::Untouched { .. })
    }

    /// The `file:line` of a print in `task` or in a helper of it.
    pub fn print_in(&self, task: &str) -> Option<String> {
        self.ask(|submission| submission.place_of_print(&TaskId::new(task)))
    }
}
