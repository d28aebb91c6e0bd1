//! `make autograder`: the kit, packed for Gradescope.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};
use grader::cargo::tool;
use grader::files;
use grader::kit::Kit;

use super::starter::template;

/// All that cargo needs to build the staff's tool.
const WORKSPACE: &[&str] = &[
    ".cargo",
    "Cargo.lock",
    "Cargo.toml",
    "data",
    "decode",
    "encode",
    "grader",
    "huffman",
    "rubric.toml",
    "rustfmt.toml",
    "tests",
    "tools",
];

/// Writes `out`/autograder.zip.
pub fn write(kit: &Kit, out: &Path) -> Result<()> {
    let mut zip = files::inside("kit", files::read(&kit.root, WORKSPACE)?);
    for script in ["setup.sh", "run_autograder"] {
        zip.insert(script.into(), template(kit, script)?);
    }
    // The same compiler means the same lints, and so the same marks as here.
    let version = String::from_utf8(Command::new(tool("rustc")).arg("--version").output()?.stdout)?;
    let version = version.split_whitespace().nth(1).context("rustc does not give its version")?;
    zip.insert(
        "rust-version".into(),
        if version.contains('-') { "stable" } else { version }.into(),
    );
    zip.insert("seed".into(), kit.rubric.seed.clone().into());

    let path = out.join("autograder.zip");
    files::write(&path, files::zip(&zip)?)?;
    println!(
        "Wrote {}. It holds the solutions and the seed: keep it from students.",
        path.display()
    );
    Ok(())
}
