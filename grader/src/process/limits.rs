//! Limits, and noticing when one is passed.

use std::io::{self, ErrorKind::PermissionDenied};
use std::path::Path;
use std::time::{Duration, Instant};

use serde::Deserialize;
use walkdir::WalkDir;

use crate::platform;

/// However busy the machine, nothing runs longer than this many times its limit.
const WALL_FACTOR: f64 = 20.0;

/// What a process, with all that it starts, may use.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Limits {
    /// Processor time, and also time spent using none.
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

/// Compares a running group of processes with its limits.
pub(super) struct Watchdog<'a> {
    leader: u32,
    limits: &'a Limits,
    scratch: Option<&'a Path>,
    started: Instant,
    /// Its processor time, and when that last changed.
    progress: (Duration, Instant),
}

impl<'a> Watchdog<'a> {
    pub(super) fn new(leader: u32, limits: &'a Limits, scratch: Option<&'a Path>) -> Self {
        let started = Instant::now();
        Self { leader, limits, scratch, started, progress: (Duration::ZERO, started) }
    }

    /// The limit that has been passed, if any.
    pub(super) fn look(&mut self) -> Option<Excess> {
        // Where the system does not say, a generous clock stands in.
        let guess = platform::Usage { cpu: self.started.elapsed() / 3, ..Default::default() };
        let usage = platform::usage(self.leader).unwrap_or(guess);
        if usage.cpu != self.progress.0 {
            self.progress = (usage.cpu, Instant::now());
        }
        let is_over = |time: Duration| time.as_secs_f64() > self.limits.seconds;
        let findings = [
            (Excess::Processes, usage.processes > self.limits.processes),
            (Excess::Memory, usage.bytes > self.limits.memory_mb << 20),
            (Excess::Disk, self.disk_is_full()),
            (Excess::Time, is_over(usage.cpu.max(self.started.elapsed().div_f64(WALL_FACTOR)))),
            (Excess::Idleness, is_over(self.progress.1.elapsed())),
        ];
        findings.into_iter().find_map(|(excess, found)| found.then_some(excess))
    }

    pub(super) fn disk_is_full(&self) -> bool {
        let mut used = 0;
        self.scratch.into_iter().flat_map(WalkDir::new).any(|entry| {
            match entry.and_then(|entry| entry.metadata()) {
                // Even an empty file takes room.
                Ok(about) => used += about.len().max(4096),
                // A folder that we may not look into could hold anything.
                Err(error) => {
                    return error.io_error().map(io::Error::kind) == Some(PermissionDenied);
                }
            }
            used >= self.limits.disk_mb << 20
        })
    }
}
