//! A report as text. The colours are taken out wherever it is not for a terminal.

mod failure;
mod table;

use anstyle::{AnsiColor, Style};

use crate::failure::{Failure, Kind};
use crate::report::{Mark, Report, TaskMarks};
use crate::rubric::STYLE;
pub use failure::explained;

const GOOD: Style = AnsiColor::Green.on_default().bold();
const BAD: Style = AnsiColor::Red.on_default().bold();
const WAITING: Style = AnsiColor::Yellow.on_default();
const STRONG: Style = Style::new().bold();

/// The smallest terminal that people use.
const COLUMNS: usize = 80;
const ROWS: usize = 24;

/// For a student at work: the first failure, and what to do next.
pub fn brief(report: &Report) -> String {
    let Some((task, mark, failure)) = first_failure(report) else { return framed(report, &[]) };
    let id = &task.id;
    let next = match failure.waits_for.first() {
        Some(other) => format!("finish {other} first; run `make check TASK={other}`."),
        None if task.is_stub && failure.kind != Kind::Build => {
            format!("read about {id} in docs/lab.md, write it, then run `make check TASK={id}`.")
        }
        None if id == STYLE || failure.kind == Kind::Build => {
            format!("mend this, then run `make check TASK={id}`.")
        }
        None => format!(
            "mend this, then run `make check TASK={id}`. To see all your prints:\n      cargo test --test {} {} -- --nocapture",
            if mark.release { "release" } else { "public" },
            mark.test
        ),
    };
    framed(report, &[explained(task, mark, failure), format!("{STRONG}Next:{STRONG:#} {next}")])
}

/// For `make watch`: the same on one small screen, with `footer` as its last line.
pub fn screen(report: &Report, footer: &str) -> String {
    let top = table::compact(report);
    let bottom = format!("{}  {footer}", score(report).replace('\n', "  "));
    let room = (ROWS - 3).saturating_sub(top.lines().count() + bottom.lines().count());
    let middle = match first_failure(report) {
        Some((task, mark, failure)) => failure::within(room, task, mark, failure),
        None => failure::cut(&filled(report.problems.iter().chain(&report.notes)), room),
    };
    paragraphs(&[top, middle, bottom])
}

/// For the record: every failure, though the same one is not told twice.
pub fn full(report: &Report) -> String {
    let mut sections: Vec<String> = Vec::new();
    for task in report.tasks.iter().filter(|task| !(task.is_extra() && task.is_stub)) {
        for (mark, failure) in task.failures() {
            let text = explained(task, mark, failure);
            if !sections.contains(&text) {
                sections.push(text);
            }
        }
    }
    framed(report, &sections)
}

/// `text` without its colours.
pub fn plain(text: &str) -> String {
    anstream::adapter::strip_str(text).to_string()
}

/// The place to begin. What does not compile is what is being worked on, and
/// what waits or is extra can wait.
fn first_failure(report: &Report) -> Option<(&TaskMarks, &Mark, &Failure)> {
    let failures =
        report.tasks.iter().flat_map(|task| task.failures().map(move |(m, f)| (task, m, f)));
    let is_begun = |(task, _, failure): &(&TaskMarks, _, &Failure)| {
        !(task.is_extra() && task.is_stub && report.max_score > 0.0) || failure.kind == Kind::Build
    };
    failures.filter(is_begun).min_by_key(|(task, _, failure)| {
        (failure.kind != Kind::Build, !failure.waits_for.is_empty(), task.is_extra())
    })
}

fn framed(report: &Report, sections: &[String]) -> String {
    let notes = report
        .notes
        .iter()
        .filter(|note| !report.tasks.iter().any(|task| table::is_about(task, note)));
    let remarks = filled(report.problems.iter().chain(&report.machine_faults).chain(notes));
    paragraphs(&[&[table::rows(report)], sections, &[remarks, score(report) + "\n"]].concat())
}

fn score(report: &Report) -> String {
    let extra = report.extra().map(|(score, most)| format!("Extra: {score}/{most}"));
    let style = if report.is_perfect() { GOOD } else { STRONG };
    let score = format!("{style}Score: {}/{}{style:#}", report.score, report.max_score);
    match extra {
        Some(extra) if report.max_score == 0.0 => extra,
        Some(extra) => format!("{extra}\n{score}"),
        None => score,
    }
}

fn filled<'a>(remarks: impl Iterator<Item = &'a String>) -> String {
    remarks.map(|remark| textwrap::fill(remark, COLUMNS)).collect::<Vec<_>>().join("\n")
}

fn paragraphs(parts: &[String]) -> String {
    parts
        .iter()
        .map(String::as_str)
        .filter(|part| !part.is_empty())
        .collect::<Vec<_>>()
        .join("\n\n")
}
