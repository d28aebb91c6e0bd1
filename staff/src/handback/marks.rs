//! One student's result, with all that is said beside it.

use grader::feedback;
use grader::marking::{Assessment, Functions, Remark, Report, Subject, Urgency, round_off};

use super::adjustments::Adjustments;
use super::lateness::Lateness;
use super::scope::Scope;
use crate::intake::Student;

/// What bears on a mark besides the checks.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Circumstances {
    /// The student's name in the gradebook, which may be fuller than that in the download.
    pub full_name: Option<String>,
    /// The choices made in taking the work in.
    pub notes: Vec<String>,
    /// When it came.
    pub lateness: Lateness,
    /// What staff have decided.
    pub adjustments: Adjustments,
    /// Why it may not be their last attempt that is graded.
    pub(crate) doubts: Vec<Remark>,
    /// What follows from not knowing when it came.
    pub(crate) on_lateness: Option<Remark>,
    /// What the gradebook says of it, if that is odd.
    pub(crate) on_status: Option<Remark>,
    /// The paths of what there is to read besides answers.md, among their sources.
    pub(crate) documents: Vec<String>,
    /// Whether the answers, if there are any, are more than the starter's form.
    pub(crate) has_answers: bool,
}

/// A student's row.
pub struct Marks<'s> {
    /// Whose it is.
    pub student: &'s Student,
    /// What the checks gave, for the parts that are marked.
    pub report: Report,
    /// After the adjustments. None if a fault of the machine left no mark.
    pub total: Option<f64>,
    /// What they came to, if there are any.
    pub adjustment: Option<f64>,
    /// What the total is out of.
    pub(super) maximum: f64,
    /// The points for the questions, if they count and have been given.
    pub(super) questions: Option<f64>,
    /// Whether the total is not final, since it lacks those points.
    pub(super) awaits_questions: bool,
    /// With the late rule among the adjustments.
    pub(super) circumstances: Circumstances,
    /// What the questions are out of.
    pub(super) question_points: f64,
    /// Whether the total says anything of the work. The 0 of an unusable submission does not.
    pub(super) is_judged: bool,
    /// What the sentences of `report` were made from.
    pub(super) on_the_work: Vec<Remark>,
    /// What its failures name in the place of a line.
    functions: Functions,
    /// All that staff are told of this student.
    pub(crate) for_staff: Vec<Remark>,
}

impl<'s> Marks<'s> {
    /// The marks for the parts of `report` that are in the `scope`.
    pub fn new(
        student: &'s Student,
        report: Report,
        circumstances: Circumstances,
        scope: &Scope<'_>,
    ) -> Self {
        Self::of(student, report.into(), circumstances, scope)
    }

    /// Like [`new`](Self::new), with the remarks as values.
    pub(crate) fn of(
        student: &'s Student,
        assessment: Assessment,
        mut circumstances: Circumstances,
        scope: &Scope<'_>,
    ) -> Self {
        if let Some(penalty) = scope.rubric.course.late
            && circumstances.lateness.is_late()
        {
            circumstances.adjustments.add_late_rule(penalty);
        }
        let adjustments = &circumstances.adjustments;
        let report = scope.apply(assessment);
        let question_points = scope.questions();
        let questions = if question_points > 0.0 { adjustments.questions } else { None };

        let earned = report.score + questions.unwrap_or(0.0);
        let base = if report.is_ungraded() { None } else { Some(earned) };
        let total = adjustments.total().or(base).map(|base| adjustments.apply(base));
        let adjustment = match total {
            Some(total) if !adjustments.is_empty() => Some(round_off(total - earned)),
            _ => None,
        };

        let is_set_by_hand = adjustments.total().is_some();
        let has_nothing_to_run = report.max_score == 0.0 && !student.sent_nothing();
        let is_judged = is_set_by_hand || has_nothing_to_run || !report.tasks.is_empty();
        let lacks_questions = question_points > 0.0 && questions.is_none();
        let mut marks = Self {
            student,
            total,
            adjustment,
            maximum: round_off(report.max_score + question_points),
            questions,
            awaits_questions: lacks_questions && is_judged && !is_set_by_hand,
            question_points,
            is_judged,
            on_the_work: report.remarks().to_vec(),
            functions: report.functions.clone(),
            report: report.into_report(),
            circumstances,
            for_staff: Vec::new(),
        };
        marks.for_staff = marks.standing(scope);
        marks
    }

