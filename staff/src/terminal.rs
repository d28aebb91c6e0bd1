//! A program in a terminal of its own, for the tests and the benchmark of `make watch`.

use std::io::{Read, Write};
use std::process::{Child, ExitStatus};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use grader::feedback::plain;
use grader::feedback::terminal::{COLUMNS, ROWS};
pub use pty_process::blocking::Command;
use pty_process::blocking::{Pty, open};

/// Long enough for a first build on a busy machine.
const PATIENCE: Duration = Duration::from_secs(600);

/// A running program. It is ended on drop.
pub struct Terminal {
    program: Child,
    pty: Arc<Pty>,
    printed: Receiver<Vec<u8>>,
    /// What has come, and has not been asked for yet.
    unread: Vec<u8>,
}

impl Terminal {
    /// Starts `command` on a screen of the size that reports are made for.
    pub fn start(command: Command) -> Result<Self> {
        let (pty, programs_end) = open()?;
        pty.resize(pty_process::Size::new(ROWS.try_into()?, COLUMNS.try_into()?))?;
        let program = command.env("TERM", "xterm").spawn(programs_end)?;
        let pty = Arc::new(pty);
        let (sender, printed) = mpsc::channel();
        let reader = Arc::clone(&pty);
        thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(length @ 1..) = (&*reader).read(&mut buffer) {
                if sender.send(buffer[..length].to_vec()).is_err() {
                    return;
                }
            }
        });
        Ok(Self { program, pty, printed, unread: Vec::new() })
    }

    /// Types `keys`.
    pub fn press(&self, keys: &str) -> Result<()> {
        Ok((&*self.pty).write_all(keys.as_bytes())?)
    }

    /// Waits until `text` is printed, and gives all that came up to its end, without colours.
    pub fn wait_for(&mut self, text: &str) -> Result<String> {
        let deadline = Instant::now() + PATIENCE;
        loop {
            let unread = plain(&String::from_utf8_lossy(&self.unread));
            if let Some((before, after)) = unread.split_once(text) {
                self.unread = after.into();
                return Ok(format!("{before}{text}"));
            }
            let more = self.printed.recv_timeout(deadline - Instant::now());
            self.unread.extend(more.with_context(|| format!("{text} never came:\n{unread}"))?);
        }
    }

    /// Forgets all that has been printed so far.
    pub fn pass_over_the_rest(&mut self) {
        self.printed.try_iter().count();
        self.unread.clear();
    }

    /// Waits for the program to end.
    pub fn wait(&mut self) -> Result<ExitStatus> {
        Ok(self.program.wait()?)
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        // It may have ended already.
        let _ = self.program.kill();
        let _ = self.program.wait();
    }
}
