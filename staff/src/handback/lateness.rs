//! How late each student was. The first of these that tells decides: `days_late` in ADJUST,
//! what the learning system says, and the date in the download. An `extension` is taken off.

use anyhow::{Result, bail};
use chrono::NaiveDateTime;
use grader::marking::{Remark, Urgency};

use super::adjustments::Adjustments;
use super::matching::MatchedGradebook;
use crate::dates::{self, Deadline, SentAt};
use crate::delay::Delay;
use crate::intake::{Roster, Student};
use crate::notes::under;

const NOTHING_SAYS: &str = "Nothing says whether these were late. Give `days_late` in ADJUST, \
    with 0 for on time; or for Moodle a new worksheet as GRADEBOOK; or take `late` out of \
    rubric.toml, and put any penalties in ADJUST";

const NO_DUE_DATE: &str =
    "The late rule cannot be applied to these. The download has dates, so set `due` in rubric.toml";

const UNREADABLE: &str = "The dates of these cannot be read, so whether they were late is not \
    known. Download again with the system set to English, or give `days_late` in ADJUST";

const ELSEWHERE: &str = "These have a total in ADJUST, but their work may be in another download, \
    and may have been late. Give `days_late` in ADJUST, with 0 for on time";

const TAKEN_AS_ON_TIME: &str = "These have a total in ADJUST and are not in this download, so they \
    count as on time. If they handed in late by another way, give `days_late` too";

const NOT_HOW_LATE: &str = "These were late, but the download does not say by enough to tell \
    what they lose. Give `days_late` in ADJUST, with 0 for on time";

const EXTENSION_IS_ENOUGH: &str = "These were late, and their extension counts as enough, since \
    the download does not say by how much. If they were later than that, give `days_late` too";

const NO_ZONE: &str = "Whether these were late depends on `zone`, which rubric.toml does not set";

const NOT_SUBMITTED: &str =
    "The gradebook does not call this work submitted, but it was graded like the rest";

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
    /// How late it is after any grace and extension, and when it was sent if that is known.
    By(Delay, Option<NaiveDateTime>),
}

/// All that may tell, for one class.
pub struct Evidence<'a> {
    pub deadline: Deadline,
    pub roster: &'a Roster,
    pub gradebook: Option<&'a MatchedGradebook>,
}

impl Lateness {
    /// Whether it is known to be late.
    pub fn is_late(self) -> bool {
        self.delay().days() > 0
    }

    pub(crate) fn delay(self) -> Delay {
        match self {
            Self::Unknown => Delay::UNKNOWN,
            Self::OnTime => Delay::NONE,
            Self::CalledLate | Self::DatedLate(_) => Delay::LATE,
            Self::By(delay, _) => delay,
        }
    }

    /// What the student is told, if they were late.
    pub(super) fn sentence(self) -> Option<String> {
        if !self.is_late() {
            return None;
        }
        let how = match self.delay().exact_days() {
            Some(1) => "1 day late".into(),
            Some(days) => format!("{days} days late"),
            None => "late".into(),
        };
        match self {
            Self::DatedLate(time) | Self::By(_, Some(time)) => {
                Some(format!("It was handed in {how}, on {}.", dates::in_words(time)))
            }
            _ => Some(format!("It was handed in {how}.")),
        }
    }
}

