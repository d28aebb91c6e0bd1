//! One failure: what was tried, what came, the likely mistake, and where to look.

use super::terminal::{BAD, COLUMNS};
use crate::marking::{Details, Failure, Kind, Mark, TaskMarks};

/// What each row begins with.
const INDENT: &str = "  ";

/// The width of the column of labels.
const LABEL_WIDTH: usize = 10;

const ELLIPSIS: &str = "...";

/// A row below the heading.
enum Row {
    /// A label such as `Input`, and its text.
    Fact(&'static str, String),
    /// The advice, which is the last thing to be shortened.
    Hint(String),
    /// What the compiler said, which needs the whole width.
    Quotation(String),
}

/// The failure of the check `mark`, in full.
pub fn explained(task: &TaskMarks, mark: &Mark, failure: &Failure) -> String {
    laid_out(&heading(task, mark, failure), &rows(task, failure))
}

/// The same in `room` lines that do not wrap. The longest rows give way.
pub fn within(room: usize, task: &TaskMarks, mark: &Mark, failure: &Failure) -> String {
    let heading = heading(task, mark, failure);
    let mut rows = rows(task, failure);
    let mut most_lines = room.saturating_sub(1).max(1);
    loop {
        for row in &mut rows {
            match row {
                Row::Fact(_, text) | Row::Quotation(text) => *text = cut(text, most_lines),
                Row::Hint(text) => *text = cut(text, room),
            }
        }
        let text = laid_out(&heading, &rows);
        if text.lines().count() <= room || most_lines == 1 {
            return text;
        }
        most_lines -= 1;
    }
}

/// The first `most` lines of `text`, each no wider than a row.
pub fn cut(text: &str, most: usize) -> String {
    let width = COLUMNS - INDENT.len();
    let mut lines = Vec::new();
    for line in text.lines().take(most) {
        if line.chars().count() > width {
            let start: String = line.chars().take(width - ELLIPSIS.len()).collect();
            lines.push(start + ELLIPSIS);
        } else {
            lines.push(line.to_owned());
        }
    }
    lines.join("\n")
}

fn heading(task: &TaskMarks, mark: &Mark, failure: &Failure) -> String {
    let id = &task.id;
    if failure.kind == Kind::Build && task.place.is_some() {
        format!("{id} does not compile")
    } else if failure.kind == Kind::Build {
        "The build failed".into()
    } else if task.is_stub {
        format!("{id} is not written yet")
    } else if mark.release {
        format!("{id}, release check: {}", mark.title())
    } else {
        format!("{id}: {}", mark.title())
    }
}

fn rows(task: &TaskMarks, failure: &Failure) -> Vec<Row> {
    let is_build = failure.kind == Kind::Build;
    if task.is_stub && !is_build {
        return match &task.place {
            Some(place) => vec![Row::Fact("Open", place.clone())],
            None => Vec::new(),
        };
    }
    let Details { input, expected, came, printed, at } = &failure.details;
    let quotation = printed.as_deref().and_then(compilers_words);

    let mut rows = Vec::new();
    // A compile error speaks for itself.
    if !is_build || quotation.is_none() {
        rows.push(Row::Fact("Problem", wrapped(&failure.problem)));
    }
    for (label, text) in [("Input", input), ("Expected", expected), ("Got", came)] {
        if let Some(text) = text {
            rows.push(Row::Fact(label, wrapped(text)));
        }
    }
    if let Some(quotation) = quotation {
        rows.push(Row::Quotation(quotation));
    } else if let Some(printed) = printed {
        rows.push(Row::Fact("Printed", wrapped(printed)));
    }
    if !failure.waits_for.is_empty() {
        let tasks = failure.waits_for.join(", ");
        rows.push(Row::Hint(wrapped(&format!(
            "This check also runs {tasks}, which must work first."
        ))));
    } else if let Some(hint) = &failure.hint {
        rows.push(Row::Hint(wrapped(hint)));
    }
    if let Some(at) = at {
        rows.push(Row::Fact("Open", at.clone()));
    } else if !is_build && let Some(place) = &task.place {
        rows.push(Row::Fact("Open", place.clone()));
    }
    rows
}

/// `printed` with its first line wrapped, if it is a message of the compiler's.
fn compilers_words(printed: &str) -> Option<String> {
    if !printed.starts_with("error[") && !printed.contains(" --> ") {
        return None;
    }
    let (headline, source) = printed.split_once('\n')?;
    Some(format!("{}\n{source}", textwrap::fill(headline, COLUMNS - INDENT.len())))
}

/// `text`, wrapped to fit beside a label.
fn wrapped(text: &str) -> String {
    textwrap::fill(text, COLUMNS - INDENT.len() - LABEL_WIDTH)
}

fn laid_out(heading: &str, rows: &[Row]) -> String {
    let mut lines = vec![format!("{BAD}{heading}{BAD:#}")];
    for row in rows {
        let (mut label, width, text) = match row {
            Row::Fact(label, text) => (*label, LABEL_WIDTH, text),
            Row::Hint(text) => ("Hint", LABEL_WIDTH, text),
            Row::Quotation(text) => ("", 0, text),
        };
        for line in text.split('\n') {
            lines.push(format!("{INDENT}{label:<width$}{line}"));
            label = "";
        }
    }
    lines.join("\n")
}
