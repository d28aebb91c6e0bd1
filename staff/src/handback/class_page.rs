//! OUT/index.html: the class at a glance, for staff.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;
use grader::marking::{Kind, Remark, TaskMarks, Urgency};
use serde::Serialize;

use super::grades::{task_cell, task_columns};
use super::marks::Marks;
use super::scope::Scope;
use super::sections::{self, Section};
use super::summary::{Spread, commonest};
use crate::pages::Pages;

/// Into how many ranges the totals are sorted.
const BARS: usize = 10;

/// What class.html is filled with.
#[derive(Serialize)]
struct ClassPage<'a> {
    parts: Option<String>,
    maximum: f64,
    has_questions: bool,
    /// Whether questions.html is written.
    has_answers: bool,
    spread: Option<Spread>,
    /// How many have each tenth of their maximum.
    bars: [usize; BARS],
    tasks: Vec<TaskRow<'a>>,
    mistakes: Vec<Mistake<'a>>,
    students: Vec<StudentRow<'a>>,
    /// The names of those in the gradebook for whom the run has nothing.
    absent: Vec<&'a str>,
    /// The name of each who has a page to link to, by their label.
    names: BTreeMap<&'a str, &'a str>,
    kept_back: Option<String>,
    to_act_on: Vec<Section<'a>>,
    to_look_at: Vec<Section<'a>>,
    on_this_run: Vec<Section<'a>>,
}

#[derive(Serialize)]
struct TaskRow<'a> {
    id: &'a str,
    title: &'a str,
    maximum: f64,
    mean: f64,
    /// How many students passed all its checks.
    right: usize,
    unwritten: usize,
    not_compiling: usize,
    /// How many did not hand in its file.
    missing: usize,
}

#[derive(Serialize)]
struct Mistake<'a> {
    task: &'a str,
    hint: &'a str,
    students: usize,
}

#[derive(Serialize)]
struct StudentRow<'a> {
    label: &'a str,
    total: Option<f64>,
    points: Vec<Option<f64>>,
    questions: Option<f64>,
    adjustment: Option<f64>,
    is_late: bool,
    /// By how many days, if that is known.
    days_late: Option<usize>,
}

/// The page for `class`, on which there are these `remarks`. The `absent` get a row too.
pub fn html(
    pages: &Pages,
    scope: &Scope<'_>,
    class: &[Marks<'_>],
    absent: Vec<&str>,
    remarks: &[Remark],
) -> Result<String> {
    let ids = task_columns(scope, class);
    let page = ClassPage {
        parts: scope.parts(),
        maximum: scope.maximum(),
        has_questions: scope.questions() > 0.0,
        has_answers: scope.questions() > 0.0
            && class.iter().any(|marks| !marks.circumstances.answers.is_empty()),
        spread: Spread::of(class),
        bars: bars(class),
        tasks: ids.iter().map(|id| TaskRow::of(id, class, scope)).collect(),
        mistakes: mistakes(class),
        students: class.iter().map(|marks| StudentRow::of(marks, &ids)).collect(),
        absent,
        names: class.iter().map(|marks| (marks.student.label.as_str(), marks.name())).collect(),
        kept_back: sections::kept_back(remarks),
        to_act_on: sections::of(remarks, Urgency::KeepsBack),
        to_look_at: sections::of(remarks, Urgency::NeedsALook),
        on_this_run: sections::of(remarks, Urgency::Informs),
    };
    pages.fill("class.html", &page)
}

fn bars(class: &[Marks<'_>]) -> [usize; BARS] {
    let mut bars = [0; BARS];
    for marks in class {
        if let Some(total) = marks.total {
            let index = (total * BARS as f64 / marks.maximum) as usize;
            bars[index.min(BARS - 1)] += 1;
        }
    }
    bars
}

/// The mistakes that the checks have named most often. Each student counts once for each.
fn mistakes<'a>(class: &'a [Marks<'_>]) -> Vec<Mistake<'a>> {
    let mut all = Vec::new();
    for task in class.iter().flat_map(|marks| &marks.report.tasks).filter(|task| !task.is_stub) {
        let named = task.failures().filter(|(_, failure)| failure.mistake.is_some());
        let hints: BTreeSet<&str> = named.filter_map(|(_, it)| it.hint.as_deref()).collect();
        all.extend(hints.into_iter().map(|hint| (task.id.as_str(), hint)));
    }
    let counts = commonest(all.into_iter()).into_iter();
    counts.map(|((task, hint), students)| Mistake { task, hint, students }).collect()
}

impl<'a> TaskRow<'a> {
    /// The task `id`, among those of `class` who were marked on it.
    fn of(id: &'a str, class: &'a [Marks<'_>], scope: &Scope<'_>) -> Self {
        let all = class.iter().flat_map(|marks| &marks.report.tasks);
        let tasks: Vec<&TaskMarks> = all.filter(|task| task.id == id).collect();
        let count =
            |is_meant: &dyn Fn(&TaskMarks) -> bool| tasks.iter().filter(|it| is_meant(it)).count();
        // Only a task in Rust has a place in a file.
        let is_rust = scope.rubric.task(id).is_some();
        let is_missing = |task: &TaskMarks| is_rust && task.place.is_none() && is_unbuilt(task);
        Self {
            id,
            title: tasks.first().map_or("", |task| &task.title),
            maximum: tasks.first().map_or(0.0, |task| task.max_score),
            mean: tasks.iter().map(|task| task.score).sum::<f64>() / tasks.len().max(1) as f64,
            right: count(&|task| task.failures().next().is_none()),
            unwritten: count(&|task| task.is_stub),
            not_compiling: count(&|task| is_unbuilt(task) && !task.is_stub && !is_missing(task)),
            missing: count(&is_missing),
        }
    }
}

fn is_unbuilt(task: &TaskMarks) -> bool {
    task.failures().any(|(_, failure)| failure.kind == Kind::Build)
}

impl<'a> StudentRow<'a> {
    fn of(marks: &'a Marks<'_>, ids: &[&str]) -> Self {
        Self {
            label: &marks.student.label,
            total: marks.total,
            points: ids.iter().map(|id| task_cell(&marks.report, id)).collect(),
            questions: marks.questions,
            adjustment: marks.adjustment,
            is_late: marks.lateness().is_late(),
            days_late: marks.lateness().delay().exact_days(),
        }
    }
}
