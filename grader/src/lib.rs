//! The tool behind `make check`: it builds the checks, runs each under limits,
//! and explains the result. Students have no need to read it.

pub mod cargo;
pub mod check;
pub mod diagnostic;
pub mod evidence;
pub mod failure;
pub mod files;
pub mod idiom;
pub mod kit;
pub mod originals;
mod own_machine;
pub mod platform;
pub mod process;
pub mod progress;
pub mod render;
pub mod report;
pub mod rubric;
pub mod run;
pub mod score;
pub mod source;
pub mod style;
#[cfg(feature = "zip")]
pub mod submit;
pub mod watch;

use std::process::ExitCode;

/// Runs a command that says whether it succeeded, and turns that into an exit code.
pub fn main(command: impl FnOnce() -> anyhow::Result<bool>) -> ExitCode {
    match process::catch_interrupts().and_then(|()| command()) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}
