//! Where there is no confinement to be had. The grader's own limits still hold.

use std::ffi::OsStr;
use std::path::Path;
use std::process::Command;

use super::Policy;

/// `program` itself. A process in between would hide its signals and its time.
pub(super) fn command(_: &Path, _: &Policy, program: &OsStr) -> anyhow::Result<Command> {
    Ok(Command::new(program))
}

/// Here it is never asked.
pub fn become_the_program_if_asked() {}

/// Here that is not known.
pub fn forbids_programs(_folder: &Path) -> bool {
    false
}
