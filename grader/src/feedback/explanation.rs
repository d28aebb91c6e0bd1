//! One failure: what was tried, what came, the likely mistake, and where to look.

use serde::Serialize;

use super::terminal::{BAD, COLUMNS};
use crate::assignment::STYLE;
use crate::assignment::paths::file_and_line;
use crate::marking::{Details, Failure, Functions, Kind, Mark, TaskMarks};

/// What each row begins with.
const INDENT: &str = "  ";

/// The width of the column of labels.
const LABEL_WIDTH: usize = 10;

/// A picture keeps this many lines, however little room there is.
const LEAST_OF_A_PICTURE: usize = 5;

const ELLIPSIS: &str = "...";

/// All that is said of one failure, before it is laid out for a screen or a page.
#[derive(Serialize)]
#[non_exhaustive]
pub struct Explanation {
    /// What failed, in a few words.
    pub heading: String,
    /// The `file:line` to open.
    pub place: Option<String>,
    /// The function there, if that is all that is known of where to make a change.
    pub function: Option<String>,
    rows: Vec<Row>,
}

/// A row below the heading.
#[derive(Serialize)]
struct Row {
    /// Such as `Input`. It may be empty.
    label: &'static str,
    text: String,
    form: Form,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
enum Form {
    /// It may be wrapped, and shortened.
    Fact,
    /// It may be wrapped.
    Hint,
    /// Its lines must stay as they are.
    Picture,
    /// What the compiler said, which needs the whole width.
    Quotation,
}

impl Explanation {
    /// That of the `failure` of the check `mark`.
    pub fn of(task: &TaskMarks, mark: &Mark, failure: &Failure, functions: &Functions) -> Self {
        let alone = Self::heading_alone(heading(task, mark, failure));
        if is_unwritten(task, failure) {
            return Self { place: task.place.clone(), ..alone };
        }
        // What came of the run says nothing about this task.
        if !failure.waits_for.is_empty() {
            let tasks = failure.waits_for.join(", ");
            let hint = format!("This check also runs {tasks}, which must work first.");
            return Self { rows: vec![Row::new("Hint", &hint, Form::Hint)], ..alone };
        }

        let own_place = if failure.kind == Kind::Build { None } else { task.place.as_ref() };
        let place = failure.details.at.as_ref().or(own_place).cloned();
        let function = place.as_ref().and_then(|place| functions.get(place)).cloned();
        let mut rows = facts(task, failure);
        // A compile error quotes its own line, but a panic does not.
        if function.is_some()
            && failure.kind != Kind::Build
            && let Some((_, line)) = failure.details.at.as_deref().and_then(file_and_line)
        {
            rows.push(Row::new("Where", &format!("line {line}"), Form::Fact));
        }
        if let Some(hint) = &failure.hint {
            rows.push(Row::new("Hint", hint, Form::Hint));
        }
        Self { place, function, rows, ..alone }
    }

    /// For failures of which there is no more to say than a line each.
    pub(super) fn heading_alone(heading: String) -> Self {
        Self { heading, place: None, function: None, rows: Vec::new() }
    }

    /// Whether it has more than its heading.
    pub fn says_more(&self) -> bool {
        !self.rows.is_empty() || self.place.is_some()
    }

    /// What to open, in words.
    pub fn to_open(&self) -> Option<String> {
        let place = self.place.as_ref()?;
        match (&self.function, file_and_line(place)) {
            (Some(function), Some((path, _))) => Some(format!("`{function}` in {path}")),
            _ => Some(place.clone()),
        }
    }

    /// As text for a terminal.
    pub fn text(&self) -> String {
        laid_out(&self.heading, &self.rows_for_a_terminal())
    }

    /// The same in `room` lines. The longest rows give way.
    pub(super) fn text_within(&self, room: usize) -> String {
        let mut rows = self.rows_for_a_terminal();
        for most_lines in (1..room).rev() {
            for Row { text, form, .. } in &mut rows {
                match form {
                    Form::Fact => *text = cut(text, most_lines),
                    Form::Quotation => *text = without_the_middle(text, most_lines),
                    Form::Picture => *text = cut(text, most_lines.max(LEAST_OF_A_PICTURE)),
                    Form::Hint => {}
                }
            }
            if laid_out(&self.heading, &rows).lines().count() <= room {
                break;
            }
        }
        laid_out(&self.heading, &rows)
    }

    fn rows_for_a_terminal(&self) -> Vec<Row> {
        let mut rows = Vec::new();
        for Row { label, text, form } in &self.rows {
            let text = match form {
                Form::Fact | Form::Hint => wrapped(text),
                Form::Quotation => text.lines().map(fitted).collect::<Vec<_>>().join("\n"),
                Form::Picture => text.clone(),
            };
            rows.push(Row::new(label, &text, *form));
        }
        if let Some(place) = self.to_open() {
            rows.push(Row::new("Open", &place, Form::Fact));
        }
        rows
    }
}

impl Row {
    fn new(label: &'static str, text: &str, form: Form) -> Self {
        Self { label, text: text.into(), form }
    }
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

fn facts(task: &TaskMarks, failure: &Failure) -> Vec<Row> {
    let Details { input, expected, came, printed, at } = &failure.details;
    // Where the code was not run, only a compiler or clippy can have printed.
    let is_quoting = printed.is_some() && (failure.kind == Kind::Build || task.id == STYLE);

    let mut rows = Vec::new();
    // A compile error speaks for itself, and so do two results.
    let is_compile_error = failure.kind == Kind::Build && is_quoting && at.is_some();
    let is_comparison = failure.is_wrong_result() && expected.is_some();
    if !is_compile_error && !is_comparison {
        rows.push(Row::new("Problem", &failure.problem, Form::Fact));
    }
    for (label, text) in [("Input", input), ("Expected", expected)] {
        // A program that was not built has had no input.
        if let Some(text) = text
            && failure.kind != Kind::Build
        {
            rows.push(Row::new(label, text, Form::Fact));
        }
    }
    if let Some(came) = came {
        match came.split_once('\n') {
            Some((result, picture)) if is_comparison => {
                rows.push(Row::new("Got", result, Form::Fact));
                rows.push(Row::new("", picture, Form::Picture));
            }
            _ => rows.push(Row::new("Got", came, Form::Fact)),
        }
    }
    match printed {
        Some(printed) if is_quoting => rows.push(Row::new("", printed, Form::Quotation)),
        Some(printed) => rows.push(Row::new("Printed", printed, Form::Fact)),
        None => {}
    }
    rows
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

/// `text`, wrapped to fit beside a label. Short code in backticks stays on one line.
fn wrapped(text: &str) -> String {
    const WIDTH: usize = COLUMNS - INDENT.len() - LABEL_WIDTH;
    const KEPT_SPACE: &str = "\u{a0}";
    let mut pieces: Vec<String> = text.split('`').map(String::from).collect();
    for code in pieces.iter_mut().skip(1).step_by(2) {
        if code.len() < WIDTH / 2 {
            *code = code.replace(' ', KEPT_SPACE);
        }
    }
    textwrap::fill(&pieces.join("`"), WIDTH).replace(KEPT_SPACE, " ")
}

fn laid_out(heading: &str, rows: &[Row]) -> String {
    let mut lines = vec![format!("{BAD}{heading}{BAD:#}")];
    for row in rows {
        let width = if row.form == Form::Quotation { 0 } else { LABEL_WIDTH };
        let mut label = row.label;
        for line in row.text.split('\n') {
            lines.push(format!("{INDENT}{label:<width$}{line}"));
            label = "";
        }
    }
    lines.join("\n")
}
