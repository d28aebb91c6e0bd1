//! The due date, and the times that downloads show.

use anyhow::{Context, Result, bail};
use chrono::{DateTime, NaiveDateTime, TimeDelta, Timelike, Utc};
use chrono_tz::{TZ_VARIANTS, Tz};
use grader::assignment::{Due, Kit, Selection, line_of};

use crate::delay::Delay;

/// How far the clocks of any zone are from UTC.
const FURTHEST_WEST: TimeDelta = TimeDelta::hours(-12);
const FURTHEST_EAST: TimeDelta = TimeDelta::hours(14);

/// `due` includes the whole of its minute.
const REST_OF_THE_MINUTE: TimeDelta = TimeDelta::seconds(59);

/// How alike two names of a city are, from 0 to 1, if one has only a slip.
const LIKENESS_OF_ONE_CITY: f64 = 0.79;

/// When an attempt was made, as a download gives it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SentAt {
    /// It has no zone, and so is taken to be in the course's.
    Local(NaiveDateTime),
    /// It came with a zone.
    Utc(DateTime<Utc>),
    /// It is in a form that could be misread.
    Unreadable,
}

impl SentAt {
    /// Reads a time such as `2027-02-12 23:59:30`, with any zone after it.
    pub fn read(text: &str) -> Self {
        let text = text.trim().replacen('T', " ", usize::from(text.find('T') == Some(10)));
        if let Ok(time) = NaiveDateTime::parse_from_str(&text, "%F %T%.f") {
            return Self::Local(time);
        }
        let with_offset = text.replace(" UTC", "Z").replace('Z', "+00:00");
        match DateTime::parse_from_str(&with_offset, "%F %T%.f %#z") {
            Ok(time) => Self::Utc(time.to_utc()),
            Err(_) => Self::Unreadable,
        }
    }
}

/// When the work is due, and by which clock, as far as the course says.
#[derive(Clone, Copy, Default)]
pub struct Deadline {
    /// The last minute that is in time.
    pub due: Option<NaiveDateTime>,
    pub zone: Option<Tz>,
    /// Work that is only this late is on time.
    pub grace: TimeDelta,
    /// How many changes the late rule has: none, one, or one for each day.
    pub steps: usize,
}

impl Deadline {
    /// That of the course of `kit`, for the parts without a date of their own. It is an
    /// error if `zone` names none.
    pub fn of(kit: &Kit) -> Result<Self> {
        let course = &kit.rubric.course;
        let mut deadline = Self {
            due: course.due.as_ref().map(minute_of).transpose()?,
            zone: None,
            grace: TimeDelta::minutes(course.grace_minutes().into()),
            steps: course.late_by_day().len(),
        };
        if let Some(name) = &course.zone {
            let line = line_of(name, &kit.rubric_text);
            let zone = zone_called(name.get_ref().as_str().unwrap_or_default());
            deadline.zone = Some(zone.with_context(|| format!("rubric.toml: line {line}"))?);
        }
        Ok(deadline)
    }

    /// The last of those for the tasks with these `ids`. It has no date if one of them has none.
    pub fn of_tasks(kit: &Kit, ids: &[&str]) -> Result<Self> {
        let course = &kit.rubric.course;
        let mut dates = Vec::new();
        for id in ids {
            let own = course.parts_due().find(|(part, _)| Selection::new(Some(part)).includes(id));
            let due = own.map(|(_, due)| due).or(course.due.as_ref());
            dates.push(due.map(minute_of).transpose()?);
        }
        let due = if dates.contains(&None) { None } else { dates.into_iter().flatten().max() };
        Ok(Self { due, ..Self::of(kit)? })
    }

    /// What the course's clocks showed when work was `sent`, if that can be known.
    pub fn local_time(&self, sent: SentAt) -> Option<NaiveDateTime> {
        match sent {
            SentAt::Local(time) => Some(time),
            SentAt::Utc(time) => Some(time.with_timezone(&self.zone?).naive_local()),
            SentAt::Unreadable => None,
        }
    }

    /// How late work is that was `sent` then.
    pub fn delay_of(&self, sent: SentAt) -> Delay {
        let Some(due) = self.due else { return Delay::UNKNOWN };
        let after_due = match (self.local_time(sent), sent) {
            (Some(time), _) => Delay::between(time - due, time - due),
            // With no zone to go by, it may be any.
            (None, SentAt::Utc(time)) => {
                let in_utc = time.naive_utc() - due;
                Delay::between(in_utc + FURTHEST_WEST, in_utc + FURTHEST_EAST)
            }
            (None, _) => Delay::UNKNOWN,
        };
        self.allow_for(after_due)
    }

    /// What counts of a delay that is measured from the time `due` itself.
    pub fn allow_for(&self, after_due: Delay) -> Delay {
        if after_due.has_an_upper_bound() {
            after_due.less(REST_OF_THE_MINUTE + self.grace)
        } else {
            after_due.less(self.grace)
        }
    }

    /// Which step of the late rule `delay` has reached, if that is certain. Without a rule,
    /// all late work is alike.
    pub fn step_of(&self, delay: Delay) -> Option<usize> {
        delay.step(self.steps.max(1))
    }

