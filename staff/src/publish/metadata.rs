//! What cargo knows of the kit.

use std::path::PathBuf;
use std::{fs, slice};

use anyhow::{Result, ensure};
use grader::assignment::Kit;
use grader::build::cargo_command;
use serde::Deserialize;
use toml::{Table, Value};

/// The part of `cargo metadata` that we need.
#[derive(Deserialize)]
pub struct Metadata {
    pub workspace_root: PathBuf,
    pub target_directory: PathBuf,
    pub packages: Vec<Package>,
}

#[derive(Deserialize)]
pub struct Package {
    pub manifest_path: PathBuf,
    targets: Vec<Target>,
}

#[derive(Deserialize)]
pub struct Target {
    name: String,
    /// Such as `bin` or `example`, as the manifest's tables are called.
    kind: Vec<String>,
    /// The root of the crate.
    pub src_path: PathBuf,
}

impl Metadata {
    pub fn of(kit: &Kit) -> Result<Self> {
        let mut cargo = cargo_command(&kit.root);
        let run = cargo.args(["metadata", "--no-deps", "--format-version=1"]).output()?;
        let error = String::from_utf8_lossy(&run.stderr);
        ensure!(run.status.success(), "cargo cannot read the kit: {}", error.trim_end());
        Ok(serde_json::from_slice(&run.stdout)?)
    }
}

impl Package {
    /// Its library, its program, its build script, and what its manifest names. Cargo also
    /// takes whatever lies in src/bin/ or examples/, which may be an experiment with a solution.
    pub fn intended_targets(&self) -> Result<Vec<&Target>> {
        let manifest: Table = fs::read_to_string(&self.manifest_path)?.parse()?;
        let usual = ["src/lib.rs", "src/main.rs", "build.rs"]
            .map(|it| self.manifest_path.with_file_name(it));
        let is_intended = |it: &&Target| usual.contains(&it.src_path) || it.is_listed_in(&manifest);
        Ok(self.targets.iter().filter(is_intended).collect())
    }
}

impl Target {
    fn is_listed_in(&self, manifest: &Table) -> bool {
        let tables = self.kind.iter().filter_map(|kind| manifest.get(kind));
        // A package has one `[lib]`, but may have several of any other kind.
        let mut entries =
            tables.flat_map(|it| it.as_array().map_or(slice::from_ref(it), Vec::as_slice));
        entries.any(|entry| entry.get("name").and_then(Value::as_str) == Some(&self.name))
    }
}
