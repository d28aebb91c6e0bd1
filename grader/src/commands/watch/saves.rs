//! Noticing a save. A few small files are cheap to read, and that works on every file system.

use std::time::Duration;

use anyhow::{Error, Result};

use crate::assignment::Kit;
use crate::files::Files;

pub const BETWEEN_LOOKS: Duration = Duration::from_millis(20);

/// The lab files of a kit, as they change.
pub struct Saves<'k> {
    kit: &'k Kit,
    /// What the last look found.
    seen: Option<Result<Files, String>>,
    is_told: bool,
}

impl<'k> Saves<'k> {
    pub fn of(kit: &'k Kit) -> Self {
        Self { kit, seen: None, is_told: false }
    }

    /// The files, or why they cannot be read, if that is new and the same as at the last
    /// look. While an editor saves, a file may be empty or away for a moment.
    pub fn latest(&mut self) -> Option<Result<Files>> {
        let now = self.kit.lab_files().map_err(|error| format!("{error:#}"));
        if self.seen.as_ref() != Some(&now) {
            self.seen = Some(now);
            self.is_told = false;
            return None;
        }
        if self.is_told {
            return None;
        }
        self.is_told = true;
        Some(now.map_err(Error::msg))
    }
}
