//! What an instructor should know about a class, on one screen.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::marks::Marks;

/// How many of the commonest checks and mistakes are listed.
const COMMONEST: usize = 10;

/// How the totals of a class lie.
#[derive(Serialize)]
pub(super) struct Spread {
    count: usize,
    mean: f64,
    median: f64,
    lowest: f64,
    highest: f64,
}

/// The spread of the totals, the checks most often failed, and whom to look at.
pub fn of(class: &[Marks<'_>]) -> String {
    let mut text = String::new();
    if let Some(Spread { count, mean, median, lowest, highest }) = Spread::of(class) {
        text += &format!(
            "{count} graded: mean {mean:.1}, median {median:.1}, lowest {lowest}, \
             highest {highest}\n\n"
        );
    }
    text += &counts("Checks most often failed", class.iter().flat_map(failed_checks));
    text += &counts("Not written yet", class.iter().flat_map(unwritten_tasks));
    text += &counts("Mistakes most often made", class.iter().flat_map(mistakes));

    let labels = |is_meant: fn(&Marks<'_>) -> bool| {
        class.iter().filter(move |marks| is_meant(marks)).map(|marks| marks.student.label.clone())
    };
    let with_cause =
        |marks: &Marks<'_>| Some(format!("{}: {}", marks.student.label, cause_for_a_look(marks)?));
    text += &section("Look at these", class.iter().filter_map(with_cause));
    text += &section("Late", labels(|marks| marks.lateness().is_late()));
    text += &section(
        "No points for the questions yet, and so no mark to upload; give them in ADJUST",
        labels(|marks| marks.awaits_questions),
    );
    text
}

impl Spread {
    /// That of `class`, if anyone has a total.
    pub(super) fn of(class: &[Marks<'_>]) -> Option<Self> {
        let mut totals: Vec<f64> = class.iter().filter_map(|marks| marks.total).collect();
        totals.sort_by(f64::total_cmp);
        let count = totals.len();
        let lowest = *totals.first()?;
        Some(Self {
            count,
            mean: totals.iter().sum::<f64>() / count as f64,
            median: totals[(count - 1) / 2].midpoint(totals[count / 2]),
            lowest,
            highest: totals[count - 1],
        })
    }
}

fn failed_checks<'m>(marks: &'m Marks<'_>) -> Vec<&'m String> {
    let counted = marks.report.tasks.iter().filter(|task| !task.is_extra() && !task.is_stub);
    counted.flat_map(|task| task.failures()).map(|(mark, _)| &mark.test).collect()
}

fn unwritten_tasks<'m>(marks: &'m Marks<'_>) -> Vec<&'m String> {
    let unwritten = marks.report.tasks.iter().filter(|task| !task.is_extra() && task.is_stub);
    unwritten.map(|task| &task.id).collect()
}

/// Each mistake that one student made, once.
fn mistakes<'m>(marks: &'m Marks<'_>) -> BTreeSet<&'m String> {
    let written = marks.report.tasks.iter().filter(|task| !task.is_stub);
    let failures = written.flat_map(|task| task.failures());
    failures.filter_map(|(_, failure)| failure.mistake.as_ref()).collect()
}

/// Why staff should look at `marks`, if they should.
pub(super) fn cause_for_a_look(marks: &Marks<'_>) -> Option<String> {
    let remarks = marks.remarks();
    if !remarks.is_empty() {
        Some(remarks)
    } else if marks.report.score == 0.0 && marks.report.max_score > 0.0 {
        Some("No check passed.".into())
    } else {
        None
    }
}

/// `lines` under `title` if there are any, with nothing that steers a terminal.
pub fn section(title: &str, lines: impl IntoIterator<Item = String>) -> String {
    let line = |line: String| format!("  {}\n", line.replace(char::is_control, " "));
    let lines: String = lines.into_iter().map(line).collect();
    if lines.is_empty() { lines } else { format!("{title}\n{lines}\n") }
}

/// The commonest of `names` with their counts, under `title`.
fn counts<'a>(title: &str, names: impl Iterator<Item = &'a String>) -> String {
    section(title, commonest(names).iter().map(|(name, count)| format!("{count:>3}  {name}")))
}

/// The commonest of `items` first, each with how often it occurs.
pub(super) fn commonest<T: Ord>(items: impl Iterator<Item = T>) -> Vec<(T, usize)> {
    let mut counts: BTreeMap<T, usize> = BTreeMap::new();
    for item in items {
        *counts.entry(item).or_default() += 1;
    }
    let mut counts: Vec<(T, usize)> = counts.into_iter().collect();
    counts.sort_by_key(|&(_, count)| Reverse(count));
    counts.truncate(COMMONEST);
    counts
}
