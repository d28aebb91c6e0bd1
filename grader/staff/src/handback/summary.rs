//! What an instructor should know about a class, on one screen.

use std::collections::{BTreeMap, BTreeSet};

use super::marks::Marks;

/// The spread of the totals, the checks most often failed, and whom to look at.
pub fn of(class: &[Marks<'_>]) -> String {
    let mut totals: Vec<f64> = class.iter().filter_map(|marks| marks.total).collect();
    totals.sort_by(f64::total_cmp);
    let mut text = String::new();
    if let (Some(lowest), Some(highest), count) = (totals.first(), totals.last(), totals.len()) {
        let mean = totals.iter().sum::<f64>() / count as f64;
        let median = totals[(count - 1) / 2].midpoint(totals[count / 2]);
        text = format!(
            "{count} graded: mean {mean:.1}, median {median:.1}, lowest {lowest}, highest {highest}\n\n"
        );
    }

    let tasks = class.iter().flat_map(|marks| &marks.report.tasks);
    let failures = tasks.filter(|task| !task.is_extra()).flat_map(|task| task.failures());
    text += &commonest("Checks most often failed", failures.map(|(mark, _)| &mark.test));
    let mistakes = class.iter().flat_map(|marks| {
        let written = marks.report.tasks.iter().filter(|task| !task.is_stub);
        let failures = written.flat_map(|task| task.failures());
        failures.filter_map(|(_, failure)| failure.mistake.as_ref()).collect::<BTreeSet<_>>()
    });
    text += &commonest("Mistakes most often made", mistakes);

    let troubled = class.iter().filter(|Marks { report, notes, .. }| {
        report.score == 0.0
            || [&report.problems, &report.machine_faults, notes].iter().any(|said| !said.is_empty())
    });
    let described = |marks: &Marks<'_>| {
        let remarks = Some(marks.remarks()).filter(|remarks| !remarks.is_empty());
        format!("{}: {}", marks.student.label, remarks.as_deref().unwrap_or("No check passed."))
    };
    text += &section("Look at these", troubled.map(described));
    let late = class.iter().map(|marks| marks.student).filter(|student| student.is_late);
    text + &section("Late", late.map(|student| student.label.clone()))
}

/// `lines` under `title` if there are any, with nothing that steers a terminal.
pub fn section(title: &str, lines: impl IntoIterator<Item = String>) -> String {
    let line = |line: String| format!("  {}\n", line.replace(char::is_control, " "));
    let lines: String = lines.into_iter().map(line).collect();
    if lines.is_empty() { lines } else { format!("{title}\n{lines}\n") }
}

/// The ten commonest of `names` with their counts.
fn commonest<'a>(title: &str, names: impl Iterator<Item = &'a String>) -> String {
    let mut counts = BTreeMap::new();
    names.for_each(|name| *counts.entry(name).or_insert(0) += 1);
    let mut counts: Vec<(&String, usize)> = counts.into_iter().collect();
    counts.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    section(title, counts.iter().take(10).map(|(name, count)| format!("{count:>3}  {name}")))
}
