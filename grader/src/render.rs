//! A report as text. The colours are taken out wherever it is not for a terminal.

use anstyle::{AnsiColor, Style};

use crate::failure::{Details, Failure, Kind};
use crate::report::{Mark, Report, TaskMarks};
use crate::style;

const GOOD: Style = AnsiColor::Green.on_default().bold();
const BAD: Style = AnsiColor::Red.on_default().bold();
const WAITING: Style = AnsiColor::Yellow.on_default();
const STRONG: Style = Style::new().bold();

/// For a student at work: the first failure, and what to do next.
pub fn brief(report: &Report) -> String {
    let failures = report.tasks.iter().flat_map(|task| task.failures().map(move |f| (task, f)));
    // A check that waits is not the place to begin.
    let Some((task, (mark, failure))) = failures.min_by_key(|(_, (_, f))| !f.waits_for.is_empty())
    else {
        return framed(report, &[]);
    };
    let next = match failure.waits_for.first() {
        Some(other) => format!("finish {other} first; run `make check TASK={other}`."),
        None if task.id == style::ID || failure.kind == Kind::Build => {
            "mend this, then run `make check` again.".into()
        }
        None if task.is_stub => {
            format!(
                "read about {0} in docs/lab.md, write it, then run `make check TASK={0}`.",
                task.id
            )
        }
        None => format!(
            "mend this, then run `make check TASK={}`.\n      To see all your prints: cargo test --test {} {} -- --nocapture",
            task.id,
            if mark.release { "release" } else { "public" },
            mark.test
        ),
    };
    framed(report, &[explained(task, mark, failure), format!("{STRONG}Next:{STRONG:#} {next}")])
}

/// For the record: every failure, though the same one is not told twice.
pub fn full(report: &Report) -> String {
    let mut sections: Vec<String> = Vec::new();
    for task in &report.tasks {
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

fn framed(report: &Report, sections: &[String]) -> String {
    let table: Vec<String> = report.tasks.iter().map(line).collect();
    let remarks = report.problems.iter().chain(&report.machine_faults).chain(&report.notes);
    let remarks: Vec<String> = remarks.map(|remark| textwrap::fill(remark, 88)).collect();
    let style = if report.is_perfect() { GOOD } else { STRONG };
    let score = format!("{style}Score: {}/{}{style:#}\n", report.score, report.max_score);
    let mut parts = [&[table.join("\n")], sections, &[remarks.join("\n"), score]].concat();
    parts.retain(|part| !part.is_empty());
    parts.join("\n\n")
}

fn line(task: &TaskMarks) -> String {
    let waits: Option<Vec<&Vec<String>>> =
        task.failures().map(|(_, f)| Some(&f.waits_for).filter(|w| !w.is_empty())).collect();
    let failed = task.failures().count();
    let (style, word, remark) = match waits.as_deref() {
        Some([]) if task.score < task.max_score => {
            (WAITING, "ok", "grows with your other points".into())
        }
        Some([]) => (GOOD, "ok", String::new()),
        _ if task.failures().all(|(_, failure)| failure.kind == Kind::Build) => {
            (BAD, "stop", "not run, since the code was not built".into())
        }
        _ if task.is_stub => (WAITING, "todo", "not written yet".into()),
        Some([first, ..]) => (WAITING, "wait", format!("needs {}", first.join(", "))),
        None => (BAD, "FAIL", format!("{failed} of {} checks failed", task.checks.len())),
    };
    let points = format!("{}/{}", task.score, task.max_score);
    let line = format!(
        "  {style}{word:<4}{style:#}  {:<5} {:<24}{points:>8}  {remark}",
        task.id, task.title
    );
    line.trim_end().into()
}

/// One failure: what was tried, what came, the likely mistake, and where to look.
pub fn explained(task: &TaskMarks, mark: &Mark, failure: &Failure) -> String {
    let Details { input, expected, came, printed, at } = &failure.details;
    let fill = |text: &String| textwrap::fill(text, 76);
    let (heading, rows) = if task.is_stub && failure.kind != Kind::Build {
        (format!("{} is not written yet", task.id), vec![("Open", task.place.clone())])
    } else {
        let heading = match (failure.kind, mark.release) {
            (Kind::Build, _) => "The build failed".into(),
            (_, true) => format!("{}, release check: {}", task.id, mark.title()),
            (_, false) => format!("{}: {}", task.id, mark.title()),
        };
        let waits = &failure.waits_for;
        let needs = format!("This check also runs {}, which must work first.", waits.join(", "));
        let rows = vec![
            ("Problem", Some(fill(&failure.problem))),
            ("Input", input.as_ref().map(fill)),
            ("Expected", expected.as_ref().map(fill)),
            ("Got", came.as_ref().map(fill)),
            ("Printed", printed.clone()),
            ("Hint", if waits.is_empty() { failure.hint.as_ref().map(fill) } else { Some(needs) }),
            ("Open", at.clone().or(task.place.clone().filter(|_| failure.kind != Kind::Build))),
        ];
        (heading, rows)
    };
    let row = |(label, text): (&str, Option<String>)| {
        Some(format!("\n  {label:<10}{}", text?.replace('\n', "\n            ")))
    };
    format!("{BAD}{heading}{BAD:#}") + &rows.into_iter().filter_map(row).collect::<String>()
}
