//! Cutting the marked parts out of a file, on its way into the starter.

use anyhow::{Context, Result, bail, ensure};
use grader::syntax::{TaskId, stub_body};

/// `text` without its staff blocks and with a stub for each solution, and the
/// ids of those solutions.
pub fn strip(text: &str) -> Result<(String, Vec<TaskId>)> {
    let (mut kept, mut tasks) = (String::new(), Vec::new());
    // The line on which the open block began, and the line that will end it.
    let mut open: Option<(usize, &str)> = None;
    for (line, number) in text.lines().zip(1..) {
        let words: Vec<&str> = line.split_whitespace().collect();
        match (open, words.as_slice()) {
            (None, ["//", "BEGIN", "SOLUTION", task]) => {
                let indent = &line[..line.len() - line.trim_start().len()];
                let task = TaskId::new(task);
                let body = body(&kept, &task).with_context(|| format!("line {number}"))?;
                body.iter().for_each(|line| kept.extend([indent, line, "\n"]));
                tasks.push(task);
                open = Some((number, "// END SOLUTION"));
            }
            (None, ["#", "BEGIN", "STAFF"]) => open = Some((number, "# END STAFF")),
            (Some((_, end)), _) if words.join(" ") == end => open = None,
            (Some((begun, end)), _) if is_marker(line) => {
                bail!("line {number}: the marker on line {begun} needs its `{end}` before this one")
            }
            (None, _) if is_marker(line) => {
                bail!("line {number}: `{}` is a misspelled marker, or ends nothing", line.trim())
            }
            (Some(_), _) => {}
            (None, _) => kept.extend([line, "\n"]),
        }
    }
    if let Some((begun, end)) = open {
        bail!("line {begun}: this marker has no `{end}`");
    }
    Ok((kept, tasks))
}

/// Whether `line` is meant as a marker, however it is spelled.
fn is_marker(line: &str) -> bool {
    let letters: String = line.chars().filter(char::is_ascii_alphabetic).collect();
    let markers = ["BEGINSOLUTION", "ENDSOLUTION", "BEGINSTAFF", "ENDSTAFF"];
    markers.iter().any(|marker| letters.to_uppercase().starts_with(marker))
}

/// The lines of the stub in the function that `before` has just opened.
fn body(before: &str, task: &TaskId) -> Result<Vec<String>> {
    let (_, signature) = before.rsplit_once("fn ").unwrap_or_default();
    let (signature, _) = signature.split_once('{').unwrap_or_default();
    ensure!(!signature.is_empty(), "the solution of {task} is not inside a function");
    Ok(stub_body(task, signature))
}
