//! The state of each task, in a table or in a line or two.

use anstyle::Style;

use super::{BAD, COLUMNS, GOOD, WAITING};
use crate::failure::Kind;
use crate::report::{Report, TaskMarks};
use crate::rubric::STYLE;

/// A row for each task, with the extra ones apart.
pub fn rows(report: &Report) -> String {
    let (extra, counted): (Vec<&TaskMarks>, Vec<_>) =
        report.tasks.iter().partition(|task| task.is_extra());
    let mut lines: Vec<String> = counted.iter().map(|task| row(report, task)).collect();
    lines.extend((!extra.is_empty()).then(|| "Extra, and no part of the score:".into()));
    lines.extend(extra.iter().map(|task| row(report, task)));
    lines.join("\n")
}

/// `A1 ok  A2 FAIL  ...`, without the extra tasks that are not begun.
pub fn compact(report: &Report) -> String {
    let shown = report.tasks.iter().filter(|task| !(task.is_extra() && task.is_stub));
    let cells = shown.map(|task| {
        let (style, word, _) = state(task);
        format!("{:<2} {style}{word:<4}{style:#}", task.id)
    });
    let cells: Vec<String> = cells.collect();
    cells.chunks(COLUMNS / 11).map(|line| line.join("   ")).collect::<Vec<_>>().join("\n")
}

/// Whether `note` belongs under the row of `task`.
pub fn is_about(task: &TaskMarks, note: &str) -> bool {
    note.split_once(": ").is_some_and(|(id, _)| id == task.id)
}

fn row(report: &Report, task: &TaskMarks) -> String {
    let ((style, word, remark), (score, most)) = (state(task), task.points());
    let points = format!("{score}/{most}");
    let row = format!(
        "  {style}{word:<4}{style:#}  {:<5} {:<24}{points:>8}  {remark}",
        task.id, task.title
    );
    let notes = report.notes.iter().filter(|note| is_about(task, note)).cloned();
    // Only the first failure is explained in full, and that is seldom one of style.
    let reasons = task.failures().filter(|_| task.id == STYLE).map(|(mark, failure)| {
        let headline = failure.details.printed.as_deref().and_then(|text| text.lines().next());
        let reason =
            headline.map_or(&*failure.problem, |line| line.trim_start_matches("warning: "));
        let at = failure.details.at.as_ref().map_or(String::new(), |at| format!(" ({at})"));
        format!("{}: {reason}{at}", mark.title())
    });
    let below = notes
        .chain(reasons)
        .map(|text| textwrap::indent(&textwrap::fill(&text, COLUMNS - 14), &" ".repeat(14)));
    [row.trim_end().into()].into_iter().chain(below).collect::<Vec<String>>().join("\n")
}

fn state(task: &TaskMarks) -> (Style, &'static str, String) {
    let waits: Option<Vec<&Vec<String>>> =
        task.failures().map(|(_, f)| Some(&f.waits_for).filter(|w| !w.is_empty())).collect();
    let failed = task.failures().count();
    match waits.as_deref() {
        Some([]) if task.score < task.max_score => {
            (WAITING, "ok", "grows with your other points".into())
        }
        Some([]) => (GOOD, "ok", String::new()),
        _ if task.failures().all(|(_, failure)| failure.kind == Kind::Build) => (
            BAD,
            "stop",
            if task.place.is_some() { "does not compile" } else { "was not built" }.into(),
        ),
        _ if task.is_stub => (WAITING, "todo", "not written yet".into()),
        Some([first, ..]) => (WAITING, "wait", format!("needs {}", first.join(", "))),
        None => (BAD, "FAIL", format!("{failed} of {} checks failed", task.checks.len())),
    }
}
