//! What the staff give out: the starter with its handout, and the autograder.

mod autograder;
mod editors;
mod handout;
pub mod markers;
mod meant;
mod metadata;
pub mod other_languages;
mod replace;
mod starter;
mod trial;

use std::process::Command;

use anstream::println;
use anyhow::{Context, Result};
use grader::assignment::Kit;
use grader::build::tool;
use grader::files::{self, Files};

use crate::out_folder::OutFolder;
pub use autograder::write_autograder;
pub use starter::write_starter;

/// The files in a `folder` of staff/templates/. Text gets LF line ends, and `{{rust}}` filled in.
fn templates(kit: &Kit, folder: &str) -> Result<Files> {
    let version = rust_version()?;
    let mut templates = files::read(&kit.root.join("staff/templates").join(folder), &[""])?;
    for contents in templates.values_mut() {
        if let Ok(text) = str::from_utf8(contents) {
            *contents = text.replace("\r\n", "\n").replace("{{rust}}", &version).into();
        }
    }
    Ok(templates)
}

/// Writes `files` in `out`. Whatever else has one of their names is moved out of the way.
fn write_in(out: &OutFolder, files: &Files) -> Result<()> {
    let foreign: Vec<&str> =
        files.keys().map(String::as_str).filter(|it| out.is_foreign(it)).collect();
    if !foreign.is_empty() {
        let place = out.join(&out.set_aside(&foreign)?);
        println!("Moved to {}, in case it is yours: {}", place.display(), foreign.join(", "));
    }
    files.iter().try_for_each(|(path, contents)| out.write(path, contents))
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
