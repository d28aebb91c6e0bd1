//! Running make and compilers in a student's folder.

use std::fs;
use std::path::Path;

use anyhow::{Result, bail, ensure};
use grader::files::Files;
use grader::marking::excerpt;
use grader::process::{self, Run};

use crate::intake::file_names::split;
use crate::score::confine::{Stage, could_not_move};
use crate::score::sandbox::Sandbox;

/// The files that the programs pass between them. A student's own are ignored.
const DATA: [&str; 4] = ["book.txt", "code.txt", "encoded.txt", "decoded.txt"];

/// A scratch folder in which programs are built.
pub struct BuildFolder<'a> {
    /// What confines the tools.
    pub sandbox: &'a Sandbox<'a>,
    /// The folder.
    pub top: &'a Path,
}

impl BuildFolder<'_> {
    /// Runs make in `folder`, with one more `argument`.
    pub fn make(&self, folder: &str, argument: &str) -> Result<Run> {
        self.run("make", &["--keep-going".into(), argument.into()], folder)
    }

    /// Runs a tool in `folder`.
    pub fn run(&self, program: &str, arguments: &[String], folder: &str) -> Result<Run> {
        let Sandbox { confinement, kit, .. } = self.sandbox;
        let limits = &kit.rubric.limits.build;
        let mut command = confinement.command(Stage::Build, program, self.top, &[], limits)?;
        command.args(arguments).current_dir(self.top.join(folder));
        process::run(command, &[], limits, Some(self.top))
    }

    /// What the folder holds now, as far as it fits the limit. A link counts only within it.
    pub fn files(&self) -> Result<Files> {
        let top = self.top.canonicalize()?;
        let mut room = self.sandbox.kit.rubric.limits.build.disk_mb << 20;
        let read = |entry: walkdir::DirEntry| {
            let real = entry.path().canonicalize().ok().filter(|real| real.starts_with(&top))?;
            let names = entry.path().strip_prefix(&top).ok()?.iter().map(|n| n.to_string_lossy());
            let path = Vec::from_iter(names).join("/");
            let about = real
                .metadata()
                .ok()
                .filter(|it| it.is_file() && !DATA.contains(&split(&path).1))?;
            room = room.checked_sub(about.len()).filter(|&left| left > 0)?;
            Some((path, fs::read(real).ok()?))
        };
        Ok(walkdir::WalkDir::new(&top).into_iter().flatten().filter_map(read).collect())
    }
}

/// Fails, as a fault of the machine, if `run` lacked a compiler or an interpreter.
pub fn needs_software(run: &Run) -> Result<()> {
    ensure!(
        run.succeeded() || !could_not_move(run),
        "its build moves a file between folders, which needs Linux 5.19, or LAB_UNCONFINED=landlock"
    );
    let could_not_start = run.ending.is_ok_and(|status| status.code() == Some(127));
    let make_could_not =
        run.output.lines().any(|line| line.starts_with("make") && line.ends_with("Error 127"));
    let has_no_linker = run.output.contains("error: linker `cc` not found");
    // What is missing from the student's own folder is not for the machine to supply.
    let is_own = |line: &str| {
        line.contains(": ./")
            && (line.ends_with("not found") || line.ends_with("No such file or directory"))
    };
    if (could_not_start || make_could_not || has_no_linker) && !run.output.lines().any(is_own) {
        bail!(
            "it needs a program that this machine lacks: {}",
            excerpt(&run.output, 3).unwrap_or_default()
        );
    }
    Ok(())
}
