//! All that the grader does differently on Linux, macOS and Windows.

#[cfg(target_os = "linux")]
mod linux;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

use std::io;
use std::path::Path;
use std::process::{Child, Command, ExitStatus};
use std::sync::RwLock;
use std::time::Duration;

/// By how much a processor time may fall short of the true one.
pub const CLOCK_STEP: Duration = Duration::from_millis(if cfg!(windows) { 16 } else { 0 });

/// What a process and all that it started are using.
#[derive(Clone, Copy, Debug, Default)]
pub struct Usage {
    /// Processor time so far.
    pub cpu: Duration,
    /// Resident memory, and open files that are in no folder.
    pub bytes: u64,
    /// How many they are.
    pub processes: u64,
}

#[cfg(target_os = "linux")]
pub(crate) use linux::is_asleep;
#[cfg(target_os = "linux")]
pub use linux::usage;
#[cfg(unix)]
pub(super) use unix::{Group, set_on_interrupt};
#[cfg(windows)]
pub(super) use windows::{Group, set_on_interrupt};

/// What the group of `leader` is using, if this system says.
#[cfg(not(target_os = "linux"))]
pub fn usage(_leader: u32) -> Option<Usage> {
    None
}

/// Whether the group of `leader` is known to be waiting of its own accord.
#[cfg(not(target_os = "linux"))]
pub(crate) fn is_asleep(_leader: u32) -> bool {
    false
}

/// Whether the system ended the process, rather than it exiting.
pub fn crashed(status: ExitStatus) -> bool {
    // Unix gives no code after a signal, and Windows a negative one after a fault.
    status.code().is_none_or(|code| cfg!(windows) && code < -1)
}

/// Sets Unix permissions, where there are any.
#[cfg_attr(not(unix), allow(unused_variables))]
pub fn set_mode(path: &Path, mode: u32) -> io::Result<()> {
    #[cfg(unix)]
    std::fs::set_permissions(path, std::os::unix::fs::PermissionsExt::from_mode(mode))?;
    Ok(())
}

/// A process that starts while a file is being written holds that file open for a
/// moment, and Linux refuses to run a file that is open for writing. So any number
/// of processes may start at once, but none while a program is written.
static STARTS: RwLock<()> = RwLock::new(());

/// Starts `command` in a group of its own.
pub(super) fn start(command: &mut Command) -> io::Result<(Child, Group)> {
    let _shared = STARTS.read();
    Group::start(command)
}

/// Runs `job`, which writes a file that may later be run as a program.
pub fn while_nothing_starts<T>(job: impl FnOnce() -> T) -> T {
    let _alone = STARTS.write();
    job()
}
