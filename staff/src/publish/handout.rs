//! The handout of one course: docs/lab.md with the settings and the points of the rubric.

use anyhow::{Context, Result, ensure};
use grader::assignment::paths::{ANSWERS, HANDOUT};
use grader::assignment::{Kit, Penalty, Rubric, Task};
use grader::files::Files;
use grader::marking::round_off;
use serde::Serialize;
use serde_json::json;

use crate::answer_key::AnswerKey;
use crate::dates::{self, Deadline};
use crate::markdown::{self, escaped};
use crate::pages::{Pages, lab_title};
use crate::questions;
use crate::spreadsheet::to_hundredths;

/// The handout as a page, in the starter and in OUT.
pub const PAGE: &str = "handout.html";

const README: &str = "README.md";

/// What a student writes the lab in.
#[derive(PartialEq)]
pub enum Language {
    Rust,
    Other,
}

/// Fits the handout and the README of `starter` to the course, and adds the page and the answers.
pub fn add(starter: &mut Files, kit: &Kit) -> Result<()> {
    let pages = Pages::of(kit)?;
    let rubric = &kit.rubric;
    let overview = pages.fill("overview.md", &Overview::of(kit)?)?;
    let text_of = |path: &str| {
        let text = starter.get(path).and_then(|file| str::from_utf8(file).ok());
        text.with_context(|| format!("the starter needs a {path}, saved as UTF-8"))
    };
    let readme = for_the_course(text_of(README)?, &overview, rubric);
    let handout = for_the_course(&with_given_tasks(text_of(HANDOUT)?, rubric), &overview, rubric);

    starter.extend(blank_answers(kit, &pages, Language::Rust)?);
    let page = pages.fill(PAGE, &markdown::to_html(&handout, "docs", starter))?;
    starter.insert(PAGE.into(), page.into());
    starter.insert(README.into(), readme.into());
    starter.insert(HANDOUT.into(), handout.into());
    Ok(())
}

/// answers.md, for a student who writes in `language`, if the handout has questions.
pub fn blank_answers(kit: &Kit, pages: &Pages, language: Language) -> Result<Files> {
    let questions = questions::of(kit)?;
    if questions.is_empty() {
        ensure!(
            kit.rubric.course.questions() == 0.0,
            "rubric.toml gives points for `questions`, but {HANDOUT} has no numbered list under \
             `{}`; add one, or remove the setting",
            questions::HEADING
        );
        return Ok(Files::new());
    }
    let form = json!({ "questions": questions, "is_for_rust": language == Language::Rust });
    Ok(Files::from([(ANSWERS.into(), pages.fill(ANSWERS, &form)?.into())]))
}

/// The page of answers to the questions, which is for staff only.
pub fn answer_key(kit: &Kit) -> Result<String> {
    let AnswerKey(text) = AnswerKey::of(kit)?;
    Pages::of(kit)?.fill("answer-key.html", &markdown::to_html(&text, "docs", &Files::new()))
}

/// `document` under the course's title, and with `overview` as its first section.
pub fn for_the_course(document: &str, overview: &str, rubric: &Rubric) -> String {
    let title = escaped(&lab_title(rubric));
    let body = match document.split_once('\n') {
        Some((first_line, rest)) if first_line.starts_with("# ") => rest,
        _ => document,
    };
    let (introduction, sections) = body.split_at(body.find("\n## ").unwrap_or(body.len()));
    format!("# {title}\n\n{}\n\n{}\n{sections}", introduction.trim(), overview.trim())
}

/// `handout`, with a remark above the paragraph of each given task, which begins as in `**B5.`.
fn with_given_tasks(handout: &str, rubric: &Rubric) -> String {
    let mut text = String::new();
    for line in handout.lines() {
        for Task { id, .. } in &rubric.given_tasks {
            if line.starts_with(&format!("**{id}.")) {
                text += &format!(
                    "**{id} is given.** It comes solved, so write nothing for it. The next \
                     paragraph says how it was done.\n\n"
                );
            }
        }
        text += &format!("{line}\n");
    }
    text
}

/// What an overview is filled with. Its texts are Markdown.
#[derive(Serialize)]
pub struct Overview {
    due: Option<String>,
    /// Each part that has a date of its own, with that date.
    parts_due: Vec<(String, String)>,
    grace_minutes: u32,
    hand_in: Option<String>,
    /// What late work loses: on the first day, on the second, and so on.
    late: Vec<String>,
    tasks: Vec<TaskRow>,
    style: f64,
    questions: f64,
    /// The points of each.
    each_question: Vec<f64>,
    total: f64,
}

#[derive(Serialize)]
struct TaskRow {
    id: String,
    title: String,
    points: f64,
    is_given: bool,
    is_extra: bool,
}

impl Overview {
    pub fn of(kit: &Kit) -> Result<Self> {
        let rubric = &kit.rubric;
        let course = &rubric.course;
        let mut tasks: Vec<&Task> = rubric.all_tasks().collect();
        // B10 comes after B9.
        tasks.sort_by_key(|task| {
            (task.id.trim_end_matches(char::is_numeric), task.id.len(), &task.id)
        });
        let deadline = Deadline::of(kit)?;
        let mut parts_due = Vec::new();
        for (part, due) in course.parts_due() {
            let own = Deadline { due: Some(dates::minute_of(due)?), ..deadline };
            parts_due.push((escaped(&name_of_part(part)), own.in_words().unwrap_or_default()));
        }
        Ok(Self {
            due: deadline.in_words(),
            parts_due,
            grace_minutes: course.grace_minutes(),
            hand_in: course.hand_in.as_deref().map(escaped),
            late: course.late_by_day().into_iter().map(what_is_lost).collect(),
            tasks: tasks.into_iter().map(|task| TaskRow::of(task, rubric)).collect(),
            style: round_off(rubric.style.in_all()),
            questions: course.questions(),
            each_question: questions::of(kit)?.iter().map(|it| to_hundredths(it.points)).collect(),
            total: round_off(rubric.max_score() + course.questions()),
        })
    }
}

/// A letter is called a part, and anything else stays as it is.
fn name_of_part(part: &str) -> String {
    let is_a_letter = part.len() == 1;
    if is_a_letter { format!("Part {}", part.to_uppercase()) } else { part.into() }
}

fn what_is_lost(penalty: Penalty) -> String {
    let unit = if penalty.is_percent { "% of its total" } else { " from its total" };
    format!("{}{unit}", penalty.amount)
}

impl TaskRow {
    fn of(task: &Task, rubric: &Rubric) -> Self {
        Self {
            id: escaped(&task.id),
            title: escaped(&task.title),
            points: round_off(task.points()),
            is_given: rubric.task(&task.id).is_none(),
            is_extra: rubric.is_extra(task),
        }
    }
}
