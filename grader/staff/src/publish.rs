//! What the staff give out: the starter, and the autograder.

pub mod autograder;
pub mod markers;
mod replace;
pub mod starter;

use std::fs;
use std::process::Command;

use anyhow::{Context, Result};
use grader::assignment::Kit;
use grader::build::tool;

/// A file of grader/staff/kit/, with LF line ends and `{{rust}}` filled in.
fn template(kit: &Kit, name: &str) -> Result<Vec<u8>> {
    let text = fs::read_to_string(kit.root.join("grader/staff/kit").join(name));
    let text = text.with_context(|| format!("cannot read the template {name}"))?;
    Ok(text.replace("\r\n", "\n").replace("{{rust}}", &rust_version()?).into())
}

/// This machine's compiler. The same one means the same lints, and so the same marks.
fn rust_version() -> Result<String> {
    let version = String::from_utf8(Command::new(tool("rustc")).arg("--version").output()?.stdout)?;
    let version = version.split_whitespace().nth(1).context("rustc does not give its version")?;
    // A nightly or a beta cannot be installed by its number, but an earlier release can.
    Ok(match version.split_once('-').and_then(|_| version.split('.').nth(1)?.parse::<u32>().ok()) {
        Some(minor) => format!("1.{}", minor - 2),
        None => version.into(),
    })
}
