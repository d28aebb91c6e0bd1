//! What students were given, and how much work a copy of a lab file holds.

use anyhow::{Context, Result};
use grader::assignment::{Kit, Rubric};
use grader::files::Files;
use grader::syntax::{Progress, SourceFile};

use crate::publish::markers;

/// What students were given.
#[non_exhaustive]
pub struct Assignment<'k> {
    /// Its tasks and limits.
    pub rubric: &'k Rubric,
    /// The files of `src/lab/`, as the starter has them.
    pub stubs: Files,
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
        let mut stubs = kit.lab_files()?;
        for (path, file) in &mut stubs {
            let stripped = markers::strip(&String::from_utf8_lossy(file), &kit.rubric)
                .context(path.clone())?;
            *file = stripped.text.into();
        }
        Ok(Self { rubric: &kit.rubric, stubs })
    }

    /// How much work `text` holds, as a copy of the lab file at `path`.
    pub(super) fn work_in(&self, path: &str, text: &str) -> Work {
        let copy = SourceFile::new(text.as_bytes());
        let stub = SourceFile::new(&self.stubs[path]);
        let code = copy.code();
        if code.is_empty() || code == stub.code() {
            return Work::Untouched;
        }
        for item in &stub.items {
            let Some(task) = stub.task_of(item) else { continue };
            // A task that is given is no work of the student's.
            if Progress::of(&stub, item, &task) == Progress::Written {
                continue;
            }
            let function = copy.item(&item.id);
            if function.is_none_or(|it| Progress::of(&copy, it, &task) == Progress::Written) {
                return Work::Written;
            }
        }
        Work::Begun
    }
}
