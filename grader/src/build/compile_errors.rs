//! The parts of a submission that do not compile. marking/blame.rs finds them.

use std::collections::BTreeMap;

use super::failure::BuildFailure;
use crate::assignment::Task;
use crate::submission::{Part, Parts, Submission};

/// What does not compile in a submission.
#[derive(Default)]
#[non_exhaustive]
pub struct CompileErrors {
    /// The parts that were set aside, and why. Without them, the rest compiles.
    pub by_part: BTreeMap<Part, BuildFailure>,
    /// A failure that no part accounts for. Then nothing can be run.
    pub unexplained: Option<BuildFailure>,
}

impl CompileErrors {
    /// The parts that do not compile.
    pub fn broken_parts(&self) -> Parts {
        self.by_part.keys().cloned().collect()
    }

    /// Why `task` cannot be run, if its function or its file does not compile.
    pub fn of_task(&self, submission: &Submission<'_>, task: &Task) -> Option<&BuildFailure> {
        if let Some(function) = submission.originals.functions.get(&task.task_id())
            && let Some(failure) = self.by_part.get(&Part::Item(function.clone()))
        {
            return Some(failure);
        }
        self.by_part.get(&Part::File(task.file.clone())).or(self.unexplained.as_ref())
    }
}
