//! Ctrl-C as a signal, and ending a process with all that it started, by a process group.

use std::io;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use rustix::process::{Pid, Signal, kill_process_group};
use signal_hook::consts::{SIGINT, SIGTERM};

/// From now on, Ctrl-C or `kill` only sets `flag`.
pub fn set_on_interrupt(flag: Arc<AtomicBool>) -> io::Result<()> {
    signal_hook::flag::register(SIGINT, Arc::clone(&flag))?;
    signal_hook::flag::register(SIGTERM, flag)?;
    Ok(())
}

/// A process, and whatever it starts.
pub struct Group {
    leader: Pid,
}

impl Group {
    /// Starts `command` in a group of its own.
    pub fn start(command: &mut Command) -> io::Result<(Child, Self)> {
        let child = command.process_group(0).spawn()?;
        let leader = Pid::from_child(&child);
        Ok((child, Self { leader }))
    }

    /// Ends every process in it. It is no fault if none is left.
    pub fn end(&mut self) {
        let _ = kill_process_group(self.leader, Signal::KILL);
    }
}
