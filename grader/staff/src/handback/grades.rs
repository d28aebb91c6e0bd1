//! A class's marks as a spreadsheet.

use std::fs;
use std::path::Path;

use anyhow::Result;
use grader::assignment::Rubric;
use grader::assignment::STYLE;
use grader::marking::Report;

use super::marks::Marks;
use super::sheet::Sheet;

const ADJUSTMENT: &str = "adjustment";

/// grades.csv. The byte-order mark makes Excel read the names as UTF-8.
pub fn csv(rubric: &Rubric, class: &[Marks<'_>]) -> Result<Vec<u8>> {
    let score =
        |report: &Report, id: &str| report.tasks.iter().find(|task| task.id == id).map(|t| t.score);
    let is_used = |id: &&str| class.iter().any(|marks| score(&marks.report, id).is_some());
    let programs = rubric.programs.iter().map(|task| task.id.as_str()).filter(is_used);
    let rust =
        rubric.tasks.iter().filter(|task| !rubric.is_extra(task)).map(|task| task.id.as_str());
    let ids: Vec<&str> = rust.chain([STYLE]).chain(programs).collect();

    let mut csv = csv::WriterBuilder::new()
        .terminator(csv::Terminator::CRLF)
        .from_writer(Vec::from("\u{feff}"));
    let extra = |marks: &Marks<'_>| marks.report.extra().map(|(score, _)| score);
    let has_extra = class.iter().any(|marks| extra(marks) > Some(0.0));
    let mut last = vec!["note", "name", "id", "late", ADJUSTMENT];
    last.extend(has_extra.then_some("extra"));
    csv.write_record([&["submission", "total"], &ids[..], &last].concat())?;
    let cell = |points: Option<f64>| points.map_or(String::new(), |points| points.to_string());
    for marks @ Marks { student, report, .. } in class {
        // An unusable submission has 0 throughout; another kind's tasks stay empty.
        let unusable = (report.tasks.is_empty() && report.machine_faults.is_empty()).then_some(0.0);
        let late = if student.is_late { "yes" } else { "" };
        let mut row = vec![as_text(&student.label), cell(marks.total)];
        row.extend(ids.iter().map(|id| cell(score(report, id).or(unusable))));
        row.extend([&*marks.remarks(), &student.name, &student.id, late].map(as_text));
        row.push(cell(marks.adjustment));
        row.extend(has_extra.then(|| cell(extra(marks))));
        csv.write_record(row)?;
    }
    Ok(csv.into_inner()?)
}

/// How many students have an adjustment in the grades.csv at `path`, if there is one.
pub fn count_adjusted(path: &Path) -> usize {
    let bytes = fs::read(path).unwrap_or_default();
    let Ok(Some((sheet, column))) = Sheet::read(&bytes, |header, _| header.find(ADJUSTMENT)) else {
        return 0;
    };
    sheet.rows.iter().filter(|row| !row.text(column).is_empty()).count()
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
