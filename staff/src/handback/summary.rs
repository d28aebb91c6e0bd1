//! What an instructor should know about a class, on one screen.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::marks::Marks;

/// How many of the commonest checks and mistakes are listed.
const COMMONEST: usize = 10;

/// The spread of the totals, the checks most often failed, and whom to look at.
pub fn of(class: &[Marks<'_>]) -> String {
    let late = class.iter().map(|marks| marks.student).filter(|student| student.is_late());
    let mut text = spread(class);
    text += &commonest("Checks most often failed", class.iter().flat_map(failed_checks));
    text += &commonest("Not written yet", class.iter().flat_map(unwritten_tasks));
    text += &commonest("Mistakes most often made", class.iter().flat_map(mistakes));
    text += &section("Look at these", class.iter().filter_map(cause_for_a_look));
    text += &section("Late", late.map(|student| student.label.clone()));
    text
}

fn spread(class: &[Marks<'_>]) -> String {
    let mut totals: Vec<f64> = class.iter().filter_map(|marks| marks.total).collect();
    if totals.is_empty() {
        return String::new();
    }
    totals.sort_by(f64::total_cmp);
    let count = totals.len();
    let mean = totals.iter().sum::<f64>() / count as f64;
    let median = totals[(count - 1) / 2].midpoint(totals[count / 2]);
    let lowest = totals[0];
    let highest = totals[count - 1];
    format!(
        "{count} graded: mean {mean:.1}, median {median:.1}, lowest {lowest}, highest {highest}\n\n"
    )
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

fn cause_for_a_look(marks: &Marks<'_>) -> Option<String> {
    let label = &marks.student.label;
    let remarks = marks.remarks();
    if !remarks.is_empty() {
        Some(format!("{label}: {remarks}"))
    } else if marks.report.score == 0.0 {
        Some(format!("{label}: No check passed."))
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
fn commonest<'a>(title: &str, names: impl Iterator<Item = &'a String>) -> String {
    let mut counts: BTreeMap<&String, usize> = BTreeMap::new();
    for name in names {
        *counts.entry(name).or_default() += 1;
    }
    let mut counts: Vec<(&String, usize)> = counts.into_iter().collect();
    counts.sort_by_key(|&(_, count)| Reverse(count));
    counts.truncate(COMMONEST);
    section(title, counts.iter().map(|(name, count)| format!("{count:>3}  {name}")))
}
