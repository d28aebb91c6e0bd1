//! One failure: what was tried, what came, the likely mistake, and where to look.

use super::{BAD, COLUMNS};
use crate::failure::{Details, Failure, Kind};
use crate::report::{Mark, TaskMarks};

/// The width of the column of labels.
const LABELS: usize = 12;

/// The failure of the check `mark`, in full.
pub fn explained(task: &TaskMarks, mark: &Mark, failure: &Failure) -> String {
    let (heading, rows) = parts(task, mark, failure);
    joined(&heading, &rows)
}

/// The same in `room` lines that do not wrap. The longest quotations give way.
pub fn within(room: usize, task: &TaskMarks, mark: &Mark, failure: &Failure) -> String {
    let (heading, rows) = parts(task, mark, failure);
    let shortened = |most: usize| {
        let row = |(label, text): &(&'static str, String)| {
            (*label, cut(text, if *label == "Hint" { room } else { most }))
        };
        joined(&heading, &rows.iter().map(row).collect::<Vec<_>>())
    };
    (2..room)
        .rev()
        .map(shortened)
        .find(|text| text.lines().count() <= room)
        .unwrap_or_else(|| shortened(1))
}

/// The first `most` lines of `text`, each no wider than a row of the explanation.
pub fn cut(text: &str, most: usize) -> String {
    let lines = text.lines().take(most).map(|line| match line.char_indices().nth(COLUMNS - 2) {
        Some(_) => line.chars().take(COLUMNS - 5).chain("...".chars()).collect(),
        None => line.to_owned(),
    });
    lines.collect::<Vec<String>>().join("\n")
}

/// The heading, and each label with its text. What was printed has no label if
/// it is the compiler's, which needs the whole width.
fn parts(
    task: &TaskMarks,
    mark: &Mark,
    failure: &Failure,
) -> (String, Vec<(&'static str, String)>) {
    let Details { input, expected, came, printed, at } = &failure.details;
    let is_build = failure.kind == Kind::Build;
    if task.is_stub && !is_build {
        return (
            format!("{} is not written yet", task.id),
            Vec::from_iter(task.place.clone().map(|at| ("Open", at))),
        );
    }
    let heading = match (is_build, mark.release) {
        (true, _) if task.place.is_some() => format!("{} does not compile", task.id),
        (true, _) => "The build failed".into(),
        (_, true) => format!("{}, release check: {}", task.id, mark.title()),
        (_, false) => format!("{}: {}", task.id, mark.title()),
    };
    let fill = |text: &String| textwrap::fill(text, COLUMNS - LABELS);
    let is_compilers =
        printed.as_ref().is_some_and(|text| text.starts_with("error[") || text.contains(" --> "));
    let waits = &failure.waits_for;
    let needs = format!("This check also runs {}, which must work first.", waits.join(", "));
    let quote = printed.as_ref().map(|text| match text.split_once('\n') {
        Some((headline, rest)) if is_compilers => {
            ("", format!("{}\n{rest}", textwrap::fill(headline, COLUMNS - 2)))
        }
        _ => ("Printed", fill(text)),
    });
    let rows = [
        ("Problem", Some(fill(&failure.problem)).filter(|_| !(is_build && is_compilers))),
        ("Input", input.as_ref().map(fill)),
        ("Expected", expected.as_ref().map(fill)),
        ("Got", came.as_ref().map(fill)),
        quote.map_or(("", None), |(label, text)| (label, Some(text))),
        ("Hint", if waits.is_empty() { failure.hint.as_ref() } else { Some(&needs) }.map(fill)),
        ("Open", at.clone().or(task.place.clone().filter(|_| !is_build))),
    ];
    (heading, rows.into_iter().filter_map(|(label, text)| Some((label, text?))).collect())
}

fn joined(heading: &str, rows: &[(&str, String)]) -> String {
    let row = |(label, text): &(&str, String)| {
        let width = if label.is_empty() { 0 } else { LABELS - 2 };
        format!("\n  {label:<width$}{}", text.replace('\n', &format!("\n  {:width$}", "")))
    };
    format!("{BAD}{heading}{BAD:#}") + &rows.iter().map(row).collect::<String>()
}
