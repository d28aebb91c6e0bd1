//! A report as text. The colours are taken out wherever it is not for a terminal.

use super::explanation::{self, explained};
use super::table;
use super::terminal::{COLUMNS, GOOD, ROWS, STRONG};
use crate::assignment::{STYLE, Suite};
use crate::marking::{Failure, Kind, Mark, Report, TaskMarks};

/// Two empty lines part the three blocks of a screen, and one holds the cursor.
const SPARE_ROWS: usize = 3;

/// A failed check, with its task.
struct FailedCheck<'a> {
    task: &'a TaskMarks,
    mark: &'a Mark,
    failure: &'a Failure,
}

/// For a student at work: the first failure, and what to do next.
pub fn brief(report: &Report) -> String {
    let Some(first) = first_failure(report) else { return framed(report, Vec::new()) };
    let next = format!("{STRONG}Next:{STRONG:#} {}", next_step(&first));
    framed(report, vec![explained(first.task, first.mark, first.failure), next])
}

/// For `make watch`: the same on one small screen, with `footer` as its last line.
pub fn screen(report: &Report, footer: &str) -> String {
    let top = table::compact(report);
    let bottom = format!("{}  {footer}", score(report).replace('\n', "  "));
    let room = ROWS.saturating_sub(SPARE_ROWS + top.lines().count() + bottom.lines().count());
    let middle = match first_failure(report) {
        Some(first) => explanation::within(room, first.task, first.mark, first.failure),
        None => explanation::cut(&wrapped(report.problems.iter().chain(&report.notes)), room),
    };
    paragraphs(vec![top, middle, bottom])
}

/// For the record: every failure, though the same one is not told twice.
pub fn full(report: &Report) -> String {
    let mut sections: Vec<String> = Vec::new();
    for task in report.tasks.iter().filter(|task| !table::is_extra_and_not_begun(task)) {
        for (mark, failure) in task.failures() {
            let section = explained(task, mark, failure);
            if !sections.contains(&section) {
                sections.push(section);
            }
        }
    }
    framed(report, sections)
}

/// `text` without its colours.
pub fn plain(text: &str) -> String {
    anstream::adapter::strip_str(text).to_string()
}

/// The place to begin. What does not compile is what is being worked on, so it
/// comes first. What waits for another task comes last, and what is extra just before.
fn first_failure(report: &Report) -> Option<FailedCheck<'_>> {
    let has_only_extra_tasks = report.max_score == 0.0;
    let mut failed = Vec::new();
    for task in &report.tasks {
        for (mark, failure) in task.failures() {
            let can_be_left = table::is_extra_and_not_begun(task) && failure.kind != Kind::Build;
            if has_only_extra_tasks || !can_be_left {
                failed.push(FailedCheck { task, mark, failure });
            }
        }
    }
    failed.into_iter().min_by_key(|FailedCheck { task, failure, .. }| {
        let compiles = failure.kind != Kind::Build;
        let waits = !failure.waits_for.is_empty();
        (compiles, waits, task.is_extra())
    })
}

fn next_step(FailedCheck { task, mark, failure }: &FailedCheck<'_>) -> String {
    let id = &task.id;
    if let Some(other) = failure.waits_for.first() {
        format!("finish {other} first; run `make check TASK={other}`.")
    } else if failure.kind == Kind::Build || id == STYLE {
        format!("mend this, then run `make check TASK={id}`.")
    } else if task.is_stub {
        format!("read about {id} in docs/lab.md, write it, then run `make check TASK={id}`.")
    } else {
        let suite = if mark.release { Suite::Release } else { Suite::Public };
        let command = format!("cargo test --test {} {} -- --nocapture", suite.name(), mark.test);
        format!(
            "mend this, then run `make check TASK={id}`. To see all your prints:\n      {command}"
        )
    }
}

/// `sections`, with the table of tasks above, and the remarks and the score below.
fn framed(report: &Report, sections: Vec<String>) -> String {
    let is_in_table = |note: &str| report.tasks.iter().any(|task| table::is_about(task, note));
    let other_notes = report.notes.iter().filter(|note| !is_in_table(note));
    let mut parts = vec![table::rows(report)];
    parts.extend(sections);
    parts.push(wrapped(report.problems.iter().chain(&report.machine_faults).chain(other_notes)));
    parts.push(score(report) + "\n");
    paragraphs(parts)
}

fn score(report: &Report) -> String {
    let style = if report.is_perfect() { GOOD } else { STRONG };
    let score = format!("{style}Score: {}/{}{style:#}", report.score, report.max_score);
    match report.extra() {
        Some((earned, offered)) if report.max_score == 0.0 => format!("Extra: {earned}/{offered}"),
        Some((earned, offered)) => format!("Extra: {earned}/{offered}\n{score}"),
        None => score,
    }
}

fn wrapped<'a>(remarks: impl Iterator<Item = &'a String>) -> String {
    remarks.map(|remark| textwrap::fill(remark, COLUMNS)).collect::<Vec<_>>().join("\n")
}

fn paragraphs(mut parts: Vec<String>) -> String {
    parts.retain(|part| !part.is_empty());
    parts.join("\n\n")
}
