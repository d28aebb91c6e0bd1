//! Where there is no confinement to be had. The grader's own limits still hold.

use std::io;
use std::process::Command;

use super::{Active, Policy};

pub(super) fn is_root() -> bool {
    false
}

pub(super) fn confine(_: &Policy) -> anyhow::Result<Active> {
    Ok(Active::default())
}

/// Runs `command`, and gives its exit code.
pub(super) fn exec(command: &mut Command) -> io::Result<i32> {
    Ok(command.status()?.code().unwrap_or(1))
}
