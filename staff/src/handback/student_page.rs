//! OUT/feedback/NAME.html: one student's marks and failures, beside their own code.
//!
//! It is made from the same report as NAME.txt, and so holds no secret either.

use anyhow::Result;
use grader::assignment::paths::{ANSWERS, file_and_line};
use grader::feedback::{self, Explanation};
use grader::files::Files;
use grader::marking::TaskMarks;
use grader::syntax::SourceFile;
use serde::Serialize;

use super::marks::Marks;
use super::scope::Scope;
use crate::languages::Language;
use crate::pages::Pages;

/// How many lines of a function are shown on each side of the one to open, at most.
const LINES_AROUND: usize = 45;

/// The same where that line is in no function.
const LINES_AROUND_OUTSIDE: usize = 3;

/// A page shows this many characters of a line of code, and of a whole file.
const LONGEST_LINE: usize = 300;
pub(super) const LONGEST_FILE: usize = 50_000;

/// How many whole files a page shows.
const MOST_FILES: usize = 12;

/// What student.html is filled with.
#[derive(Serialize)]
struct StudentPage<'a> {
    name: String,
    parts: Option<String>,
    total: Option<f64>,
    maximum: f64,
    tasks: Vec<TaskRow<'a>>,
    sum: Vec<SumRow>,
    /// The mark in the gradebook, and what that is out of.
    uploaded: Option<(f64, f64)>,
    on_the_sum: Vec<String>,
    on_the_questions: Vec<String>,
    remarks: Vec<&'a str>,
    failures: Vec<FailureWithCode>,
    /// The sources of a solution in another language, whose failures name no line.
    files: Vec<WholeFile<'a>>,
    answers: Option<String>,
    has_answers: bool,
    /// The paths of all else that there is to read, in the folder `label` of OUT/sources/.
    documents: &'a [String],
    label: &'a str,
    has_questions: bool,
}

#[derive(Serialize)]
struct TaskRow<'a> {
    id: &'a str,
    title: &'a str,
    earned: f64,
    offered: f64,
    is_extra: bool,
    standing: String,
}

#[derive(Serialize)]
struct SumRow {
    words: String,
    points: String,
}

#[derive(Serialize)]
struct FailureWithCode {
    explanation: Explanation,
    caption: Option<String>,
    code: Vec<Line>,
}

#[derive(Serialize)]
struct Line {
    number: usize,
    text: String,
    is_marked: bool,
}

#[derive(Serialize)]
struct WholeFile<'a> {
    path: &'a str,
    text: String,
}

/// The page for `marks`. `sources` are the files that were graded, and the answers.
pub fn html(
    pages: &Pages,
    scope: &Scope<'_>,
    marks: &Marks<'_>,
    sources: &Files,
) -> Result<String> {
    let report = marks.for_student();
    let mut failures = Vec::new();
    // The table says which other checks failed.
    for explanation in report.explanations().into_iter().filter(Explanation::says_more) {
        let code = code_for(&explanation, sources).unwrap_or_default();
        failures.push(FailureWithCode { caption: explanation.to_open(), explanation, code });
    }
    let names_no_line = !failures.is_empty() && report.tasks.iter().all(|it| it.place.is_none());
    let shown_tasks = report.tasks.iter().filter(|task| !(task.is_extra() && task.is_stub));

    let page = StudentPage {
        name: marks.addressee(),
        parts: scope.parts(),
        total: marks.total,
        maximum: marks.maximum,
        tasks: shown_tasks.map(TaskRow::of).collect(),
        sum: sum_rows(marks),
        uploaded: marks.uploaded(),
        on_the_sum: marks.on_the_sum(),
        on_the_questions: marks.on_the_questions(),
        remarks: report.other_remarks().into_iter().map(|remark| remark.text.as_str()).collect(),
        failures,
        files: if names_no_line { whole_files(sources) } else { Vec::new() },
        answers: sources.get(ANSWERS).map(|text| shortened(text, LONGEST_FILE)),
        has_answers: marks.circumstances.has_answers,
        documents: &marks.circumstances.documents,
        label: &marks.student.label,
        has_questions: scope.questions() > 0.0,
    };
    pages.fill("student.html", &page)
}

fn sum_rows(marks: &Marks<'_>) -> Vec<SumRow> {
    let lines = marks.sum.lines().iter();
    lines.map(|line| SumRow { words: line.in_words(), points: line.signed() }).collect()
}

impl<'a> TaskRow<'a> {
    fn of(task: &'a TaskMarks) -> Self {
        let (earned, offered) = task.points();
        let TaskMarks { id, title, .. } = task;
        let standing = feedback::standing(task);
        Self { id, title, earned, offered, is_extra: task.is_extra(), standing }
    }
}

/// The function that `explanation` names, with a line marked if that is the one to change.
fn code_for(explanation: &Explanation, sources: &Files) -> Option<Vec<Line>> {
    let (path, marked) = file_and_line(explanation.place.as_ref()?)?;
    let file = SourceFile::new(sources.get(path)?);

    let mut first = marked.saturating_sub(LINES_AROUND_OUTSIDE);
    let mut last = marked.saturating_add(LINES_AROUND_OUTSIDE);
    if let Some(item) = file.item_on(marked) {
        first = file.line_of(item).max(marked.saturating_sub(LINES_AROUND));
        last = file.line_at(item.range.end).min(marked + LINES_AROUND);
    }

    let numbered = file.text.lines().zip(1..);
    let lines: Vec<(&str, usize)> =
        numbered.filter(|(_, it)| (first..=last).contains(it)).collect();
    let indent_of = |text: &str| text.len() - text.trim_start_matches(' ').len();
    let written = lines.iter().filter(|(text, _)| !text.trim().is_empty());
    let indent = written.map(|(text, _)| indent_of(text)).min()?;
    let line = |&(text, number): &(&str, usize)| Line {
        number,
        text: shortened(text.get(indent..).unwrap_or_default().as_bytes(), LONGEST_LINE),
        is_marked: number == marked && explanation.function.is_none(),
    };
    Some(lines.iter().map(line).collect())
}

fn whole_files(sources: &Files) -> Vec<WholeFile<'_>> {
    let code = sources.iter().filter(|(path, _)| Language::of(path).is_some()).take(MOST_FILES);
    code.map(|(path, text)| WholeFile { path, text: shortened(text, LONGEST_FILE) }).collect()
}

/// The first `most` characters of `text`.
pub(super) fn shortened(text: &[u8], most: usize) -> String {
    let text = String::from_utf8_lossy(text);
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{} [cut short here]", &text[..end]),
        None => text.into(),
    }
}
