//! One failure: what was tried, what came, the likely mistake, and where to look.

use super::terminal::{BAD, COLUMNS};
use crate::marking::{Details, Failure, Kind, Mark, TaskMarks, WRONG_RESULT};

/// What each row begins with.
const INDENT: &str = "  ";

/// The width of the column of labels.
const LABEL_WIDTH: usize = 10;

const ELLIPSIS: &str = "...";

/// A row below the heading.
enum Row {
    /// A label such as `Input`, and its text.
    Fact(&'static str, String),
    /// The same for what is never shortened: a hint, or a picture.
    Whole(&'static str, String),
    /// What the compiler said, which needs the whole width.
    Quotation(String),
}

/// The failure of the check `mark`, in full.
pub fn explained(task: &TaskMarks, mark: &Mark, failure: &Failure) -> String {
    laid_out(&heading(task, mark, failure), &rows(task, failure))
}

/// The same as [`explained`], in `room` lines. The longest rows give way.
pub fn within(room: usize, task: &TaskMarks, mark: &Mark, failure: &Failure) -> String {
    let heading = heading(task, mark, failure);
    let mut rows = rows(task, failure);
    for most_lines in (1..room).rev() {
        for row in &mut rows {
            match row {
                Row::Fact(_, text) => *text = cut(text, most_lines),
                Row::Quotation(text) => *text = without_the_middle(text, most_lines),
                Row::Whole(..) => {}
            }
        }
        if laid_out(&heading, &rows).lines().count() <= room {
            break;
        }
    }
    laid_out(&heading, &rows)
}

/// The first `most` lines of `text`.
pub fn cut(text: &str, most: usize) -> String {
    let mut lines: Vec<&str> = text.lines().collect();
    if lines.len() <= most {
        return text.into();
    }
    lines.truncate(most);
    let last = lines.pop().unwrap_or_default();
    let width = COLUMNS - INDENT.len() - LABEL_WIDTH - ELLIPSIS.len();
    let last = last.chars().take(width).collect::<String>() + ELLIPSIS;
    lines.push(&last);
    lines.join("\n")
}

/// `most` lines of a quotation, whose end has the compiler's suggestion.
fn without_the_middle(text: &str, most: usize) -> String {
    let mut lines: Vec<&str> = text.lines().collect();
    if lines.len() > most {
        let kept = most / 2;
        lines.splice(kept..=kept + lines.len() - most, [ELLIPSIS]);
    }
    lines.join("\n")
}

/// Whether there is nothing to tell of `failure`, but that its `task` is still a stub.
pub fn is_unwritten(task: &TaskMarks, failure: &Failure) -> bool {
    task.is_stub && failure.kind != Kind::Build && failure.hint.is_none()
}

/// What failed, in a few words.
pub fn heading(task: &TaskMarks, mark: &Mark, failure: &Failure) -> String {
    let id = &task.id;
    if failure.kind == Kind::Build && task.place.is_some() {
        format!("{id} does not compile")
    } else if failure.kind == Kind::Build {
        "The build failed".into()
    } else if is_unwritten(task, failure) {
        format!("{id} is not written yet")
    } else if mark.release {
        format!("{id}, release check: {}", mark.title())
    } else {
        format!("{id}: {}", mark.title())
    }
}

fn rows(task: &TaskMarks, failure: &Failure) -> Vec<Row> {
    let open = |place: Option<&String>| place.map(|place| Row::Fact("Open", place.clone()));
    if is_unwritten(task, failure) {
        return open(task.place.as_ref()).into_iter().collect();
    }
    // What came of the run says nothing about this task.
    if !failure.waits_for.is_empty() {
        let tasks = failure.waits_for.join(", ");
        let text = format!("This check also runs {tasks}, which must work first.");
        return vec![Row::Whole("Hint", wrapped(&text))];
    }

    let mut rows = facts(failure);
    if let Some(hint) = &failure.hint {
        rows.push(Row::Whole("Hint", wrapped(hint)));
    }
    let own_place = if failure.kind == Kind::Build { None } else { task.place.as_ref() };
    rows.extend(open(failure.details.at.as_ref().or(own_place)));
    rows
}

fn facts(failure: &Failure) -> Vec<Row> {
    let Details { input, expected, came, printed, .. } = &failure.details;
    let quotation = printed.as_deref().and_then(compilers_words);

    let mut rows = Vec::new();
    // A compile error speaks for itself, and so do two results.
    let is_compile_error = failure.kind == Kind::Build && quotation.is_some();
    let is_comparison = failure.problem == WRONG_RESULT && expected.is_some();
    if !is_compile_error && !is_comparison {
        rows.push(Row::Fact("Problem", wrapped(&failure.problem)));
    }
    for (label, text) in [("Input", input), ("Expected", expected)] {
        // A program that was not built has had no input.
        if let Some(text) = text
            && failure.kind != Kind::Build
        {
            rows.push(Row::Fact(label, wrapped(text)));
        }
    }
    if let Some(came) = came {
        match came.split_once('\n') {
            Some((result, picture)) if is_comparison => {
                rows.push(Row::Fact("Got", wrapped(result)));
                rows.push(Row::Whole("", picture.into()));
            }
            _ => rows.push(Row::Fact("Got", wrapped(came))),
        }
    }
    if let Some(quotation) = quotation {
        rows.push(Row::Quotation(quotation));
    } else if let Some(printed) = printed {
        rows.push(Row::Fact("Printed", wrapped(printed)));
    }
    rows
}

/// `printed` made to fit the screen, if it is a message of the compiler's.
fn compilers_words(printed: &str) -> Option<String> {
    let names_a_place = printed.contains(" --> ");
    let is_error_with_source = printed.starts_with("error") && printed.contains(" | ");
    if !names_a_place && !is_error_with_source {
        return None;
    }
    Some(printed.lines().map(fitted).collect::<Vec<_>>().join("\n"))
}

/// One line of a compiler's message, in the width of the screen.
fn fitted(line: &str) -> String {
    let width = COLUMNS - INDENT.len();
    if line.chars().count() <= width {
        return line.into();
    }
    let Some((margin, rest)) = line.split_once(" | ") else { return textwrap::fill(line, width) };
    let clipped =
        |text: &str| text.chars().take(width - ELLIPSIS.len()).collect::<String>() + ELLIPSIS;
    if !margin.trim().is_empty() {
        return clipped(line);
    }

    // A label that has no room beside its marks goes below them.
    let label = rest.trim_start_matches([' ', '^', '-', '|', '_']);
    let marks: String = line[..line.len() - label.len()].trim_end().chars().take(width).collect();
    let indent = format!("{margin} | ");
    let options = textwrap::Options::new(width).initial_indent(&indent).subsequent_indent(&indent);
    let mut lines = Vec::new();
    if marks.contains(['^', '-']) {
        lines.push(marks);
    }
    if !label.is_empty() {
        lines.push(textwrap::fill(label, options));
    }
    lines.join("\n")
}

/// `text`, wrapped to fit beside a label. Code in backticks stays on one line.
fn wrapped(text: &str) -> String {
    const KEPT_SPACE: &str = "\u{a0}";
    let mut pieces: Vec<String> = text.split('`').map(String::from).collect();
    for code in pieces.iter_mut().skip(1).step_by(2) {
        *code = code.replace(' ', KEPT_SPACE);
    }
    textwrap::fill(&pieces.join("`"), COLUMNS - INDENT.len() - LABEL_WIDTH).replace(KEPT_SPACE, " ")
}

fn laid_out(heading: &str, rows: &[Row]) -> String {
    let mut lines = vec![format!("{BAD}{heading}{BAD:#}")];
    for row in rows {
        let (mut label, width, text) = match row {
            Row::Fact(label, text) | Row::Whole(label, text) => (*label, LABEL_WIDTH, text),
            Row::Quotation(text) => ("", 0, text),
        };
        for line in text.split('\n') {
            lines.push(format!("{INDENT}{label:<width$}{line}"));
            label = "";
        }
    }
    lines.join("\n")
}
