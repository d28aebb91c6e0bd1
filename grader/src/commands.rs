//! What students type. Each command says whether it succeeded, and [`exit_code`] does the rest.

mod check;
mod own_machine;
mod run;
mod saved_builds;
#[cfg(feature = "zip")]
mod submit;
mod watch;

use std::process::ExitCode;

use anyhow::Result;

pub use check::{check, report_on, verdict};
pub use run::run;
#[cfg(feature = "zip")]
pub use submit::submit;
pub use watch::watch;

use crate::process;

/// Runs a command that says whether it succeeded, and turns that into an exit code.
pub fn exit_code(command: impl FnOnce() -> Result<bool>) -> ExitCode {
    match process::catch_interrupts().and_then(|()| command()) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}
