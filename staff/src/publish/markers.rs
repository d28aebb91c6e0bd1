//! Cutting the marked parts out of a file, on its way into the starter.

use anyhow::{Result, bail};
use grader::assignment::{Rubric, Task};
use grader::syntax::{SourceFile, TaskId, TaskIds, with_stubs};

/// A file without its markers, and without the staff's blocks.
pub struct Stripped {
    pub text: String,
    /// The tasks whose solutions were marked.
    pub tasks: Vec<TaskId>,
}

/// A marked block whose end has not come yet.
#[derive(Clone, Copy)]
struct OpenBlock {
    line: usize,
    end_marker: &'static str,
    is_kept: bool,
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
    let mut open: Option<OpenBlock> = None;
    for (line, number) in text.lines().zip(1..) {
        let words: Vec<&str> = line.split_whitespace().collect();
        if let Some(OpenBlock { line: begun, end_marker, is_kept }) = open {
            if words.join(" ") == end_marker {
                open = None;
            } else if is_marker(line) {
                bail!(
                    "line {number}: the marker on line {begun} needs its `{end_marker}` before this one"
                );
            } else if is_kept {
                kept += &format!("{line}\n");
            }
        } else if let ["//", "BEGIN", "SOLUTION", task] = words[..] {
            tasks.push(TaskId::new(task));
            open = Some(OpenBlock { line: number, end_marker: "// END SOLUTION", is_kept: true });
        } else if words == ["#", "BEGIN", "STAFF"] {
            open = Some(OpenBlock { line: number, end_marker: "# END STAFF", is_kept: false });
        } else if words == ["//", "BEGIN", "STAFF"] {
            open = Some(OpenBlock { line: number, end_marker: "// END STAFF", is_kept: false });
        } else if is_marker(line) {
            bail!("line {number}: `{}` is a misspelled marker, or ends nothing", line.trim());
        } else {
            kept += &format!("{line}\n");
        }
    }
    if let Some(OpenBlock { line, end_marker, .. }) = open {
        bail!("line {line}: this marker has no `{end_marker}`");
    }
    // A student's `cargo fmt` would take these off, and so have the kit compiled again.
    while kept.ends_with("\n\n") {
        kept.pop();
    }
    Ok(Stripped { text: kept, tasks })
}

/// Whether `line` is meant as a marker, however it is spelled.
fn is_marker(line: &str) -> bool {
    let letters: String = line.chars().filter(char::is_ascii_alphabetic).collect();
    let markers = ["BEGINSOLUTION", "ENDSOLUTION", "BEGINSTAFF", "ENDSTAFF"];
    markers.iter().any(|marker| letters.to_uppercase().starts_with(marker))
}
