//! What students type. Each command says whether it succeeded, and `exit_code` does the rest.

mod backups;
mod check;
mod download;
mod hint;
mod own_machine;
mod reset;
mod run;
mod saved_builds;
mod submit;
mod update;
mod watch;

use std::path::PathBuf;
use std::process::ExitCode;

use anstream::eprintln;
use anyhow::Result;
use clap::builder::{PathBufValueParser, TypedValueParser};

pub use check::{check, report_on};
pub use reset::reset;
pub use run::run;
pub use submit::submit;
pub use update::update;
pub use watch::watch;

#[doc(hidden)]
pub use {
    check::{assess, verdict},
    download::download_the_rest,
    hint::hint,
    update::update_anyway,
};

use crate::process;

/// How Unix and Windows say that a disk is full. It may come quoted, from the compiler.
const FULL_DISK: [&str; 2] = ["No space left on device", "not enough space on the disk"];

/// Runs a command that says whether it succeeded, and turns that into an exit code.
#[doc(hidden)]
pub fn exit_code(command: impl FnOnce() -> Result<bool>) -> ExitCode {
    match process::catch_interrupts().and_then(|()| command()) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            let message = format!("{error:#}");
            eprintln!("error: {message}");
            if FULL_DISK.iter().any(|words| message.contains(words)) {
                eprintln!("The disk is full: free 300 MB, and try again.");
            }
            ExitCode::FAILURE
        }
    }
}

/// Reads an argument that is a path, and may begin with `~`.
#[doc(hidden)]
pub fn typed_path() -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new().map(|path| round_trip::with_home(&path))
}
