//! `make grade TASK=`: which parts of the lab a run marks.
//!
//! Every check is run whatever the scope, so marking another part needs no regrading.

use anyhow::{Result, bail, ensure};
use grader::assignment::{QUESTIONS, Rubric, STYLE, Selection, Task};
use grader::marking::{
    Assessment, Failure, Outcome, Remark, Report, Subject, TaskMarks, round_off,
};

/// The task for other languages that has no letter of its own, and the part that it belongs to.
const EDGE: (&str, &str) = ("edge", "C");

/// The parts that count in one run.
pub struct Scope<'r> {
    /// The rubric that they are of.
    pub rubric: &'r Rubric,
    selection: Selection,
}

impl<'r> Scope<'r> {
    /// The parts of `rubric` that `task` lists, or else all but the extra ones.
    pub fn new(rubric: &'r Rubric, task: Option<&str>) -> Result<Self> {
        let tasks = rubric.all_tasks().chain(&rubric.programs);
        let mut ids: Vec<&str> = tasks.map(|task| task.id.as_str()).collect();
        ids.extend([STYLE, QUESTIONS]);
        let selection = Selection::new(task.filter(|task| !task.is_empty()));
        selection.ensure_among(&ids)?;

        let scope = Self { rubric, selection };
        if let Some(parts) = scope.parts() {
            if scope.includes(QUESTIONS) && scope.questions() == 0.0 {
                bail!(
                    "the questions have no points; set `questions` under [course] in rubric.toml"
                );
            }
            ensure!(
                scope.maximum() > 0.0,
                "there are no points for {parts}, as for any given task; name another part too"
            );
        }
        Ok(scope)
    }

    /// What `TASK=` names, as in `B, C and style`, unless the whole lab is marked.
    pub fn parts(&self) -> Option<String> {
        match self.selection.names().split_last()? {
            (only, []) => Some(only.to_string()),
            (last, others) => Some(format!("{} and {last}", others.join(", "))),
        }
    }

    fn is_whole_lab(&self) -> bool {
        self.selection == Selection::All
    }

    /// Whether it has the task, the style or the questions with this `id`.
    pub fn includes(&self, id: &str) -> bool {
        let (edge, its_part) = EDGE;
        self.selection.includes(id) || (id == edge && self.selection.includes(its_part))
    }

    /// The ids of all that it marks of a solution in Rust.
    pub(crate) fn ids(&self) -> Vec<&'r str> {
        let mut ids: Vec<&str> = self.tasks().map(|task| task.id.as_str()).collect();
        if self.includes(STYLE) && self.rubric.style.in_all() > 0.0 {
            ids.push(STYLE);
        }
        if self.questions() > 0.0 {
            ids.push(QUESTIONS);
        }
        ids
    }

    /// Whether it has the last task that counts, and so shows the extra ones too.
    fn has_the_last_part(&self) -> bool {
        let last = self.rubric.tasks.iter().rfind(|task| !self.rubric.is_extra(task));
        last.is_some_and(|task| self.includes(&task.id))
    }

    /// The Rust tasks that count. An extra one does if it is named.
    pub fn tasks(&self) -> impl Iterator<Item = &'r Task> {
        self.rubric.tasks.iter().filter(|task| {
            if self.is_whole_lab() { !self.rubric.is_extra(task) } else { self.includes(&task.id) }
        })
    }

    /// The points on offer for the questions.
    pub fn questions(&self) -> f64 {
        if self.includes(QUESTIONS) { self.rubric.course.questions() } else { 0.0 }
    }

    /// All the points on offer.
    pub fn maximum(&self) -> f64 {
        round_off(self.maximum_of_checks() + self.questions())
    }

    pub(super) fn maximum_of_checks(&self) -> f64 {
        let mut points: f64 = self.tasks().map(Task::points).sum();
        if self.includes(STYLE) {
            points += self.rubric.style.in_all();
        }
        round_off(points)
    }

    /// The same as `apply`, for programs written against a release.
    #[deprecated = "`commands::grade` narrows each report itself"]
    pub fn narrow(&self, report: Report) -> Report {
        self.apply(report.into()).into_report()
    }

    /// What `assessment` says of these parts. It has a maximum even if nothing could be run.
    pub(super) fn apply(&self, mut assessment: Assessment) -> Assessment {
        if !self.is_whole_lab() && !assessment.tasks.is_empty() {
            assessment = self.with_only_these_parts(&assessment);
        }
        if assessment.tasks.is_empty() {
            assessment.max_score = self.maximum_of_checks();
        }
        assessment
    }

    fn with_only_these_parts(&self, whole: &Assessment) -> Assessment {
        let remarks = whole.remarks().to_vec();
        let mut part = Assessment::new(Report::default(), remarks).naming(whole.functions.clone());
        let mut others = whole.tasks.clone();
        let is_rust = whole.tasks.iter().any(|task| task.id == STYLE);
        if is_rust {
            for task in self.tasks() {
                let marks = whole.tasks.iter().find(|marks| marks.id == task.id);
                part.add(counted(marks.cloned().unwrap_or_else(|| self.not_handed_in(task))));
            }
            for extra in whole.tasks.iter().filter(|marks| marks.is_extra()) {
                if self.has_the_last_part() && !self.includes(&extra.id) {
                    part.add(extra.clone());
                }
            }
            others.retain(|marks| marks.id == STYLE);
        }
        for marks in others.into_iter().filter(|marks| self.includes(&marks.id)) {
            part.add(marks);
        }

        part.retain_remarks(|remark| self.concerns(&remark.subject));
        if part.tasks.is_empty() && self.maximum_of_checks() > 0.0 {
            let text = "It is not in Rust, and so has none of these tasks.";
            part.remark(Remark::problem(Subject::Submission, text));
        }
        part
    }

    /// The scorer passes over an extra task whose file is missing.
    fn not_handed_in(&self, task: &Task) -> TaskMarks {
        let failure = Failure::of_build(format!("{} was not handed in.", task.file));
        let outcomes: Vec<_> =
            task.checks().map(|check| (check, Outcome::from(failure.clone()))).collect();
        let marks = Assessment::of(self.rubric, &outcomes).tasks.pop();
        marks.unwrap_or_else(|| TaskMarks::new(&task.id, &task.title, Vec::new()))
    }

    /// Whether `subject` bears on the parts that are marked.
    fn concerns(&self, subject: &Subject) -> bool {
        match subject {
            Subject::Program { tasks } => tasks.iter().any(|id| self.includes(id)),
            // Style depends on every file, and on this machine's tools, but nothing else does.
            _ if self.includes(STYLE) => true,
            Subject::Task(id) | Subject::File { task: Some(id), .. } => self.includes(id),
            Subject::File { path, .. } => {
                let is_students_own = !self.rubric.all_tasks().any(|task| task.file == *path);
                is_students_own || self.tasks().any(|task| task.file == *path)
            }
            Subject::Machine => false,
            _ => true,
        }
    }
}

/// `marks` with the points of its checks, even if it is extra.
fn counted(mut marks: TaskMarks) -> TaskMarks {
    (marks.score, marks.max_score) = marks.points();
    marks
}

#[cfg(test)]
mod tests;
