//! What the staff give out: the starter, and the autograder.

mod autograder;
pub mod markers;
mod replace;
mod starter;

use std::fs;
use std::process::Command;

use anyhow::{Context, Result};
use grader::assignment::Kit;
use grader::build::tool;

pub use autograder::write_autograder;
pub use starter::write_starter;

/// A file of staff/templates/, with LF line ends and `{{rust}}` filled in.
fn template(kit: &Kit, name: &str) -> Result<Vec<u8>> {
    let text = fs::read_to_string(kit.root.join("staff/templates").join(name));
    let text = text.with_context(|| format!("cannot read the template {name}"))?;
    Ok(text.replace("\r\n", "\n").replace("{{rust}}", &rust_version()?).into())
}

/// This machine's compiler. The same one means the same lints, and so the same marks.
fn rust_version() -> Result<String> {
    let version = String::from_utf8(Command::new(tool("rustc")).arg("--version").output()?.stdout)?;
    let version = version.split_whitespace().nth(1).context("rustc does not give its version")?;
    // A nightly or a beta cannot be installed by its number, but the last stable release can.
    let is_stable = !version.contains('-');
    match version.split('.').nth(1).and_then(|minor| minor.parse::<u32>().ok()) {
        Some(minor) if !is_stable => Ok(format!("1.{}", minor - 2)),
        _ => Ok(version.into()),
    }
}
