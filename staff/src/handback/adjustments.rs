//! What staff have decided for one student: the rows of ADJUST that name them.

use std::collections::BTreeMap;

use chrono::TimeDelta;
use grader::assignment::Penalty;
use grader::marking::round_off;

use crate::dates::Deadline;
use crate::intake::Answer;

/// All that ADJUST says of one student.
#[derive(Clone, Debug, Default)]
pub struct Adjustments {
    /// The changes, and any total.
    pub(super) rows: Vec<Adjustment>,
    /// Their points for all the questions at once.
    pub(super) questions: Option<f64>,
    /// By the questions' indexes.
    pub(super) by_question: BTreeMap<usize, MarkedAnswer>,
    /// How late they were, in place of what the download says.
    pub(super) days_late: Option<TimeDelta>,
    /// How much longer they had.
    pub(super) extension: Option<TimeDelta>,
    /// Who handed in for them.
    pub(super) work_of: Option<Partner>,
    /// The `reason` of each row that has points for the questions, and nothing else.
    pub(super) on_the_questions: Vec<String>,
    /// That of each row on when or by whom the work was handed in.
    pub(super) on_the_hand_in: Vec<String>,
}

/// The one of a pair who handed in for both.
#[derive(Clone, Debug)]
pub(super) enum Partner {
    /// They are in this run, with this label.
    Present(String),
    /// They are not, and have this name.
    Absent(String),
}

/// A row that has a change or a total.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Adjustment {
    pub change: Change,
    pub reason: String,
}

/// What a row does to a total.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Change {
    /// Adds so many points.
    Points(f64),
    /// Adds so many hundredths of the total before any change.
    Percent(f64),
    /// Takes the place of what the checks and the questions gave.
    Total(f64),
}

/// What a marker has said of the answer to one question.
#[derive(Clone, Debug, Default)]
pub(super) struct MarkedAnswer {
    pub points: Option<f64>,
    pub remark: Option<String>,
    /// The file that has the points.
    pub file: String,
    /// The fingerprint of the answer that the marker saw, if questions.html saved that.
    pub seen: Option<String>,
}

impl Adjustments {
    /// The label of the partner whose work is graded for this student, if there is one.
    pub(crate) fn partner(&self) -> Option<&str> {
        match &self.work_of {
            Some(Partner::Present(label)) => Some(label),
            _ => None,
        }
    }

    /// The `deadline` as it is for this student. Where staff have said how late the work
    /// is, it has no date.
    pub(crate) fn own_deadline(&self, deadline: Deadline) -> Deadline {
        let extension = self.extension.unwrap_or_default();
        let due = if self.days_late.is_some() { None } else { deadline.due };
        Deadline { due: due.map(|due| due + extension), ..deadline }
    }

    /// These, on top of those of the partner who handed in. Why the partner had longer is
    /// their own affair, and is not passed on.
    pub(super) fn on_top_of(self, partners: &Self) -> Self {
        let mut rows = partners.rows.clone();
        if self.total().is_some() {
            rows.retain(|row| !matches!(row.change, Change::Total(_)));
        }
        rows.extend(self.rows);

        let mut by_question = partners.by_question.clone();
        for (index, own) in self.by_question {
            let shared = by_question.entry(index).or_default();
            shared.points = own.points.or(shared.points);
            shared.remark = own.remark.or(shared.remark.take());
        }
        Self {
            rows,
            questions: self.questions.or(partners.questions),
            by_question,
            days_late: self.days_late.or(partners.days_late),
            extension: self.extension.or(partners.extension),
            work_of: self.work_of,
            on_the_questions: [partners.on_the_questions.clone(), self.on_the_questions].concat(),
            on_the_hand_in: self.on_the_hand_in,
        }
    }

    /// The points that have been given for the question with this `index`.
    pub(super) fn points_for(&self, index: usize) -> Option<f64> {
        self.by_question.get(&index)?.points
    }

    /// Their points for the questions, once each that is `worth` any has been marked.
    pub(super) fn points_for_all(&self, worth: &[f64]) -> Option<f64> {
        if self.questions.is_some() || worth.is_empty() {
            return self.questions;
        }
        let mut sum = 0.0;
        for (index, _) in worth.iter().enumerate().filter(|(_, most)| **most > 0.0) {
            sum += self.points_for(index)?;
        }
        Some(round_off(sum))
    }

    /// What the student is told of each row.
    pub(super) fn notes(&self) -> Vec<String> {
        self.rows.iter().map(Adjustment::note).collect()
    }

    /// The total that one of them sets, if any does.
    pub(super) fn total(&self) -> Option<f64> {
        self.rows.iter().find_map(|adjustment| match adjustment.change {
            Change::Total(total) => Some(total),
            _ => None,
        })
    }
}

impl MarkedAnswer {
    /// Whether its points are known to be for another answer than the `current` one.
    pub fn is_outdated_by(&self, current: &Answer) -> bool {
        self.seen.as_ref().is_some_and(|seen| *seen != current.fingerprint)
    }
}

impl Adjustment {
    /// What the student is told of it.
    pub fn note(&self) -> String {
        let what = self.change.in_words();
        if self.reason.is_empty() {
            format!("Staff {what}.")
        } else {
            format!("Staff {what}: {}.", self.reason.trim_end_matches('.'))
        }
    }
}

impl Change {
    /// The size of `penalty`, with this `sign`.
    pub fn of_penalty(sign: f64, penalty: Penalty) -> Self {
        let amount = round_off(sign * penalty.amount);
        if penalty.is_percent { Self::Percent(amount) } else { Self::Points(amount) }
    }

    /// The points that it adds to a total of `base`.
    pub fn added_to(self, base: f64) -> f64 {
        match self {
            Self::Points(points) => points,
            Self::Percent(percent) => base * percent / 100.0,
            Self::Total(total) => total - base,
        }
    }

    pub fn in_words(self) -> String {
        match self {
            Self::Points(points) => format!("changed the total by {points:+}"),
            Self::Percent(percent) => format!("changed the total by {percent:+}%"),
            Self::Total(total) => format!("set the total to {total}"),
        }
    }
}
