//! Ctrl-C from the console, and ending a process with all that it started, by a job object.

use std::io;
use std::os::windows::io::AsRawHandle;
use std::process::{self, Child, Command};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use win32job::{ExtendedLimitInfo, Job};

/// From now on, Ctrl-C only sets `flag`. This asks the console itself, since the signals of
/// the C runtime can miss a second press, and crash under Wine.
pub fn set_on_interrupt(flag: Arc<AtomicBool>) -> io::Result<()> {
    match ctrlc::set_handler(move || flag.store(true, Ordering::Relaxed)) {
        Ok(()) | Err(ctrlc::Error::MultipleHandlers) => Ok(()),
        Err(error) => Err(io::Error::other(error)),
    }
}

/// A process, and whatever it starts.
pub struct Group {
    /// Windows ends them all when this is closed, as it is even if we are killed.
    job: Option<Job>,
}

impl Group {
    /// Starts `command` in a group of its own.
    pub fn start(command: &mut Command) -> io::Result<(Child, Self)> {
        let job = Job::create_with_limit_info(ExtendedLimitInfo::new().limit_kill_on_job_close())?;
        // Microsoft's linkers share a helper unless this differs, and fail if it ends under them.
        command.env("_MSPDBSRV_ENDPOINT_", format!("lab-{}-{}", process::id(), job.handle()));
        let child = command.spawn()?;
        // This fails for a process that has ended already.
        let _ = job.assign_process(child.as_raw_handle() as isize);
        Ok((child, Self { job: Some(job) }))
    }

    /// Ends every process in it. It is no fault if none is left.
    pub fn end(&mut self) {
        self.job = None;
    }
}
