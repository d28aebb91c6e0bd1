//! The marks of one submission. This is the form of results.json.

use serde::{Deserialize, Serialize};

use super::failure::{Details, Failure, Outcome};
use crate::assignment::{Check, STYLE, Suite};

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
    /// A check earns its points whole or not at all.
    pub(super) fn of(check: &Check<'_>, outcome: &Outcome) -> Self {
        let max_score = check.entry.points;
        Self {
            test: check.entry.test.clone(),
            release: check.suite == Suite::Release,
            score: if outcome.failure.is_none() { max_score } else { 0.0 },
            max_score,
            failure: outcome.failure.clone(),
        }
    }

    /// Its name as words: `b1_many_ties` is "many ties".
    pub fn title(&self) -> String {
        self.test.split_once('_').map_or(&*self.test, |(_, words)| words).replace('_', " ")
    }
}

/// `points` without the dust that binary fractions leave, or a sign on zero.
pub fn round_off(points: f64) -> f64 {
    let rounded = (points * 1e6).round() / 1e6;
    if rounded == 0.0 { 0.0 } else { rounded }
}

fn total(points: impl Iterator<Item = f64>) -> f64 {
    round_off(points.sum())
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
        let earned = total(self.checks.iter().map(|mark| mark.score));
        let offered = total(self.checks.iter().map(|mark| mark.max_score));
        (earned, offered)
    }

    /// Whether it is scored apart: its checks have points, but it adds none to the total.
    pub fn is_extra(&self) -> bool {
        self.max_score == 0.0 && self.points().1 > 0.0
    }

    /// Whether it fails no check.
    pub(crate) fn passes(&self) -> bool {
        self.failures().next().is_none()
    }

    /// Whether each check that it fails needs another task to work first.
    pub(crate) fn only_waits(&self) -> bool {
        self.failures().all(|(_, failure)| !failure.waits_for.is_empty())
    }

    /// When to take it, if it is unfinished. What waits for another task comes late, then
    /// style, and last what is extra.
    pub(crate) fn turn(&self) -> impl Ord {
        (self.is_extra(), self.id == STYLE, self.only_waits())
    }

    /// Its failed checks.
    pub fn failures(&self) -> impl Iterator<Item = (&Mark, &Failure)> {
        self.checks.iter().filter_map(|mark| Some((mark, mark.failure.as_ref()?)))
    }

    /// The failure of each.
    pub(crate) fn failures_mut(&mut self) -> impl Iterator<Item = &mut Failure> {
        self.checks.iter_mut().filter_map(|mark| mark.failure.as_mut())
    }
}

impl Report {
    /// Adds a task and its points.
    pub fn add(&mut self, task: TaskMarks) {
        self.tasks.push(task);
        self.score = total(self.tasks.iter().map(|task| task.score));
        self.max_score = total(self.tasks.iter().map(|task| task.max_score));
    }

    /// What the extra tasks earned and what they offer, if there are any.
    pub fn extra(&self) -> Option<(f64, f64)> {
        let extra_tasks = self.tasks.iter().filter(|task| task.is_extra());
        let points: Vec<(f64, f64)> = extra_tasks.map(TaskMarks::points).collect();
        if points.is_empty() {
            return None;
        }
        let earned = total(points.iter().map(|(earned, _)| *earned));
        let offered = total(points.iter().map(|(_, offered)| *offered));
        Some((earned, offered))
    }

    /// Whether a fault of the machine left it with no marks at all.
    pub fn is_ungraded(&self) -> bool {
        self.tasks.is_empty() && !self.machine_faults.is_empty()
    }

    /// Whether every point was earned.
    pub fn is_perfect(&self) -> bool {
        self.score >= self.max_score && self.problems.is_empty()
    }

    /// Whether any check failed, even one of an extra task.
    pub fn has_failures(&self) -> bool {
        self.tasks.iter().any(|task| !task.passes())
    }

    /// The tasks that fail a check, in the order in which to take them.
    pub(crate) fn unfinished(&self) -> Vec<&TaskMarks> {
        let mut tasks: Vec<&TaskMarks> = self.tasks.iter().filter(|it| !it.passes()).collect();
        tasks.sort_by_key(|task| task.turn());
        tasks
    }

    /// Every failure.
    pub fn failures_mut(&mut self) -> impl Iterator<Item = &mut Failure> {
        self.tasks.iter_mut().flat_map(TaskMarks::failures_mut)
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