    /// Whether only `zone` could tell what work that was `sent` then loses.
    pub fn needs_a_zone_for(&self, sent: SentAt) -> bool {
        let is_in_doubt = self.step_of(self.delay_of(sent)).is_none();
        self.due.is_some() && matches!(sent, SentAt::Utc(_)) && is_in_doubt
    }

    /// Such as `Friday 12 February 2027, 23:59 (America/Chicago time)`.
    pub fn in_words(&self) -> Option<String> {
        let due = in_words(self.due?);
        match self.zone {
            Some(zone) => Some(format!("{due} ({} time)", zone.name().replace('_', " "))),
            None => Some(due),
        }
    }
}

/// The start of the minute that `due` names.
pub fn minute_of(due: &Due) -> Result<NaiveDateTime> {
    let time = NaiveDateTime::parse_from_str(&due.to_string(), "%F %T").ok();
    time.and_then(|time| time.with_second(0))
        .with_context(|| format!("rubric.toml: {due} is no time"))
}

/// Such as `Friday 12 February 2027, 23:59`.
pub fn in_words(time: NaiveDateTime) -> String {
    let words = time.format("%A %-d %B %Y, %T").to_string();
    words.strip_suffix(":00").unwrap_or(&words).into()
}

/// The zone of a place. `EST` and `Etc/GMT+5` are refused: the first has no summer time,
/// and the second is west of Greenwich.
fn zone_called(name: &str) -> Result<Tz> {
    let is_a_place = |zone: &&Tz| zone.name().contains('/') && !zone.name().starts_with("Etc/");
    let zones = || TZ_VARIANTS.iter().filter(is_a_place).chain([&Tz::UTC]);
    let wanted = name.trim().replace(' ', "_").to_lowercase();
    if let Some(zone) = zones().find(|zone| zone.name().to_lowercase() == wanted) {
        return Ok(*zone);
    }

    let city = |name: &str| name.rsplit('/').next().unwrap_or(name).to_lowercase();
    let is_near = |zone: &&Tz| {
        strsim::normalized_damerau_levenshtein(&city(zone.name()), &city(&wanted))
            > LIKENESS_OF_ONE_CITY
    };
    match zones().filter(is_a_place).find(is_near) {
        Some(zone) => bail!("`zone` names no time zone; did you mean zone = \"{zone}\"?"),
        None => bail!(
            "`zone` must name a region and the chief city of your time zone, as do \
             \"America/New_York\", \"America/Los_Angeles\", \"Europe/Berlin\" and \"Asia/Shanghai\""
        ),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_late(due: &str, zone: &str, sent: &str) -> Option<bool> {
        let zone = zone_called(zone).ok();
        let deadline = Deadline { due: due.parse().ok(), zone, ..Deadline::default() };
        deadline.step_of(deadline.delay_of(SentAt::read(sent))).map(|step| step > 0)
    }

    #[test]
    fn days_are_counted_from_the_end_of_the_grace() {
        let due = "2027-02-12T23:59:00".parse().ok();
        let deadline = Deadline { due, grace: TimeDelta::minutes(15), ..Deadline::default() };
        for (sent, days) in [
            ("2027-02-13 00:14:59", 0),
            ("2027-02-13 00:15:00", 1),
            ("2027-02-14 00:14:59.9", 1),
            ("2027-02-14 00:15:00", 2),
        ] {
            assert_eq!(deadline.delay_of(SentAt::read(sent)).exact_days(), Some(days), "{sent}");
        }
    }

    #[test]
    fn a_date_is_held_against_the_courses_own_clock() {
        let winter = "2027-02-12T23:59:00";
        let summer = "2027-07-12T23:59:00";
        for (due, zone, sent, expected) in [
            (winter, "", "2027-02-12 23:59:59", Some(false)),
            (winter, "Asia/Tokyo", "2027-02-13 00:00:00", Some(true)),
            (winter, "America/Los_Angeles", "2027-02-13 07:59:59.999 Z", Some(false)),
            (winter, "america/los angeles", "2027-02-13T08:00:00Z", Some(true)),
            (summer, "America/Los_Angeles", "2027-07-13 07:00:00.000 Z", Some(true)),
            (winter, "Europe/Berlin", "2027-02-12 15:00:00.25 -08:00", Some(true)),
            (winter, "UTC", "2027-02-12 23:59:30 UTC", Some(false)),
            (winter, "", "2027-02-13 03:30:00 Z", None),
            (winter, "", "2027-02-12 09:59:00 Z", Some(false)),
            (winter, "", "2027-02-13 12:00:00 Z", Some(true)),
            (winter, "UTC", "yesterday", None),
        ] {
            assert_eq!(is_late(due, zone, sent), expected, "{sent} in {zone}");
        }
    }

    #[test]
    fn a_zone_is_that_of_a_place() {
        for (name, meant) in [
            ("Europe/Lisboa", "Europe/Lisbon"),
            ("Tokyo", "Asia/Tokyo"),
            ("EST", "chief city"),
            ("Etc/GMT+5", "chief city"),
        ] {
            assert!(zone_called(name).unwrap_err().to_string().contains(meant), "{name}");
        }
    }
}
