//! A report with its remarks as values.

use std::collections::BTreeMap;
use std::mem;
use std::ops::{Deref, DerefMut};

use anyhow::Result;

use super::failure::{Kind, Outcome};
use super::remark::{Remark, Subject, Urgency};
use super::report::{Mark, Report, TaskMarks};
use crate::assignment::{Check, Rubric, Selection};

/// For each `file:line` that a failure names, but that may not be the line to change, the
/// name of the function around it.
pub type Functions = BTreeMap<String, String>;

/// The marks of one submission, and what is said beside them.
///
/// A [`Report`] is the released form, and has room only for sentences. So its three
/// lists of them are written from the remarks, whenever those change.
#[derive(Clone, Debug, Default)]
pub struct Assessment {
    report: Report,
    remarks: Vec<Remark>,
    /// What is named in the place of a line.
    pub functions: Functions,
}

impl Assessment {
    /// The marks of `report`, with these `remarks` and no others.
    pub fn new(report: Report, remarks: Vec<Remark>) -> Self {
        let mut assessment = Self { report, remarks, functions: Functions::new() };
        assessment.write_sentences();
        assessment
    }

    /// This, with these `functions`.
    #[must_use]
    pub fn naming(self, functions: Functions) -> Self {
        Self { functions, ..self }
    }

    /// Adds up `outcomes`, in which each task's checks stand together.
    pub fn of(rubric: &Rubric, outcomes: &[(Check<'_>, Outcome)]) -> Self {
        let mut assessment = Self::default();
        for of_one_task in outcomes.chunk_by(|(one, _), (next, _)| one.task.id == next.task.id) {
            let (Check { task, .. }, _) = of_one_task[0];
            let marks = of_one_task.iter().map(|(check, outcome)| Mark::of(check, outcome));
            let mut marks = TaskMarks::new(&task.id, &task.title, marks.collect());
            if rubric.is_extra(task) {
                marks.score = 0.0;
                marks.max_score = 0.0;
            }
            assessment.add(marks);

            for note in of_one_task.iter().filter_map(|(_, outcome)| outcome.note.as_ref()) {
                let text = format!("{}: {note}", task.id);
                assessment.remark(Remark::note(Subject::Task(task.id.clone()), text));
            }
        }
        assessment
    }

    /// All that is said, in the order in which it was added.
    pub fn remarks(&self) -> &[Remark] {
        &self.remarks
    }

    /// Adds `remark`.
    pub fn remark(&mut self, remark: Remark) {
        self.remarks.push(remark);
        self.write_sentences();
    }

    /// Keeps only the remarks that are `wanted`.
    pub fn retain_remarks(&mut self, wanted: impl Fn(&Remark) -> bool) {
        self.remarks.retain(wanted);
        self.write_sentences();
    }

    /// This with only the tasks in `selection`, and nothing said of the others.
    pub fn selected(mut self, selection: &Selection) -> Result<Self> {
        let ids: Vec<&str> = self.tasks.iter().map(|task| task.id.as_str()).collect();
        selection.ensure_among(&ids)?;
        for task in mem::take(&mut self.tasks) {
            if selection.includes(&task.id) {
                self.add(task);
            } else {
                self.retain_remarks(|remark| !task.is_subject_of(remark));
            }
        }
        Ok(self)
    }

    /// The released form.
    pub fn into_report(self) -> Report {
        self.report
    }

    fn write_sentences(&mut self) {
        let Report { problems, machine_faults, notes, .. } = &mut self.report;
        problems.clear();
        machine_faults.clear();
        notes.clear();
        for remark in &self.remarks {
            let text = remark.text.clone();
            if remark.subject == Subject::Machine {
                machine_faults.push(text);
            } else if remark.urgency == Urgency::Informs {
                notes.push(text);
            } else {
                problems.push(text);
            }
        }
    }
}

impl Deref for Assessment {
    type Target = Report;

    fn deref(&self) -> &Report {
        &self.report
    }
}

impl DerefMut for Assessment {
    fn deref_mut(&mut self) -> &mut Report {
        &mut self.report
    }
}

impl TaskMarks {
    /// Whether `remark` is about this task, or about the compile error that stops it.
    pub(crate) fn is_subject_of(&self, remark: &Remark) -> bool {
        match &remark.subject {
            Subject::Task(id) => *id == self.id,
            Subject::File { task: Some(id), .. } if *id == self.id => true,
            Subject::File { place: Some(place), .. } => self.failures().any(|(_, failure)| {
                failure.kind == Kind::Build && failure.details.at.as_ref() == Some(place)
            }),
            _ => false,
        }
    }
}
