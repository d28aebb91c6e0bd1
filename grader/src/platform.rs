//! All that the grader does differently on Linux, macOS and Windows.

use std::io;
use std::path::Path;
use std::process::{Command, ExitStatus};
use std::sync::Mutex;
use std::time::Duration;

/// By how much a processor time may fall short of the true one.
pub const CLOCK_STEP: Duration = Duration::from_millis(if cfg!(windows) { 16 } else { 0 });

/// What a process and all that it started are using.
#[derive(Clone, Copy, Debug, Default)]
pub struct Usage {
    /// Processor time so far.
    pub cpu: Duration,
    /// Resident memory.
    pub bytes: u64,
    /// How many they are.
    pub processes: u64,
}

/// Makes `command` lead a group, which whatever it starts will join.
pub fn lead_a_group(command: &mut Command) -> &mut Command {
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(command, 0);
    command
}

/// Ends every process in the group of `leader`. It is no fault if none is left.
pub fn kill_group(leader: u32) {
    #[cfg(unix)]
    if let Some(group) = rustix::process::Pid::from_raw(leader.cast_signed()) {
        let _ = rustix::process::kill_process_group(group, rustix::process::Signal::KILL);
    }
    #[cfg(windows)]
    let _ = Command::new("taskkill").args(["/F", "/T", "/PID", &leader.to_string()]).output();
}

/// What the group of `leader` is using, if this system says.
#[cfg(target_os = "linux")]
pub fn usage(leader: u32) -> Option<Usage> {
    let mut usage = Usage::default();
    let tick = Duration::from_secs(1) / rustix::param::clock_ticks_per_second() as u32;
    for entry in std::fs::read_dir("/proc").ok()?.flatten() {
        let Ok(stat) = std::fs::read(entry.path().join("stat")) else { continue };
        let stat = String::from_utf8_lossy(&stat);
        // Numbered as in proc_pid_stat(5), where the name in brackets is field 2.
        let fields: Vec<&str> = stat.rsplit(')').next()?.split_whitespace().collect();
        let field = |n: usize| fields.get(n - 3).and_then(|f| f.parse::<u64>().ok()).unwrap_or(0);
        if field(5) == u64::from(leader) {
            usage.cpu += tick * (14..=17).map(field).sum::<u64>() as u32;
            usage.bytes += field(24) * rustix::param::page_size() as u64;
            usage.processes += 1;
        }
    }
    Some(usage)
}

/// What the group of `leader` is using, if this system says.
#[cfg(not(target_os = "linux"))]
pub fn usage(_leader: u32) -> Option<Usage> {
    None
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

/// Runs `job`, which either writes a file or starts a process, while no other
/// thread does. A process started in the middle of a write holds the file open
/// for a moment, and Linux refuses to run a file that is open for writing.
pub fn in_turn<T>(job: impl FnOnce() -> T) -> T {
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock();
    job()
}
