//! The marks of one submission. This is the form of results.json.

use anyhow::Result;
use serde::{Deserialize, Serialize};

use crate::evidence::Outcome;
use crate::failure::{Details, Failure, Kind};
use crate::files::Files;
use crate::kit::{find_print, locate};
use crate::rubric::{Item, RELEASE, Rubric, is_chosen, require_task};

/// All the marks.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
pub struct Report {
    /// The points earned.
    pub score: f64,
    /// The points on offer.
    pub max_score: f64,
    /// Each task, and last of all style.
    pub tasks: Vec<TaskMarks>,
    /// What stood in the way of grading: an unusable submission, a broken file.
    pub problems: Vec<String>,
    /// What is wrong with this machine. It costs the student nothing.
    pub machine_faults: Vec<String>,
    /// Anything else worth saying.
    pub notes: Vec<String>,
}

/// The marks of one task.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct TaskMarks {
    /// Such as `B1`.
    pub id: String,
    /// A few words.
    pub title: String,
    /// The points earned.
    pub score: f64,
    /// The points on offer.
    pub max_score: f64,
    /// The `file:line` to open.
    pub place: Option<String>,
    /// Whether the starter's stub is still there.
    pub is_stub: bool,
    /// Each check.
    pub checks: Vec<Mark>,
}

/// The mark of one check.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Mark {
    /// The name of the test function.
    pub test: String,
    /// Whether only staff have it.
    pub release: bool,
    /// The points earned.
    pub score: f64,
    /// The points on offer.
    pub max_score: f64,
    /// Absent if it passed.
    pub failure: Option<Failure>,
}

impl Mark {
    /// Its name as words: `b1_many_ties` is "many ties".
    pub fn title(&self) -> String {
        self.test.split_once('_').map_or(&*self.test, |(_, words)| words).replace('_', " ")
    }
}

/// A sum of points, without the dust that binary fractions leave.
fn total(points: impl Iterator<Item = f64>) -> f64 {
    (points.fold(0.0, |sum, points| sum + points) * 1e6).round() / 1e6
}

impl TaskMarks {
    /// Adds up `checks`.
    pub fn new(id: &str, title: &str, checks: Vec<Mark>) -> Self {
        let score = total(checks.iter().map(|mark| mark.score));
        let max_score = total(checks.iter().map(|mark| mark.max_score));
        Self {
            id: id.into(),
            title: title.into(),
            score,
            max_score,
            place: None,
            is_stub: false,
            checks,
        }
    }

    /// What its checks earned, and what they offer.
    pub fn points(&self) -> (f64, f64) {
        let sum = |points: fn(&Mark) -> f64| total(self.checks.iter().map(points));
        (sum(|mark| mark.score), sum(|mark| mark.max_score))
    }

    /// Whether it is scored apart: its checks have points, but it adds none to the total.
    pub fn is_extra(&self) -> bool {
        self.max_score == 0.0 && self.points().1 > 0.0
    }

    /// Its failed checks.
    pub fn failures(&self) -> impl Iterator<Item = (&Mark, &Failure)> {
        self.checks.iter().filter_map(|mark| Some((mark, mark.failure.as_ref()?)))
    }
}

impl Report {
    /// Scores `outcomes`, in which each task's checks stand together. `lab` is
    /// the source that was checked, if it is Rust.
    pub fn new(rubric: &Rubric, outcomes: &[(Item<'_>, Outcome)], lab: &Files) -> Self {
        let mut report = Self::default();
        for group in outcomes.chunk_by(|a, b| a.0.task.id == b.0.task.id) {
            let task = group[0].0.task;
            let marks = group.iter().map(|(item, outcome)| mark(rubric, item, outcome, lab));
            let mut marks = TaskMarks::new(&task.id, &task.title, marks.collect());
            if lab.contains_key(&task.file) {
                let (place, is_stub) = locate(task, lab);
                (marks.place, marks.is_stub) = (Some(place), is_stub);
            }
            if rubric.is_extra(task) {
                (marks.score, marks.max_score) = (0.0, 0.0);
            }
            report.add(marks);
            report.notes.extend(group.iter().filter_map(|(_, outcome)| outcome.note.clone()));
        }
        report
    }

    /// Adds a task and its points.
    pub fn add(&mut self, task: TaskMarks) {
        self.tasks.push(task);
        self.score = total(self.tasks.iter().map(|task| task.score));
        self.max_score = total(self.tasks.iter().map(|task| task.max_score));
    }

    /// What the extra tasks earned and what they offer, if there are any.
    pub fn extra(&self) -> Option<(f64, f64)> {
        let extra = self.tasks.iter().filter(|task| task.is_extra()).map(TaskMarks::points);
        extra.reduce(|a, b| (total([a.0, b.0].into_iter()), total([a.1, b.1].into_iter())))
    }

    /// Whether every point was earned.
    pub fn is_perfect(&self) -> bool {
        self.score >= self.max_score && self.problems.is_empty()
    }

    /// Every failure.
    pub fn failures_mut(&mut self) -> impl Iterator<Item = &mut Failure> {
        let marks = self.tasks.iter_mut().flat_map(|task| &mut task.checks);
        marks.filter_map(|mark| mark.failure.as_mut())
    }

    /// This report with only the tasks whose ids begin with `prefix`.
    pub fn only(self, prefix: &str) -> Result<Self> {
        let ids: Vec<&str> = self.tasks.iter().map(|task| task.id.as_str()).collect();
        require_task(&ids, prefix)?;
        let mut report = Self { tasks: Vec::new(), ..self };
        self.tasks
            .into_iter()
            .filter(|task| is_chosen(&task.id, prefix))
            .for_each(|task| report.add(task));
        Ok(report)
    }

    /// This report without what came from a build or a run that held a secret.
    #[must_use]
    pub fn for_student(mut self) -> Self {
        for failure in self.failures_mut().filter(|failure| failure.secret) {
            failure.details = Details::default();
        }
        self
    }

    /// The text of results.json.
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).expect("a report is plain data") + "\n"
    }
}

fn mark(rubric: &Rubric, item: &Item<'_>, outcome: &Outcome, lab: &Files) -> Mark {
    let failure = outcome.failure.clone().map(|failure| {
        // The key came out of a run of student code, so only a known one is kept.
        let mistake = failure.mistake.filter(|key| rubric.hints.contains_key(key));
        let is_wrong_result = failure.details.expected.is_some();
        let known = mistake.as_ref().map(|key| &rubric.hints[key]);
        let hint = failure.hint.or(known.or(is_wrong_result.then_some(&item.task.hint)).cloned());
        let mut failure = Failure { mistake, hint, ..failure };
        if failure.kind == Kind::Flood {
            // The print may be in any task that this check runs.
            failure.details.at = failure.details.at.or_else(|| find_print(item.task, lab));
            (failure.mistake, failure.hint) = (None, None);
        }
        failure
    });
    let max_score = item.check.points;
    let score = if failure.is_none() { max_score } else { 0.0 };
    Mark {
        test: item.check.test.clone(),
        release: item.suite == RELEASE,
        score,
        max_score,
        failure,
    }
}
