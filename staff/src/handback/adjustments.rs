//! What staff have decided for one student: the rows of ADJUST that name them.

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
    /// The points for single questions, and the words for them.
    pub(super) points: Vec<OnAnAnswer<f64>>,
    pub(super) remarks: Vec<OnAnAnswer<String>>,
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

/// The points or the words that a marker has given for one answer.
#[derive(Clone, Debug)]
pub(super) struct OnAnAnswer<T> {
    /// The index of the question.
    pub question: usize,
    pub value: T,
    /// The file that has it.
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
            rows.retain(|row| !row.change.is_a_total());
        }
        rows.extend(self.rows);

        Self {
            rows,
            questions: self.questions.or(partners.questions),
            points: [self.points, partners.points.clone()].concat(),
            remarks: [self.remarks, partners.remarks.clone()].concat(),
            days_late: self.days_late.or(partners.days_late),
            extension: self.extension.or(partners.extension),
            work_of: self.work_of,
            on_the_questions: [partners.on_the_questions.clone(), self.on_the_questions].concat(),
            on_the_hand_in: self.on_the_hand_in,
        }
    }

    /// Whether both make the same change, which would then add up.
    pub(super) fn shares_a_change_with(&self, other: &Self) -> bool {
        let mut changes = self.rows.iter().map(|row| row.change).filter(|it| !it.is_a_total());
        changes.any(|change| other.rows.iter().any(|row| row.change == change))
    }

    /// The points for `answer`. If it has none, they may be those for an earlier answer.
    pub(super) fn points_for(&self, answer: &Answer) -> Option<&OnAnAnswer<f64>> {
        let mut for_the_question = self.points.iter().filter(|it| it.question == answer.question);
        let current = for_the_question.clone().find(|it| !it.is_outdated_by(answer));
        current.or(for_the_question.next())
    }

    /// The words for `answer`. Those for an earlier answer may be untrue of it.
    pub(super) fn remark_on(&self, answer: &Answer) -> Option<&str> {
        let mut remarks = self.remarks.iter().filter(|it| it.question == answer.question);
        remarks.find(|it| !it.is_outdated_by(answer)).map(|it| it.value.as_str())
    }

    /// Their points for the questions, once each of `answers` that is worth any has been marked.
    pub(super) fn points_for_all(&self, answers: &[Answer]) -> Option<f64> {
        if self.questions.is_some() || answers.is_empty() {
            return self.questions;
        }
        let mut sum = 0.0;
        for answer in answers.iter().filter(|answer| answer.worth > 0.0) {
            sum += self.points_for(answer)?.value;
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

impl<T> OnAnAnswer<T> {
    /// Whether it is known to be for another answer than the `current` one.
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

    pub fn is_a_total(self) -> bool {
        matches!(self, Self::Total(_))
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
