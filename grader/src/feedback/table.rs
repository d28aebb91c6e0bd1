//! The state of each task, in a table or in a line or two.

use anstyle::Style;
use textwrap::core::display_width;

use super::explanation::is_unwritten;
use super::terminal::{BAD, COLUMNS, GOOD, WAITING};
use crate::assignment::STYLE;
use crate::marking::{Assessment, Failure, Kind, Mark, Report, Subject, TaskMarks};

/// The column in which a task's title begins, and the notes below it.
const TITLE_COLUMN: usize = 14;

/// What stands between two tasks in the compact form.
const GAP: &str = "   ";

/// How a task stands.
struct State {
    style: Style,
    word: &'static str,
    remark: String,
}

/// A row for each task, with the extra ones apart. A fault of style is noted below its
/// row, unless it `is_explained` further down.
pub fn rows(report: &Assessment, is_explained: impl Fn(&Mark) -> bool) -> String {
    let (extra, counted): (Vec<&TaskMarks>, Vec<&TaskMarks>) =
        report.tasks.iter().partition(|task| task.is_extra());
    let mut lines: Vec<String> =
        counted.iter().map(|task| row(report, task, &is_explained)).collect();
    if !extra.is_empty() {
        lines.push("Extra, and no part of the score:".into());
        lines.extend(extra.iter().map(|task| row(report, task, &is_explained)));
    }
    lines.join("\n")
}

/// `A1 ok   B3 waits for B1   ...`, without the extra tasks that are not begun.
pub fn compact(report: &Report) -> String {
    let mut lines: Vec<String> = Vec::new();
    for task in report.tasks.iter().filter(|task| !is_extra_and_not_begun(task)) {
        let State { style, word, .. } = State::of(task);
        let cell = format!("{} {style}{word}{style:#}{}", task.id, reason(task));
        match lines.last_mut() {
            Some(line) if display_width(line) + GAP.len() + display_width(&cell) <= COLUMNS => {
                *line += &format!("{GAP}{cell}");
            }
            _ => lines.push(cell),
        }
    }
    lines.join("\n")
}

/// What follows the word for `task` in the compact form, where no failure below explains it.
fn reason(task: &TaskMarks) -> String {
    let first = task.failures().next().map(|(_, failure)| failure);
    match first {
        Some(failure) if task.id == STYLE => {
            let sentence = failure.problem.split(". ").next().unwrap_or_default();
            let from_the_files_name = sentence.rsplit('/').next().unwrap_or_default();
            format!(": {}", from_the_files_name.trim_end_matches('.'))
        }
        // After "wait", this makes "waits for B1".
        Some(failure) if task.only_waits() => format!("s for {}", failure.waits_for[0]),
        None if 0.0 < task.score && task.score < task.max_score => {
            format!(": {} of {} so far", task.score, task.max_score)
        }
        _ => String::new(),
    }
}

/// How `task` stands, in a few words such as "does not compile". Nothing if all is well.
pub fn standing(task: &TaskMarks) -> String {
    State::of(task).remark
}

/// Whether the student has chosen to leave `task`, and so need hear no more of it.
pub fn is_extra_and_not_begun(task: &TaskMarks) -> bool {
    task.is_extra() && task.is_stub
}

/// The row of `task`, and the notes below it.
fn row(report: &Assessment, task: &TaskMarks, is_explained: impl Fn(&Mark) -> bool) -> String {
    let State { style, word, remark } = State::of(task);
    let (earned, offered) = task.points();
    let points = format!("{earned}/{offered}");
    let TaskMarks { id, title, .. } = task;
    let row = format!("  {style}{word:<4}{style:#}  {id:<5} {title:<24}{points:>8}  {remark}");

    let about_it = report.remarks().iter().filter(|it| it.subject == Subject::Task(id.clone()));
    let mut notes: Vec<String> = about_it.map(|remark| remark.text.clone()).collect();
    if task.id == STYLE {
        notes.extend(style_notes(task, is_explained));
    }
    let mut lines = vec![row.trim_end().to_owned()];
    for note in notes {
        let wrapped = textwrap::fill(&note, COLUMNS - TITLE_COLUMN);
        lines.push(textwrap::indent(&wrapped, &" ".repeat(TITLE_COLUMN)));
    }
    lines.join("\n")
}

/// What each tool has found, unless that `is_explained` elsewhere.
pub fn style_notes(style: &TaskMarks, is_explained: impl Fn(&Mark) -> bool) -> Vec<String> {
    let unexplained = style.failures().filter(|(mark, _)| !is_explained(mark));
    unexplained.map(|(mark, failure)| format!("{}: {}", mark.title(), failure.problem)).collect()
}

impl State {
    fn of(task: &TaskMarks) -> Self {
        let failures: Vec<&Failure> = task.failures().map(|(_, failure)| failure).collect();
        let does_not_build = failures.iter().all(|failure| failure.kind == Kind::Build);
        if failures.is_empty() && task.score < task.max_score {
            Self::new(WAITING, "ok", "faultless, scaled by the rest")
        } else if failures.is_empty() {
            Self::new(GOOD, "ok", "")
        } else if does_not_build && task.place.is_some() {
            Self::new(BAD, "stop", "does not compile")
        } else if does_not_build {
            Self::new(BAD, "stop", "was not built")
        } else if failures.iter().all(|failure| is_unwritten(task, failure)) {
            Self::new(WAITING, "todo", "not written yet")
        } else if task.only_waits() {
            Self::new(WAITING, "wait", &format!("needs {}", failures[0].waits_for.join(", ")))
        } else {
            Self::new(
                BAD,
                "FAIL",
                &format!("{} of {} checks failed", failures.len(), task.checks.len()),
            )
        }
    }

    fn new(style: Style, word: &'static str, remark: &str) -> Self {
        Self { style, word, remark: remark.into() }
    }
}
