//! How late some work is, as far as that is known.

use chrono::TimeDelta;

const NO_END: i64 = i64::MAX;

/// The least and the most seconds by which work may have come after its time was up. The
/// two are the same where the download has an exact date.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Delay {
    least: i64,
    most: i64,
}

impl Delay {
    /// It came in time.
    pub const NONE: Self = Self { least: 0, most: 0 };

    /// It is late, and nothing says by how much.
    pub const LATE: Self = Self { least: 1, most: NO_END };

    /// Nothing says.
    pub const UNKNOWN: Self = Self { least: 0, most: NO_END };

    /// A time below 0 is no delay.
    pub fn between(least: TimeDelta, most: TimeDelta) -> Self {
        Self { least: least.num_seconds().max(0), most: most.num_seconds().max(0) }
    }

    /// What is left of it if the work may come later by `time`.
    #[must_use]
    pub fn less(self, time: TimeDelta) -> Self {
        let shortened = |seconds: i64| (seconds - time.num_seconds()).max(0);
        let most = if self.has_an_upper_bound() { shortened(self.most) } else { NO_END };
        Self { least: shortened(self.least), most }
    }

    /// Whether anything says how long it is at most.
    pub fn has_an_upper_bound(self) -> bool {
        self.most != NO_END
    }

    /// How many days had begun for certain. It is 0 for work that may be on time.
    pub fn days(self) -> usize {
        days_begun(self.least)
    }

    /// How many had begun, if that is certain.
    pub fn exact_days(self) -> Option<usize> {
        self.step(usize::MAX)
    }

    /// Which of a rule's so many daily `steps` it has reached, if that is certain. It is 0
    /// for on time.
    pub fn step(self, steps: usize) -> Option<usize> {
        let earliest = self.days().min(steps);
        let latest = days_begun(self.most).min(steps);
        if earliest == latest { Some(earliest) } else { None }
    }
}

fn days_begun(seconds: i64) -> usize {
    seconds.unsigned_abs().div_ceil(TimeDelta::days(1).num_seconds().unsigned_abs()) as usize
}
