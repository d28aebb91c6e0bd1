//! One student's result, with all that is said beside it.

use grader::marking::{Assessment, Functions, Remark, Report, Urgency, round_off};

use super::adjustments::{Adjustments, Change};
use super::gradebook::Scale;
use super::lateness::Lateness;
use super::scope::Scope;
use super::sum::{Step, Sum};
use crate::intake::{Answer, Student};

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
    /// Their answer to each question. It is empty if those do not count.
    pub(crate) answers: Vec<Answer>,
    /// A digest of the files of code that they have written in, if there are any.
    pub(crate) written_code: Option<u128>,
    /// The name of the partner who handed in for them.
    pub(crate) partner: Option<String>,
    /// What their mark is scaled to in the upload, if they have a cell there.
    pub(crate) scale: Option<Scale>,
}

impl Circumstances {
    /// What the rule for late work takes for certain, if anything.
    fn late_change(&self, scope: &Scope<'_>) -> Option<Change> {
        let by_day = scope.rubric.course.late_by_day();
        let day = self.lateness.delay().days().min(by_day.len());
        Some(Change::of_penalty(-1.0, by_day[day.checked_sub(1)?]))
    }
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
    /// How the total came about.
    pub(super) sum: Sum,
    /// What the total is out of.
    pub(super) maximum: f64,
    /// Whether they, or a partner for them, handed anything in.
    pub(super) has_work: bool,
    /// The points for the questions, if they count and have been given.
    pub(super) questions: Option<f64>,
    /// Whether the total is not final, since it lacks those points.
    pub(super) awaits_questions: bool,
    /// All else that bears on the mark.
    pub(super) circumstances: Circumstances,
    /// What the questions are out of.
    pub(super) question_points: f64,
    /// Whether the total says anything of the work. The 0 of an unusable submission does not.
    pub(super) is_judged: bool,
    /// What the sentences of `report` were made from.
    pub(super) on_the_work: Vec<Remark>,
    /// What its failures name in the place of a line.
    pub(super) functions: Functions,
    /// All that staff are told of this student.
    pub(crate) for_staff: Vec<Remark>,
}

impl<'s> Marks<'s> {
    /// The same as `of`, for programs written against a release.
    #[deprecated = "`commands::grade` makes the marks itself"]
    pub fn new(
        student: &'s Student,
        report: Report,
        circumstances: Circumstances,
        scope: &Scope<'_>,
    ) -> Self {
        Self::of(student, report.into(), circumstances, scope)
    }

    /// The marks for the parts of `assessment` that are in the `scope`.
    pub(crate) fn of(
        student: &'s Student,
        assessment: Assessment,
        circumstances: Circumstances,
        scope: &Scope<'_>,
    ) -> Self {
        let adjustments = &circumstances.adjustments;
        let report = scope.apply(assessment);
        let question_points = scope.questions();
        let questions = if question_points > 0.0 {
            adjustments.points_for_all(&circumstances.answers)
        } else {
            None
        };

        let mut sum = Sum::of_checks(report.score, report.max_score, scope.maximum_of_checks());
        if let Some(points) = questions {
            sum.add(Step::Questions(question_points), points);
        }
        let earned = sum.total();
        let late_change = circumstances.late_change(scope);
        sum.adjust(late_change, &adjustments.rows);

        let is_set_by_hand = adjustments.total().is_some();
        let total = if report.is_ungraded() && !is_set_by_hand { None } else { Some(sum.total()) };
        let is_adjusted = late_change.is_some() || !adjustments.rows.is_empty();
        let adjustment = match total {
            Some(total) if is_adjusted => Some(round_off(total - earned)),
            _ => None,
        };

        let has_work = !student.sent_nothing() || circumstances.partner.is_some();
        let has_nothing_to_run = report.max_score == 0.0 && has_work;
        let is_judged = is_set_by_hand || has_nothing_to_run || !report.tasks.is_empty();
        let lacks_questions = question_points > 0.0 && questions.is_none();
        let mut marks = Self {
            student,
            total,
            adjustment,
            sum,
            maximum: scope.maximum(),
            has_work,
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

    /// The mark in upload.csv and what that is out of, if they have one there.
    pub(super) fn uploaded(&self) -> Option<(f64, f64)> {
        let scale = self.circumstances.scale?;
        Some((scale.mark_for(self.share()?), scale.maximum))
    }

    /// Whether staff must act before there is a mark to upload.
    pub(crate) fn is_kept_back(&self) -> bool {
        self.for_staff.iter().any(|remark| remark.urgency == Urgency::KeepsBack)
    }

    /// A digest of the files of code that they have written in, if there are any.
    pub(crate) fn written_code(&self) -> Option<u128> {
        self.circumstances.written_code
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

    /// The student's name, or if that is not known, their label.
    pub(super) fn name(&self) -> &str {
        let name = self.circumstances.full_name.as_deref().unwrap_or(self.student.name());
        if name.is_empty() { &self.student.label } else { name }
    }

    /// The student's name if that is known, with the label that staff know them by.
    pub(super) fn addressee(&self) -> String {
        let label = &self.student.label;
        let name = self.name();
        let addressee =
            if label.contains(name) { label.clone() } else { format!("{name} ({label})") };
        addressee.replace(char::is_control, " ")
    }
}
