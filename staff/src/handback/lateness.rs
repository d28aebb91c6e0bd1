//! Who was late. A submission is, if the download says so or dates it after `due`.

use chrono::NaiveDateTime;
use grader::assignment::Course;

use super::matching::MatchedGradebook;
use crate::dates;
use crate::intake::{Roster, Student};

/// What is known of when one submission came.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Lateness {
    /// Nothing says.
    #[default]
    Unknown,
    /// It came in time.
    OnTime,
    /// The learning system calls it late.
    CalledLate,
    /// It is dated after the due date.
    DatedLate(NaiveDateTime),
}

/// All that may tell, for one class.
pub struct Evidence<'a> {
    pub course: &'a Course,
    pub roster: &'a Roster,
    pub gradebook: Option<&'a MatchedGradebook>,
}

impl Lateness {
    /// Whether it is known to be late.
    pub fn is_late(self) -> bool {
        matches!(self, Self::CalledLate | Self::DatedLate(_))
    }

    /// What the student is told, if they were late.
    pub(super) fn sentence(self) -> Option<String> {
        match self {
            Self::CalledLate => Some("It was handed in late.".into()),
            Self::DatedLate(time) => {
                Some(format!("It was handed in late, on {}.", dates::in_words(time)))
            }
            Self::Unknown | Self::OnTime => None,
        }
    }
}

impl Evidence<'_> {
    /// That of `student`, whose graded attempt was `sent_at` that time.
    pub fn lateness(&self, student: &Student, sent_at: Option<NaiveDateTime>) -> Lateness {
        if student.sent_nothing() {
            return Lateness::OnTime;
        }
        let by_name = self.roster.system.is_some_and(|system| system.marks_lateness());
        let is_called_late = if by_name && !student.id().is_empty() {
            Some(student.is_late())
        } else {
            self.gradebook.and_then(|gradebook| gradebook.calls_late(&student.label))
        };
        match (is_called_late, sent_at, dates::due(self.course)) {
            (Some(true), ..) => Lateness::CalledLate,
            (_, Some(sent_at), Some(due)) if sent_at > due => Lateness::DatedLate(sent_at),
            (Some(false), ..) | (_, Some(_), Some(_)) => Lateness::OnTime,
            _ => Lateness::Unknown,
        }
    }

    /// What staff must know of the late rule, given the labels whose lateness is `unknown`.
    pub fn warning(&self, unknown: &[&str]) -> Option<String> {
        self.course.late?;
        let senders = || self.roster.students.iter().filter(|student| !student.sent_nothing());
        if unknown.is_empty() {
            let says = |gradebook: &MatchedGradebook| {
                senders().any(|it| gradebook.calls_late(&it.label).is_some())
            };
            if !self.gradebook.is_some_and(says) {
                return None;
            }
            let source = "The download does not say who was late, so the late rule goes by the \
                gradebook's column Status.";
            return Some(source.into());
        }
        let whom =
            if unknown.len() == senders().count() { "anyone".into() } else { unknown.join(", ") };
        let is_dated = |student: &Student| {
            student.sender.attempts.keys().any(|when| dates::read(when).is_some())
        };
        if self.course.due.is_none() && senders().any(is_dated) {
            return Some(format!(
                "The late rule was not applied to {whom}: the download has dates, but rubric.toml \
                 has no `due`."
            ));
        }
        Some(format!(
            "The late rule was not applied to {whom}: the download neither says who was late nor \
             dates the work. Put any penalties in ADJUST."
        ))
    }
}