impl Evidence<'_> {
    /// That of the work of `student`, whose graded attempt is `dated` so, with these `adjustments`.
    pub fn lateness(
        &self,
        student: &Student,
        dated: Option<SentAt>,
        adjustments: &Adjustments,
    ) -> Lateness {
        let extension = adjustments.extension.unwrap_or_default();
        if let Some(time) = adjustments.days_late {
            return Lateness::By(Delay::between(time, time).less(extension), None);
        }
        let delay = self.in_the_download(student, dated);
        // For work that is not here, another download may well say how late it was.
        let has_lengths = self.roster.system.is_some_and(|system| !system.marks_lateness());
        let may_be_told_elsewhere = student.sent_nothing() && has_lengths;
        if !extension.is_zero() && !delay.has_an_upper_bound() && !may_be_told_elsewhere {
            return Lateness::OnTime;
        }
        Lateness::By(delay.less(extension), dated.and_then(|it| self.deadline.local_time(it)))
    }

    fn in_the_download(&self, student: &Student, dated: Option<SentAt>) -> Delay {
        if let Some(delay) = self.by_the_system(student) {
            return self.deadline.allow_for(delay);
        }
        if student.sent_nothing() && !self.may_be_in_another_download(student) {
            return Delay::NONE;
        }
        dated.map_or(Delay::UNKNOWN, |sent| self.deadline.delay_of(sent))
    }

    /// How late the learning system calls the work of `student`, if it says.
    fn by_the_system(&self, student: &Student) -> Option<Delay> {
        let by_name = self.roster.system.is_some_and(|system| system.marks_lateness());
        if by_name && !student.id().is_empty() && !student.sent_nothing() {
            return Some(if student.is_late() { Delay::LATE } else { Delay::NONE });
        }
        self.gradebook?.delay_of(&student.label)
    }

    fn has_late_rule(&self) -> bool {
        self.deadline.steps > 0
    }

    /// Someone who is not in this download may yet have handed in, if their cell is not
    /// blank, if it lacks half of the class or more, or if it is no system's.
    fn may_be_in_another_download(&self, student: &Student) -> bool {
        let Some(gradebook) = self.gradebook else { return false };
        let senders = self.roster.students.iter().filter(|it| !it.sent_nothing());
        let present: usize = senders.map(|it| gradebook.people_of(&it.label).count()).sum();
        gradebook.has_an_entry_for(&student.label)
            || 2 * present <= gradebook.matches.len()
            || self.roster.system.is_none()
    }

    /// Fails if the mark of `student` depends on the course's zone, and none is set.
    pub fn ensure_the_zone_is_known(&self, student: &Student, theirs: &Adjustments) -> Result<()> {
        let deadline = theirs.own_deadline(self.deadline);
        if self.has_late_rule() && student.sender.dates().any(|it| deadline.needs_a_zone_for(it)) {
            bail!(
                "whether {} was late depends on your time zone, since the download's dates have \
                 one and `due` has none. Under [course] in rubric.toml, write one such as \
                 zone = \"America/Chicago\", or zone = \"UTC\" if `due` is in that",
                student.label
            );
        }
        Ok(())
    }

    /// What follows if nothing tells for certain what `student` loses by their `lateness`.
    pub fn on_not_knowing(
        &self,
        student: &Student,
        lateness: Lateness,
        dated: Option<SentAt>,
        adjustments: &Adjustments,
    ) -> Option<Remark> {
        let by_the_system = self.by_the_system(student);
        if lateness == Lateness::OnTime && by_the_system == Some(Delay::LATE) {
            return Some(under(EXTENSION_IS_ENOUGH, Urgency::NeedsALook, ""));
        }
        if self.deadline.step_of(lateness.delay()).is_some() {
            let is_told = by_the_system.is_some() || adjustments.days_late.is_some();
            let is_assumed = self.has_late_rule() && student.sent_nothing() && !is_told;
            return is_assumed.then(|| under(TAKEN_AS_ON_TIME, Urgency::NeedsALook, ""));
        }
        if !self.has_late_rule() {
            let needs_a_zone = dated.is_some_and(|sent| self.deadline.needs_a_zone_for(sent));
            return if needs_a_zone { Some(under(NO_ZONE, Urgency::NeedsALook, "")) } else { None };
        }
        let heading = if student.sent_nothing() {
            ELSEWHERE
        } else if by_the_system.is_some() {
            NOT_HOW_LATE
        } else if dated.is_some() && self.deadline.due.is_none() {
            NO_DUE_DATE
        } else if dated == Some(SentAt::Unreadable) {
            UNREADABLE
        } else {
            NOTHING_SAYS
        };
        Some(under(heading, Urgency::KeepsBack, ""))
    }

    /// That the work of `student` is a draft, or the like, if it is.
    pub fn on_the_status(&self, student: &Student) -> Option<Remark> {
        if student.sent_nothing() {
            return None;
        }
        let status = self.gradebook?.odd_status(&student.label)?;
        Some(under(NOT_SUBMITTED, Urgency::NeedsALook, format!("Its status is \"{status}\".")))
    }

    /// What the late rule goes by, if there is one.
    pub fn on_the_source(&self) -> Option<Remark> {
        if !self.has_late_rule() {
            return None;
        }
        let system = self.roster.system?.name();
        let students = || self.roster.students.iter();
        let mut dates = students().flat_map(|student| student.sender.dates());
        let text = if students().any(|student| self.by_the_system(student).is_some()) {
            format!(
                "The late rule goes by whom {system} calls late, and not by `due`. If {system} \
                 takes a late penalty of its own for this lab, they are penalised twice"
            )
        } else if dates.any(|date| matches!(date, SentAt::Local(_))) {
            format!(
                "The late rule goes by {}. Dates from {system} that have no zone are taken to be \
                 in that of `due`",
                self.deadline.in_words()?
            )
        } else {
            format!("The late rule goes by {}", self.deadline.in_words()?)
        };
        Some(under(&text, Urgency::Informs, ""))
    }
}
