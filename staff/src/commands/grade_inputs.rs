//! What `make grade` is given, read and held against each other before anything is graded.

use std::path::PathBuf;

use anyhow::Result;
use grader::assignment::Kit;
use grader::assignment::paths::ANSWERS;
use grader::marking::{Remark, Urgency};

use super::grade_settings::GradeSettings;
use crate::dates::Deadline;
use crate::handback::adjust::{Adjustments, Decisions, Worth};
use crate::handback::lateness::Evidence;
use crate::handback::{Addressees, Circumstances, MatchedGradebook, Scope};
use crate::intake::{Answer, Assignment, HandIn, Roster, Student};
use crate::notes::under;
use crate::questions::{self, Question};

/// The download, the gradebook and the adjustments of one run.
pub struct Inputs {
    pub roster: Roster,
    pub gradebook: Option<MatchedGradebook>,
    /// Absent if there is no ADJUST.
    pub decisions: Option<Decisions>,
    /// The handout's questions, if they are worth points.
    pub questions: Vec<Question>,
    deadline: Deadline,
}

impl Inputs {
    /// Those that `settings` name. What is at the canonical `own_paths` is nobody's work.
    pub fn read(
        kit: &Kit,
        scope: &Scope<'_>,
        settings: &GradeSettings,
        own_paths: &[PathBuf],
    ) -> Result<Self> {
        let deadline = Deadline::of_tasks(kit, &scope.ids())?;
        let in_all = kit.rubric.course.questions();
        let questions = if in_all > 0.0 { questions::of(kit)? } else { Vec::new() };
        let mut roster = Roster::read(&settings.submissions, own_paths)?;
        let mut gradebook = None;
        if let Some(path) = &settings.gradebook {
            gradebook = Some(MatchedGradebook::read(path, settings.column.as_deref(), &roster)?);
        }
        let mut decisions = None;
        if let Some(path) = &settings.adjust {
            let worth = Worth { in_all, each: questions.iter().map(|it| it.points).collect() };
            let class = Addressees::new(&mut roster, gradebook.as_mut());
            decisions = Some(Decisions::read(path, class, &worth)?);
        }

        let inputs = Self { roster, gradebook, decisions, questions, deadline };
        for student in &inputs.roster.students {
            let theirs = inputs.adjustments_of(student);
            inputs.evidence().ensure_the_zone_is_known(inputs.author_for(student), &theirs)?;
        }
        Ok(inputs)
    }

    /// Whose work is graded for `student`: their own, or that of a partner.
    pub fn author_for<'s>(&'s self, student: &'s Student) -> &'s Student {
        let Some(label) = self.decided_for(student).and_then(Adjustments::partner) else {
            return student;
        };
        self.roster.students.iter().find(|it| it.label == label).expect("a partner is in the class")
    }

    /// What is graded for `student`.
    pub fn hand_in(&self, student: &Student, assignment: &Assignment<'_>) -> HandIn {
        let author = self.author_for(student);
        author.hand_in_by(&self.adjustments_of(author).own_deadline(self.deadline), assignment)
    }

    /// What bears on the mark of `student` besides the checks.
    pub fn circumstances(&self, student: &Student, hand_in: &HandIn) -> Circumstances {
        let evidence = self.evidence();
        let author = self.author_for(student);
        let adjustments = self.adjustments_of(student);
        let lateness = evidence.lateness(author, hand_in.dated, &adjustments);
        let full_name = |label: &str| self.gradebook.as_ref()?.name_of(label);
        let answers = hand_in.answers.as_ref();
        let not_shown = answers.map(|answers| &answers.name).filter(|name| *name != ANSWERS);
        Circumstances {
            full_name: full_name(&student.label),
            partner: adjustments.partner().map(|label| full_name(label).unwrap_or(label.into())),
            notes: hand_in.notes.clone(),
            lateness,
            on_lateness: evidence.on_not_knowing(author, lateness, hand_in.dated, &adjustments),
            adjustments,
            doubts: hand_in.doubts.clone(),
            on_status: evidence.on_the_status(author),
            documents: not_shown.into_iter().chain(hand_in.documents.keys()).cloned().collect(),
            has_answers: answers.is_some_and(|answers| !answers.looks_blank()),
            written_code: hand_in.written_code,
            answers: Answer::to_each(&self.questions, answers),
            scale: self.gradebook.as_ref().and_then(|it| it.scale_for(&student.label)),
        }
    }

    /// What of them was not used, and how the rest was.
    pub fn remarks(&self) -> Vec<Remark> {
        let mut remarks = Vec::new();
        for name in &self.roster.ignored {
            remarks.push(under("Ignored, as nobody's submission", Urgency::NeedsALook, name));
        }
        remarks.extend(self.decisions.iter().flat_map(|it| &it.remarks).cloned());
        remarks.extend(self.evidence().on_the_source());
        remarks
    }

    fn decided_for(&self, student: &Student) -> Option<&Adjustments> {
        self.decisions.as_ref()?.by_label.get(&student.label)
    }

    fn adjustments_of(&self, student: &Student) -> Adjustments {
        self.decided_for(student).cloned().unwrap_or_default()
    }

    fn evidence(&self) -> Evidence<'_> {
        let Self { deadline, ref roster, ref gradebook, .. } = *self;
        Evidence { deadline, roster, gradebook: gradebook.as_ref() }
    }
}

#[cfg(test)]
mod tests;