    /// The total as a part of the maximum, if it is a mark to upload.
    pub fn share(&self) -> Option<f64> {
        if self.is_kept_back() || self.maximum <= 0.0 {
            return None;
        }
        Some(self.total? / self.maximum)
    }

    /// Whether staff must act before there is a mark to upload.
    pub(crate) fn is_kept_back(&self) -> bool {
        self.for_staff.iter().any(|remark| remark.urgency == Urgency::KeepsBack)
    }

    /// When the work came.
    pub(crate) fn lateness(&self) -> Lateness {
        self.circumstances.lateness
    }

    /// All that stood in the way of grading, whoever was at fault, the notes, and what staff changed.
    pub fn remarks(&self) -> String {
        let Report { problems, machine_faults, .. } = &self.report;
        let Circumstances { notes, adjustments, .. } = &self.circumstances;
        let all = [&problems[..], machine_faults, notes, &adjustments.notes()].concat();
        all.join(" ").replace(['\r', '\n'], " ")
    }

    /// The report as the student may see it, with the notes on how their work was taken in.
    pub(super) fn for_student(&self) -> Assessment {
        let notes = self.circumstances.notes.iter();
        let mut remarks: Vec<Remark> =
            notes.map(|it| Remark::note(Subject::Submission, it)).collect();
        if self.report.is_ungraded() {
            // The reason may quote a run that held a secret.
            let fault = "Not graded, through a fault of this machine.";
            remarks.push(Remark::problem(Subject::Machine, fault));
        } else {
            remarks.extend(self.on_the_work.iter().cloned());
        }
        Assessment::new(self.report.clone().for_student(), remarks).naming(self.functions.clone())
    }

    /// What the student is told of how the points of the checks became their total.
    pub(super) fn steps_to_the_total(&self) -> Vec<String> {
        let Circumstances { lateness, adjustments, .. } = &self.circumstances;
        let most = self.question_points;
        let mut steps = Vec::new();
        if let Some(points) = self.questions {
            let remark = &adjustments.remark_on_questions;
            steps.push(format!("Questions: {points}/{most}. {remark}").trim_end().to_owned());
        } else if self.awaits_questions {
            steps.push(format!("The questions, worth {most} points, are not marked yet."));
        }
        steps.extend(lateness.sentence());
        if !adjustments.remark_on_lateness.is_empty() {
            steps.push(adjustments.remark_on_lateness.clone());
        }
        steps.extend(adjustments.note_on_the_late_rule());
        steps.extend(adjustments.notes());
        if self.is_kept_back() && self.is_judged && !self.awaits_questions {
            steps.push(
                "This mark is not final: staff have yet to check when it was handed in.".into(),
            );
        }
        steps
    }

    /// The text for the student, who is told if the `scope` is only some parts.
    pub fn feedback(&self, scope: &Scope<'_>) -> String {
        let mut report = self.for_student();
        let parts = scope.parts().map(|parts| format!("This is for {parts} alone."));
        for sentence in parts.into_iter().chain(self.steps_to_the_total()) {
            report.remark(Remark::note(Subject::Score, sentence));
        }
        if let Some(total) = self.total {
            report.score = total;
            report.max_score = self.maximum;
        }
        format!("Feedback for {}\n\n{}", self.addressee(), feedback::plain(&report.full()))
    }

    /// The student's name if that is known, with the label that staff know them by.
    pub(super) fn addressee(&self) -> String {
        let label = &self.student.label;
        let name = self.circumstances.full_name.as_deref().unwrap_or(self.student.name());
        let addressee =
            if label.contains(name) { label.clone() } else { format!("{name} ({label})") };
        addressee.replace(char::is_control, " ")
    }
}
