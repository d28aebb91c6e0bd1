//! What students were given, and how much work a copy of a lab file holds.

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use grader::assignment::{Kit, Originals, Rubric};
use grader::files::Files;
use grader::syntax::{Item, Progress, SourceFile, TaskId};

use crate::dates::Deadline;
use crate::digest::digest;
use crate::publish::markers;

/// What students were given.
#[non_exhaustive]
pub struct Assignment<'k> {
    /// Its tasks and limits.
    pub rubric: &'k Rubric,
    /// The files of `src/lab/`, as the starter has them.
    pub stubs: Files,
    /// When it is due.
    pub(crate) deadline: Deadline,
    /// The files of `stubs`, taken apart once for the whole class.
    outlines: BTreeMap<String, Outline>,
}

/// What a copy of one stub file is compared with.
struct Outline {
    /// Its code, without comments and layout.
    code: String,
    /// The functions that are to be written. A task that is given is no work of the student's.
    tasks: Vec<(TaskId, Item)>,
}

/// How much work a copy holds, the most first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Work {
    Written,
    /// It was changed, but each task's `todo!` is still there.
    Begun,
    /// It is the stub, or empty.
    Untouched,
}

impl<'k> Assignment<'k> {
    /// What the students of `kit` were given.
    pub fn of(kit: &'k Kit) -> Result<Self> {
        let mut stubs = Files::new();
        let mut outlines = BTreeMap::new();
        for (path, file) in Originals::of(kit)?.lab {
            let stub = markers::strip(&file.text, &kit.rubric).context(path.clone())?.text;
            outlines.insert(path.clone(), Outline::of(&SourceFile::new(stub.as_bytes())));
            stubs.insert(path, stub.into());
        }
        Ok(Self { rubric: &kit.rubric, stubs, deadline: Deadline::of(kit)?, outlines })
    }

    /// A digest of those of `files` that are not stubs, if there are any.
    pub(super) fn digest_of_work_in(&self, files: &Files) -> Option<u128> {
        let written: Vec<(&String, &Vec<u8>)> =
            files.iter().filter(|&(path, text)| self.stubs.get(path) != Some(text)).collect();
        if written.is_empty() { None } else { Some(digest(written)) }
    }

    /// How much work `text` holds, as a copy of the lab file at `path`.
    pub(super) fn work_in(&self, path: &str, text: &str) -> Work {
        let copy = SourceFile::new(text.as_bytes());
        let stub = &self.outlines[path];
        let code = copy.code();
        if code.is_empty() || code == stub.code {
            return Work::Untouched;
        }
        for (task, item) in &stub.tasks {
            let function = copy.item(&item.id);
            if function.is_none_or(|it| Progress::of(&copy, it, task) == Progress::Written) {
                return Work::Written;
            }
        }
        Work::Begun
    }
}

impl Outline {
    fn of(stub: &SourceFile) -> Self {
        let mut tasks = Vec::new();
        for item in &stub.items {
            if let Some(task) = stub.task_of(item)
                && Progress::of(stub, item, &task) != Progress::Written
            {
                tasks.push((task, item.clone()));
            }
        }
        Self { code: stub.code(), tasks }
    }
}
