//! One student's result, with all that is said beside it.

use grader::feedback;
use grader::marking::Report;

use super::adjust::{Adjustment, Change};
use crate::intake::student::Student;

/// A student's row.
pub struct Marks<'s> {
    /// Whose it is.
    pub student: &'s Student,
    /// What the checks gave.
    pub report: Report,
    /// The choices made in taking it in, and the adjustments.
    pub notes: Vec<String>,
    /// After the adjustments. None if a fault of the machine left no mark.
    pub total: Option<f64>,
    /// What they came to, if there are any.
    pub adjustment: Option<f64>,
    /// Whether checks were run, or staff set the total.
    is_judged: bool,
    /// What the total is out of.
    maximum: f64,
}

impl<'s> Marks<'s> {
    /// Applies `adjustments` to `report`. If that has no maximum, it is out of `maximum`.
    pub fn new(
        student: &'s Student,
        report: Report,
        mut notes: Vec<String>,
        adjustments: &[Adjustment],
        maximum: f64,
    ) -> Self {
        let is_ungraded = report.tasks.is_empty() && !report.machine_faults.is_empty();
        let earned = (!is_ungraded).then_some(report.score);
        let set = adjustments.iter().find_map(|adjustment| match adjustment.change {
            Change::Total(total) => Some(total),
            _ => None,
        });
        let mut total = set.or(earned);
        for Adjustment { change, reason } in adjustments {
            let base = set.or(earned).unwrap_or(0.0);
            let (points, what) = match *change {
                Change::Points(points) => (points, format!("changed the total by {points:+}")),
                Change::Percent(p) => (base * p / 100.0, format!("changed the total by {p:+}%")),
                Change::Total(total) => (0.0, format!("set the total to {total}")),
            };
            total = total.map(|total| total + points);
            let reason = if reason.is_empty() { String::new() } else { format!(": {reason}") };
            notes.push(format!("Staff {what}{}.", reason.trim_end_matches('.')));
        }
        let total = total.map(|total| tidy(total.max(0.0)));
        let adjustment =
            total.filter(|_| !adjustments.is_empty()).map(|total| tidy(total - report.score));
        let is_judged = set.is_some() || !report.tasks.is_empty();
        let maximum = if report.max_score > 0.0 { report.max_score } else { maximum };
        Self { student, report, notes, total, adjustment, is_judged, maximum }
    }

    /// The total as a part of the maximum. The 0 of an unusable submission is no mark to upload.
    pub fn share(&self) -> Option<f64> {
        self.total
            .filter(|_| self.is_judged && self.maximum > 0.0)
            .map(|total| total / self.maximum)
    }

    /// All that stood in the way of grading, whoever was at fault, and the notes.
    pub fn remarks(&self) -> String {
        let Report { problems, machine_faults, .. } = &self.report;
        [&problems[..], machine_faults, &self.notes].concat().join(" ").replace(['\r', '\n'], " ")
    }

    /// The text for the student.
    pub fn feedback(&self) -> String {
        let mut report = self.report.clone().for_student();
        if report.tasks.is_empty() && !report.machine_faults.is_empty() {
            // The reason may quote a run that held a secret.
            report.machine_faults = vec!["Not graded, through a fault of this machine.".into()];
        }
        let late = self.student.is_late.then(|| "It was handed in late.".into());
        report.notes.splice(0..0, late.into_iter().chain(self.notes.clone()));
        if let Some(total) = self.total {
            (report.score, report.max_score) = (total, self.maximum);
        }
        feedback::plain(&feedback::full(&report))
    }
}

/// `points` without the dust that binary fractions leave, or a sign on zero.
fn tidy(points: f64) -> f64 {
    (points * 1e6).round() / 1e6 + 0.0
}
