//! For programs written against a release, which start their own processes. Nothing of
//! ours calls these.

#![deprecated = "`process::run` keeps a program in a group, and ends that"]

use std::process::Command;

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
