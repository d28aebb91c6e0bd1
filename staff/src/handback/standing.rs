//! What staff are told of one student: what keeps the mark back, what needs a look, and the rest.

use grader::marking::{Remark, Subject, Urgency};

use super::adjustments::{Change, Partner};
use super::marks::{Circumstances, Marks};
use super::scope::Scope;
use crate::intake::Answer;
use crate::notes::{listed, under};

const MACHINE_FAULT: &str = "Not graded, through a fault of this machine. Mend it, and run again";

const UNUSABLE: &str = "Nothing could be graded. Look at what they sent, and mend it or give a \
    total in ADJUST, which may be 0";

const AWAITS_QUESTIONS: &str = "No points for the questions yet, and so no mark to upload. Mark \
    them in questions.html, and give them in ADJUST";

const ANSWERS_CHANGED: &str = "These answers have changed since they were marked. Mark them \
    again in questions.html, and add the saved file to ADJUST";

const SUM_WINS: &str =
    "ADJUST has both `questions` and points for single questions for these. The first was used";

const PARTNER_ABSENT: &str = "ADJUST gives these the work of a partner who is not in this download, \
    but they sent their own. If that should count, delete their `work_of`";

const OWN_WORK_UNUSED: &str =
    "These sent work of their own, which was not graded, since ADJUST gives them their partner's";

const WRONG_WAY_ROUND: &str = "These sent work, but ADJUST gives them that of a partner who wrote \
    none. `work_of` names the one who handed in, so is that row the wrong way round?";

const UNDUE_REFUND: &str = "ADJUST gives back the late penalty to these, but they never lost it. \
    If that row is for an extension, delete it";

const OVERRULED: &str = "ADJUST gives these a total of 0, but their work earns points. If that row \
    is out of date, delete it";

const ANSWERS_ELSEWHERE: &str =
    "Nothing is written in answers.md, but there are documents, which the student's page links to";

const DOCUMENTS: &str = "There are documents too, which the student's page links to";

impl Marks<'_> {
    /// All the remarks for staff, each about this student.
    pub(super) fn standing(&self, scope: &Scope<'_>) -> Vec<Remark> {
        let mut remarks = on_the_work(self);
        remarks.extend(on_the_hand_in(self));
        remarks.extend(on_the_adjustments(self, scope));
        remarks.extend(on_the_partner(self));
        remarks.extend(on_the_questions(self));
        remarks.into_iter().map(|remark| remark.about(&self.student.label)).collect()
    }
}

/// What stood in the way of grading, and the choices that were made.
fn on_the_work(marks: &Marks<'_>) -> Vec<Remark> {
    // Staff have given the mark of someone who sent nothing, and need no reminder of that.
    if !marks.has_work {
        return Vec::new();
    }
    let problems = marks.on_the_work.iter().filter(|remark| remark.urgency != Urgency::Informs);
    let mut remarks: Vec<Remark> = problems.cloned().collect();
    if !marks.is_judged {
        let heading = if marks.report.is_ungraded() { MACHINE_FAULT } else { UNUSABLE };
        let causes: Vec<String> = remarks.into_iter().map(|remark| remark.text).collect();
        remarks = vec![under(heading, Urgency::KeepsBack, causes.join(" "))];
    }
    let notes = marks.circumstances.notes.iter();
    remarks.extend(notes.map(|note| Remark::problem(Subject::Submission, note)));
    if remarks.is_empty() && marks.report.score == 0.0 && marks.report.max_score > 0.0 {
        remarks.push(Remark::problem(Subject::Score, "No check passed."));
    }
    remarks
}

