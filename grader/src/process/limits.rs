//! Limits, and noticing when one is passed.

use std::io::{self, ErrorKind::PermissionDenied};
use std::path::Path;
use std::time::Duration;

use serde::Deserialize;
use walkdir::WalkDir;

use super::platform::{self, Usage};

/// How often a running process is measured.
pub(super) const TICK: Duration = Duration::from_millis(50);

/// Even an empty file takes this much room.
const LEAST_FILE_BYTES: u64 = 4096;

/// A process may sleep this many times its limit in all, in spells that are each within it.
const SLEEP_FACTOR: f64 = 5.0;

/// A process that the machine holds up for this many times its limit is given up on.
const HOLD_UP_FACTOR: f64 = 20.0;

/// Where the system does not give processor time, a process is taken to get this share of a core.
const ASSUMED_SHARE: f64 = 1.0 / 3.0;

/// What a process, with all that it starts, may use.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Limits {
    /// Processor time, and also time spent asleep.
    pub seconds: f64,
    /// Memory.
    pub memory_mb: u64,
    /// Standard output and standard error together.
    pub output_kb: u64,
    /// Files in its scratch folder.
    pub disk_mb: u64,
    /// Processes at one time.
    pub processes: u64,
}

/// Which limit was passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "they are the fields of Limits")]
pub enum Excess {
    Time,
    Idleness,
    Memory,
    Output,
    Disk,
    Processes,
}

impl Excess {
    /// What happened, and what to look for, in words for the student.
    pub(crate) fn explain(self, limits: &Limits) -> String {
        let Limits { seconds, memory_mb, output_kb, disk_mb, processes } = limits;
        match self {
            Self::Time => format!(
                "It was still running after {seconds} s of processor time. Look for an endless \
                 loop: does every turn move on?"
            ),
            Self::Idleness => {
                format!("It did nothing for {seconds} s. Is it sleeping, or waiting for input?")
            }
            Self::Memory => format!(
                "It asked for more than {memory_mb} MB of memory. Look for a loop that keeps \
                 adding to something."
            ),
            Self::Output => format!(
                "It printed more than {output_kb} KB. Remove the prints from your loops, or look \
                 for an endless one."
            ),
            Self::Disk => format!("It wrote {disk_mb} MB of files, which is the limit."),
            Self::Processes => format!("It started more than {processes} processes."),
        }
    }
}

/// Compares a running group of processes with its limits.
///
/// It never reads the clock on the wall, which goes on while a machine is paused
/// or busy. Each look stands for one [`TICK`], however late it comes.
pub(super) struct Watchdog<'a> {
    leader: u32,
    limits: &'a Limits,
    scratch: Option<&'a Path>,
    watched: Duration,
    /// The processor time at the last look.
    cpu: Duration,
    /// For how long the group has been seen asleep, since it last used the processor.
    asleep: Duration,
    asleep_in_all: Duration,
    /// For how long it has been neither running nor asleep, but stopped or kept waiting.
    held_up: Duration,
}

impl<'a> Watchdog<'a> {
    pub(super) fn new(leader: u32, limits: &'a Limits, scratch: Option<&'a Path>) -> Self {
        Self {
            leader,
            limits,
            scratch,
            watched: Duration::ZERO,
            cpu: Duration::ZERO,
            asleep: Duration::ZERO,
            asleep_in_all: Duration::ZERO,
            held_up: Duration::ZERO,
        }
    }

    /// The limit that has been passed, if any.
    pub(super) fn look(&mut self) -> Option<Excess> {
        self.watched += TICK;
        let guess = Usage { cpu: self.watched.mul_f64(ASSUMED_SHARE), ..Usage::default() };
        let usage = platform::usage(self.leader).unwrap_or(guess);
        if usage.cpu != self.cpu {
            self.cpu = usage.cpu;
            self.asleep = Duration::ZERO;
            self.held_up = Duration::ZERO;
        } else if platform::is_asleep(self.leader) {
            self.asleep += TICK;
            self.asleep_in_all += TICK;
        } else {
            self.held_up += TICK;
        }

        let is_idle =
            self.is_over(self.asleep) || self.is_over(self.asleep_in_all.div_f64(SLEEP_FACTOR));
        if usage.processes > self.limits.processes {
            Some(Excess::Processes)
        } else if usage.bytes > self.limits.memory_mb << 20 {
            Some(Excess::Memory)
        } else if self.disk_is_full() {
            Some(Excess::Disk)
        } else if self.is_over(usage.cpu) {
            Some(Excess::Time)
        } else if is_idle {
            Some(Excess::Idleness)
        } else {
            None
        }
    }

    /// Whether the machine has not let the group run for so long that waiting is pointless.
    pub(super) fn has_given_up(&self) -> bool {
        self.is_over(self.held_up.div_f64(HOLD_UP_FACTOR))
    }

    fn is_over(&self, time: Duration) -> bool {
        time.as_secs_f64() > self.limits.seconds
    }

    pub(super) fn disk_is_full(&self) -> bool {
        let Some(scratch) = self.scratch else { return false };
        let mut used = 0;
        for entry in WalkDir::new(scratch) {
            match entry.and_then(|entry| entry.metadata()) {
                Ok(about) => used += about.len().max(LEAST_FILE_BYTES),
                // A folder that we may not look into could hold anything.
                Err(error) if error.io_error().map(io::Error::kind) == Some(PermissionDenied) => {
                    return true;
                }
                // It was removed while we looked.
                Err(_) => {}
            }
            if used >= self.limits.disk_mb << 20 {
                return true;
            }
        }
        false
    }
}
