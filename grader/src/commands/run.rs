//! `make run` in a starter, where a task may be unwritten.

use std::path::PathBuf;

use anstream::eprintln;
use anyhow::Result;
use syntax::Progress;

use crate::assignment::{Kit, Originals};
use crate::submission::Submission;

/// Takes `book` through both programs, with their files in out/.
pub fn run(kit: &Kit, book: Option<PathBuf>) -> Result<bool> {
    let originals = Originals::of(kit)?;
    let submission = Submission::new(&originals, &kit.lab_files()?);
    for task in kit.rubric.tasks.iter().filter(|task| !kit.rubric.is_extra(task)) {
        if let Progress::Untouched { line } = submission.progress(&task.task_id()) {
            eprintln!("Task {} is not written yet: open {}:{line}", task.id, task.file);
            eprintln!(
                "`make run` needs every task but the extra ones, and until then ends in an error."
            );
            return Ok(false);
        }
    }
    round_trip::run(&kit.root, book)
}