/// Which attempt it is, when it came, and what came with it.
pub fn on_the_hand_in(marks: &Marks<'_>) -> Vec<Remark> {
    let Circumstances {
        doubts, on_lateness, on_status, documents, has_answers, adjustments, ..
    } = &marks.circumstances;
    let mut remarks = Vec::new();
    // A total by hand does not depend on the attempt, and the late rule can take nothing from 0.
    if adjustments.total().is_none() {
        remarks.extend(doubts.iter().cloned());
    }
    if marks.total.is_some_and(|total| total > 0.0) {
        remarks.extend(on_lateness.clone());
    }
    remarks.extend(on_status.clone());
    if let Some(paths) = listed(documents) {
        remarks.push(if marks.question_points > 0.0 && !has_answers {
            under(ANSWERS_ELSEWHERE, Urgency::NeedsALook, paths)
        } else {
            under(DOCUMENTS, Urgency::Informs, paths)
        });
    }
    remarks
}

fn on_the_adjustments(marks: &Marks<'_>, scope: &Scope<'_>) -> Vec<Remark> {
    let adjustments = &marks.circumstances.adjustments;
    let mut remarks = Vec::new();
    if marks.awaits_questions {
        remarks.push(under(AWAITS_QUESTIONS, Urgency::KeepsBack, ""));
    }
    if gives_back_what_was_not_taken(marks, scope) {
        remarks.push(under(UNDUE_REFUND, Urgency::NeedsALook, ""));
    }
    if adjustments.total() == Some(0.0) && marks.report.score > 0.0 {
        remarks.push(under(OVERRULED, Urgency::NeedsALook, ""));
    }
    if marks.lateness().is_late() {
        remarks.push(under("Late", Urgency::Informs, ""));
    }
    for note in adjustments.notes() {
        remarks.push(under("Changed by ADJUST", Urgency::Informs, note));
    }
    remarks
}

fn gives_back_what_was_not_taken(marks: &Marks<'_>, scope: &Scope<'_>) -> bool {
    let penalties = scope.rubric.course.late_by_day();
    let refunds: Vec<Change> =
        penalties.into_iter().map(|it| Change::of_penalty(1.0, it)).collect();
    let rows = &marks.circumstances.adjustments.rows;
    marks.sum.lateness().is_none() && rows.iter().any(|row| refunds.contains(&row.change))
}

fn on_the_partner(marks: &Marks<'_>) -> Option<Remark> {
    let Circumstances { adjustments, written_code, .. } = &marks.circumstances;
    let sent_their_own = !marks.student.sent_nothing();
    match adjustments.work_of.as_ref()? {
        Partner::Absent(name) if sent_their_own => {
            Some(under(PARTNER_ABSENT, Urgency::KeepsBack, name))
        }
        Partner::Absent(_) => None,
        Partner::Present(label) if !sent_their_own => {
            Some(under("Given the work of a partner", Urgency::Informs, label))
        }
        Partner::Present(label) if written_code.is_none() => {
            Some(under(WRONG_WAY_ROUND, Urgency::KeepsBack, label))
        }
        Partner::Present(label) => Some(under(OWN_WORK_UNUSED, Urgency::NeedsALook, label)),
    }
}

fn on_the_questions(marks: &Marks<'_>) -> Option<Remark> {
    let Circumstances { adjustments, answers, .. } = &marks.circumstances;
    let has_single_points = !adjustments.points.is_empty();
    if marks.question_points == 0.0 {
        let heading = "The points for the questions were not used, since TASK leaves those out";
        let has_points = adjustments.questions.is_some() || has_single_points;
        return has_points.then(|| under(heading, Urgency::Informs, ""));
    }
    if adjustments.total().is_some() {
        return None;
    }
    if adjustments.questions.is_some() {
        return has_single_points.then(|| under(SUM_WINS, Urgency::NeedsALook, ""));
    }
    let has_changed = |answer: &&Answer| {
        adjustments.points_for(answer).is_some_and(|it| it.is_outdated_by(answer))
    };
    let changed = answers.iter().filter(has_changed);
    let numbers = listed(changed.map(|answer| format!("question {}", answer.question + 1)))?;
    Some(under(ANSWERS_CHANGED, Urgency::KeepsBack, numbers))
}
