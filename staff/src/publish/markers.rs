//! Cutting the marked parts out of a file, on its way into the starter.

use anyhow::{Result, bail};
use grader::assignment::{Rubric, Task};
use grader::syntax::{Block, SourceFile, TaskId, TaskIds, is_meant_as_a_marker, with_stubs};

/// A file without its markers, and without the staff's blocks.
pub struct Stripped {
    pub text: String,
    /// The tasks whose solutions were marked.
    pub tasks: Vec<TaskId>,
}

/// `text` as students get it, with a stub for each solution that `rubric` does not give away.
pub fn strip(text: &str, rubric: &Rubric) -> Result<Stripped> {
    let with_solutions = without_markers(text)?;
    let given: TaskIds = rubric.given_tasks.iter().map(Task::task_id).collect();
    let to_write = &with_solutions.tasks.iter().cloned().collect() - &given;
    if to_write.is_empty() {
        return Ok(with_solutions);
    }
    let stubbed = without_markers(&with_stubs(&SourceFile::new(text.as_bytes()), &to_write).text)?;
    if let Some(task) = stubbed.tasks.iter().find(|task| to_write.contains(task)) {
        bail!(
            "a marker for {task} is outside the function whose doc comment begins `Task {task}:`"
        );
    }
    Ok(Stripped { text: stubbed.text, tasks: with_solutions.tasks })
}

/// Takes the staff's blocks out of `text`, and the markers from around each solution.
fn without_markers(text: &str) -> Result<Stripped> {
    let mut kept = String::new();
    let mut tasks = Vec::new();
    let mut lines = text.lines().zip(1..);
    while let Some((line, number)) = lines.next() {
        if let Some(block) = Block::begun_by(line) {
            let inside = rest_of(&block, number, &mut lines)?;
            if let Block::Solution(task) = block {
                kept += &inside;
                tasks.push(task);
            }
        } else if is_meant_as_a_marker(line) {
            bail!("line {number}: `{}` is a misspelled marker, or ends nothing", line.trim());
        } else {
            kept += &format!("{line}\n");
        }
    }
    // A student's `cargo fmt` would take these off, and so have the kit compiled again.
    while kept.ends_with("\n\n") {
        kept.pop();
    }
    Ok(Stripped { text: kept, tasks })
}

/// Takes the numbered `lines` up to the end of `block`, whose marker is on the line `begun`.
fn rest_of<'t>(
    block: &Block,
    begun: usize,
    lines: &mut impl Iterator<Item = (&'t str, usize)>,
) -> Result<String> {
    let end = block.end_marker();
    let mut inside = String::new();
    for (line, number) in lines {
        if block.is_ended_by(line) {
            return Ok(inside);
        }
        if is_meant_as_a_marker(line) {
            bail!("line {number}: the marker on line {begun} needs its `{end}` before this one");
        }
        inside += &format!("{line}\n");
    }
    bail!("line {begun}: this marker has no `{end}`")
}
