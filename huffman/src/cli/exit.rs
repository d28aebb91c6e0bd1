//! How a run ends: its last message and its exit code.

use std::io::{self, Write};
use std::panic::{self, PanicHookInfo, UnwindSafe};
use std::process::ExitCode;

/// Arguments that cannot work together, which the argument parser could not know.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct WrongUsage(pub String);

/// Runs `job`, and exits with 0 on success, 1 on failure and 2 on wrong usage.
pub fn run(
    program: &'static str,
    job: impl FnOnce() -> anyhow::Result<()> + UnwindSafe,
) -> ExitCode {
    let usual_hook = panic::take_hook();
    panic::set_hook(Box::new(move |info| match unfinished_task(info) {
        Some(message) => complain(program, &message),
        None => usual_hook(info),
    }));

    match panic::catch_unwind(job) {
        Ok(Ok(())) => ExitCode::SUCCESS,
        Ok(Err(error)) if is_closed_pipe(&error) => ExitCode::SUCCESS,
        Ok(Err(error)) => {
            complain(program, &format!("{error:#}"));
            ExitCode::from(if error.is::<WrongUsage>() { 2 } else { 1 })
        }
        Err(_) => ExitCode::FAILURE,
    }
}

/// A kinder message for the `todo!("B1")` of a stub.
fn unfinished_task(info: &PanicHookInfo<'_>) -> Option<String> {
    let payload = info.payload();
    let formatted = payload.downcast_ref::<String>().map(String::as_str);
    let message = formatted.or(payload.downcast_ref::<&str>().copied())?;
    let task = message.strip_prefix("not yet implemented: ")?;
    let place = info.location()?;
    Some(format!("task {task} is not written yet: open {}:{}", place.file(), place.line()))
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let io = error.downcast_ref::<io::Error>();
    io.is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}

fn complain(program: &str, message: &str) {
    // If even this fails, the exit code is all that is left.
    let _ = writeln!(io::stderr(), "{program}: {message}");
}
