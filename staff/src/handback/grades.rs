//! A class's marks as a spreadsheet.

use anyhow::Result;
use grader::assignment::{QUESTIONS, STYLE};
use grader::marking::Report;

use super::marks::Marks;
use super::scope::Scope;
use super::{sections, standing};

/// With this at its start, Excel reads the names as UTF-8.
const BYTE_ORDER_MARK: &str = "\u{feff}";

/// grades.csv.
pub fn csv(scope: &Scope<'_>, class: &[Marks<'_>]) -> Result<Vec<u8>> {
    let ids = task_columns(scope, class);
    let has_questions = scope.questions() > 0.0;
    let has_extra = class.iter().any(|marks| extra_points(marks).is_some_and(|it| it > 0.0));
    let mut header = vec!["submission", "total"];
    header.extend(&ids);
    header.extend(["note", "name", "id", "late", "adjustment"]);
    if has_extra {
        header.push("extra");
    }
    if has_questions {
        header.push(QUESTIONS);
    }
    header.extend(["days_late", "work_of", "sum", "uploaded"]);

    let mut csv = csv::WriterBuilder::new()
        .terminator(csv::Terminator::CRLF)
        .from_writer(Vec::from(BYTE_ORDER_MARK));
    csv.write_record(header)?;
    for marks in class {
        let student = marks.student;
        let late = if marks.lateness().is_late() { "yes" } else { "" };
        let mut row = vec![as_text(&student.label), as_number(marks.total)];
        row.extend(ids.iter().map(|id| as_number(task_cell(&marks.report, id))));
        row.extend([&note(marks), student.name(), student.id(), late].map(as_text));
        row.push(as_number(marks.adjustment));
        if has_extra {
            row.push(as_number(extra_points(marks)));
        }
        if has_questions {
            row.push(as_number(marks.questions));
        }
        row.push(as_number(marks.lateness().delay().exact_days().map(|days| days as f64)));
        row.push(as_text(marks.circumstances.adjustments.partner().unwrap_or_default()));
        row.push(as_text(&sum(marks)));
        row.push(as_number(marks.uploaded().map(|(mark, _)| mark)));
        csv.write_record(row)?;
    }
    Ok(csv.into_inner()?)
}

/// The tasks that count, then style, then those for other languages if anyone used one.
pub(super) fn task_columns<'r>(scope: &Scope<'r>, class: &[Marks<'_>]) -> Vec<&'r str> {
    let mut ids: Vec<&str> = scope.tasks().map(|task| task.id.as_str()).collect();
    if scope.includes(STYLE) {
        ids.push(STYLE);
    }
    for task in &scope.rubric.programs {
        if class.iter().any(|marks| score_of(&marks.report, &task.id).is_some()) {
            ids.push(&task.id);
        }
    }
    ids
}

/// Such as `checks 90, questions +10, late -10`.
fn sum(marks: &Marks<'_>) -> String {
    let lines = if marks.total.is_some() { marks.sum.lines() } else { &[] };
    let terms: Vec<String> =
        lines.iter().map(|it| format!("{} {}", it.name(), it.signed())).collect();
    terms.join(", ")
}

fn note(marks: &Marks<'_>) -> String {
    let mut sentences = vec![marks.remarks()];
    sentences.extend(marks.sum.lateness().map(|line| line.in_words()));
    if marks.awaits_questions {
        sentences.push("The total lacks the questions.".into());
    }
    for remark in standing::on_the_hand_in(marks) {
        let sentences_of_it = format!("{}. {}", sections::heading(&remark), remark.text);
        sentences.push(sentences_of_it.trim_end().into());
    }
    sentences.join(" ").trim_start().into()
}

/// An unusable submission has 0 for every task. Another language's tasks stay empty.
pub(super) fn task_cell(report: &Report, id: &str) -> Option<f64> {
    let is_unusable = report.tasks.is_empty() && !report.is_ungraded();
    if is_unusable { Some(0.0) } else { score_of(report, id) }
}

fn score_of(report: &Report, id: &str) -> Option<f64> {
    report.tasks.iter().find(|task| task.id == id).map(|task| task.score)
}

fn extra_points(marks: &Marks<'_>) -> Option<f64> {
    marks.report.extra().map(|(earned, _)| earned)
}

fn as_number(points: Option<f64>) -> String {
    points.map_or(String::new(), |points| points.to_string())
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
