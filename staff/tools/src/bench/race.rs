//! Timing whole processes against each other.

use std::ffi::OsString;
use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Result, ensure};

/// One command line, and the file that it writes.
pub struct Runner {
    /// The program.
    pub program: OsString,
    /// Its arguments, between spaces.
    pub arguments: String,
    /// Removed before each run. Unless an argument names it, it is standard output.
    pub output: &'static str,
}

impl Runner {
    /// It as a command in `folder`.
    pub fn command(&self, folder: &Path) -> Command {
        let mut command = Command::new(&self.program);
        command.args(self.arguments.split_whitespace()).current_dir(folder);
        command
    }

    /// Whether the program exists on this machine.
    pub fn is_installed(&self) -> bool {
        Command::new(&self.program).arg("--version").output().is_ok()
    }

    /// Runs it once, and gives the milliseconds that took.
    pub fn time(&self, folder: &Path) -> Result<f64> {
        let output = folder.join(self.output);
        if output.exists() {
            fs::remove_file(&output)?;
        }
        let mut command = self.command(folder);
        if !self.arguments.contains(self.output) {
            command.stdout(File::create(output)?);
        }
        let start = Instant::now();
        ensure!(command.stderr(Stdio::null()).status()?.success(), "{command:?} failed");
        Ok(start.elapsed().as_secs_f64() * 1000.0)
    }
}

/// The median milliseconds of two programs.
pub struct Times {
    /// Ours.
    pub ours: f64,
    /// The one that ours is measured against.
    pub peer: f64,
}

/// Times two programs in `folder`. They take turns, after a round to warm up,
/// so that whatever else the machine does falls on both alike.
pub fn race(folder: &Path, ours: &Runner, peer: &Runner, rounds: usize) -> Result<Times> {
    ours.time(folder)?;
    peer.time(folder)?;

    let mut our_times = Vec::new();
    let mut peer_times = Vec::new();
    for _ in 0..rounds {
        our_times.push(ours.time(folder)?);
        peer_times.push(peer.time(folder)?);
    }
    Ok(Times { ours: median(our_times), peer: median(peer_times) })
}

/// The middle one of some times.
pub fn median(mut times: Vec<f64>) -> f64 {
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}
