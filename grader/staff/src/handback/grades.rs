//! A class's marks as a spreadsheet and as a summary.

use std::collections::BTreeMap;

use anyhow::Result;
use grader::report::Report;
use grader::rubric::Rubric;
use grader::style;

/// Each student's report, by name.
type Reports<'a> = BTreeMap<&'a str, Report>;

/// Whether a fault of the machine left it without any mark.
fn is_ungraded(report: &Report) -> bool {
    report.tasks.is_empty() && !report.machine_faults.is_empty()
}

/// All that stood in the way of grading, whoever was at fault.
fn troubles(report: &Report) -> String {
    [&report.problems[..], &report.machine_faults].concat().join(" ")
}

/// grades.csv. The byte-order mark makes Excel read the names as UTF-8.
pub fn csv(rubric: &Rubric, reports: &Reports<'_>) -> Result<Vec<u8>> {
    let marks =
        |report: &Report, id: &str| report.tasks.iter().find(|task| task.id == id).map(|t| t.score);
    let is_used = |id: &&str| reports.values().any(|report| marks(report, id).is_some());
    let programs = rubric.programs.iter().map(|task| task.id.as_str()).filter(is_used);
    let rust = rubric.tasks.iter().map(|task| task.id.as_str());
    let ids: Vec<&str> = rust.chain([style::ID]).chain(programs).collect();

    let mut csv = csv::WriterBuilder::new()
        .terminator(csv::Terminator::CRLF)
        .from_writer(Vec::from("\u{feff}"));
    csv.write_record([&["submission", "total"], &ids[..], &["note"]].concat())?;
    for (name, report) in reports {
        let total = Some(report.score).filter(|_| !is_ungraded(report));
        // An unusable submission has 0 throughout; another kind's tasks stay empty.
        let unusable = total.filter(|_| report.tasks.is_empty());
        let points = [total].into_iter().chain(ids.iter().map(|id| marks(report, id).or(unusable)));
        let cells = points.map(|points| points.map_or(String::new(), |points| points.to_string()));
        let note = troubles(report).replace('\n', " ");
        csv.write_record([as_text(name)].into_iter().chain(cells).chain([as_text(&note)]))?;
    }
    Ok(csv.into_inner()?)
}

/// `text`, behind an apostrophe if a spreadsheet would run it as a formula or
/// change it as a number or a date.
fn as_text(text: &str) -> String {
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']);
    let is_numeric = text.starts_with(|c: char| c.is_ascii_digit())
        && text.chars().all(|c| c.is_ascii_digit() || "eE+-.,/:% ".contains(c));
    let survives = text.parse::<u32>().is_ok_and(|number| number.to_string() == text);
    if is_formula || is_numeric && !survives { format!("'{text}") } else { text.into() }
}

/// The spread of the totals, the checks most often failed, and whom to look at.
pub fn summary(reports: &Reports<'_>) -> String {
    let graded = reports.values().filter(|report| !is_ungraded(report));
    let mut totals: Vec<f64> = graded.map(|report| report.score).collect();
    totals.sort_by(f64::total_cmp);
    let mut lines = Vec::new();
    if let (Some(lowest), Some(highest), count) = (totals.first(), totals.last(), totals.len()) {
        let mean = totals.iter().sum::<f64>() / count as f64;
        let median = totals[(count - 1) / 2].midpoint(totals[count / 2]);
        lines.push(format!(
            "{count} graded: mean {mean:.1}, median {median:.1}, lowest {lowest}, highest {highest}"
        ));
    }

    let failures =
        || reports.values().flat_map(|report| &report.tasks).flat_map(|task| task.failures());
    lines.extend(commonest("Checks most often failed", failures().map(|(mark, _)| &mark.test)));
    let mistakes = reports.values().flat_map(|report| {
        let failures =
            report.tasks.iter().flat_map(|task| task.failures().filter(|_| !task.is_stub));
        failures
            .filter_map(|(_, failure)| failure.mistake.as_ref())
            .collect::<std::collections::BTreeSet<_>>()
    });
    lines.extend(commonest("Mistakes most often made", mistakes));

    let troubled =
        reports.iter().filter(|(_, r)| r.tasks.is_empty() || !r.machine_faults.is_empty());
    let troubled: Vec<String> =
        troubled.map(|(name, r)| format!("  {}: {}", name.escape_debug(), troubles(r))).collect();
    if !troubled.is_empty() {
        lines.push(format!("\nLook at these\n{}", troubled.join("\n")));
    }
    lines.join("\n") + "\n\n"
}

/// The ten commonest of `names` with their counts, if there are any.
fn commonest<'a>(title: &str, names: impl Iterator<Item = &'a String>) -> Option<String> {
    let mut counts = BTreeMap::new();
    names.for_each(|name| *counts.entry(name).or_insert(0) += 1);
    let mut counts: Vec<(&String, usize)> = counts.into_iter().collect();
    counts.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    let rows: String =
        counts.iter().take(10).map(|(name, count)| format!("\n{count:>5}  {name}")).collect();
    (!rows.is_empty()).then(|| format!("\n{title}{rows}"))
}
