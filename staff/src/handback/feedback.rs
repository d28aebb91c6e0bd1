//! What a student is told of their marks, as text and for their page.

use chrono::TimeDelta;
use grader::feedback;
use grader::marking::{Assessment, Remark, Subject};

use super::marks::{Circumstances, Marks};
use super::scope::Scope;
use crate::spreadsheet::to_hundredths;

impl Marks<'_> {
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

    /// What the student is told beside the lines of their sum.
    pub(super) fn on_the_sum(&self) -> Vec<String> {
        let Circumstances { lateness, adjustments, partner, .. } = &self.circumstances;
        let mut sentences = Vec::new();
        if let Some(name) = partner {
            sentences.push(format!("This is the work that {name} handed in."));
        }
        sentences.extend(lateness.sentence());
        if let Some(time) = adjustments.extension.filter(|time| !time.is_zero()) {
            let days = to_hundredths(time.as_seconds_f64() / TimeDelta::days(1).as_seconds_f64());
            let noun = if days == 1.0 { "day" } else { "days" };
            sentences.push(format!("It had an extension of {days} {noun}."));
        }
        sentences.extend(adjustments.on_the_hand_in.iter().cloned());
        sentences.extend(self.sum.on_percentages());
        if self.awaits_questions {
            let most = self.question_points;
            sentences.push(format!("The questions, worth {most} points, are not marked yet."));
        } else if self.is_kept_back() && self.is_judged {
            sentences.push("This mark is not final: staff have yet to check the hand-in.".into());
        }
        sentences
    }

    /// What the student is told of their answers, once those have all been marked.
    pub(super) fn on_the_questions(&self) -> Vec<String> {
        let Circumstances { adjustments, answers, .. } = &self.circumstances;
        let mut sentences = Vec::new();
        if self.questions.is_none() {
            return sentences;
        }
        for answer in answers {
            let mut words = Vec::new();
            // A sum that was given at once need not be that of these.
            if let Some(points) = adjustments.points_for(answer)
                && adjustments.questions.is_none()
            {
                words.push(format!(
                    "{}/{}.",
                    to_hundredths(points.value),
                    to_hundredths(answer.worth)
                ));
            }
            words.extend(adjustments.remark_on(answer).map(String::from));
            if !words.is_empty() {
                sentences.push(format!("Question {}: {}", answer.question + 1, words.join(" ")));
            }
        }
        sentences.extend(adjustments.on_the_questions.iter().cloned());
        sentences
    }

    /// The sum as lines of text, unless there is nothing to add to the checks.
    fn sum_as_text(&self) -> Vec<String> {
        let mut lines = Vec::new();
        if self.total.is_some() && self.sum.lines().len() > 1 {
            for line in self.sum.lines() {
                lines.push(format!("{:>9}  {}", line.signed(), line.in_words()));
            }
        }
        if let Some((mark, most)) = self.uploaded() {
            lines.push(format!("In the gradebook, this score is {mark}/{most}."));
        }
        lines
    }

    /// The text for the student, who is told if the `scope` is only some parts.
    pub fn feedback(&self, scope: &Scope<'_>) -> String {
        let mut report = self.for_student();
        let parts = scope.parts().map(|parts| format!("This is for {parts} alone."));
        let on_the_score =
            [self.on_the_questions(), self.sum_as_text(), self.on_the_sum()].concat();
        for sentence in parts.into_iter().chain(on_the_score) {
            report.remark(Remark::note(Subject::Score, sentence));
        }
        if let Some(total) = self.total {
            report.score = total;
            report.max_score = self.maximum;
        }
        format!("Feedback for {}\n\n{}", self.addressee(), feedback::plain(&report.full()))
    }
}
