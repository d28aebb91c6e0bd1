//! One student's result, with all that is said beside it.

use grader::feedback;
use grader::marking::{Report, round_off};

use super::adjust::{self, Adjustment};
use crate::intake::Student;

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
        notes.extend(adjustments.iter().map(Adjustment::note));
        let earned = if report.is_ungraded() { None } else { Some(report.score) };
        let set_by_hand = adjust::total_set_by(adjustments);
        let total = set_by_hand.or(earned).map(|base| adjust::apply(adjustments, base));
        let adjustment = match total {
            Some(total) if !adjustments.is_empty() => Some(round_off(total - report.score)),
            _ => None,
        };
        let is_judged = set_by_hand.is_some() || !report.tasks.is_empty();
        let maximum = if report.max_score > 0.0 { report.max_score } else { maximum };
        Self { student, report, notes, total, adjustment, is_judged, maximum }
    }

    /// The total as a part of the maximum. The 0 of an unusable submission is no mark to upload.
    pub fn share(&self) -> Option<f64> {
        if !self.is_judged || self.maximum <= 0.0 {
            return None;
        }
        Some(self.total? / self.maximum)
    }

    /// All that stood in the way of grading, whoever was at fault, and the notes.
    pub fn remarks(&self) -> String {
        let Report { problems, machine_faults, .. } = &self.report;
        [&problems[..], machine_faults, &self.notes].concat().join(" ").replace(['\r', '\n'], " ")
    }

    /// The text for the student.
    pub fn feedback(&self) -> String {
        let mut report = self.report.clone().for_student();
        if report.is_ungraded() {
            // The reason may quote a run that held a secret.
            report.machine_faults = vec!["Not graded, through a fault of this machine.".into()];
        }
        let mut notes = Vec::new();
        if self.student.is_late() {
            notes.push("It was handed in late.".into());
        }
        notes.extend(self.notes.clone());
        notes.append(&mut report.notes);
        report.notes = notes;
        if let Some(total) = self.total {
            report.score = total;
            report.max_score = self.maximum;
        }
        format!(
            "Feedback for {}\n\n{}",
            self.addressee(),
            feedback::plain(&feedback::full(&report))
        )
    }

    /// The student's name if the download has one, with the label that staff know them by.
    fn addressee(&self) -> String {
        let label = &self.student.label;
        let name = self.student.name();
        let addressee =
            if label.contains(name) { label.clone() } else { format!("{name} ({label})") };
        addressee.replace(char::is_control, " ")
    }
}
