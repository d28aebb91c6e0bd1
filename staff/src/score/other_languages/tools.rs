//! Running make and compilers in a student's folder.

use std::fs;
use std::path::Path;

use anyhow::{Result, bail, ensure};
use grader::files::{self, Files};
use grader::marking::excerpt;
use grader::process::{self, Run};
use walkdir::WalkDir;

use crate::archives::file_names::split;
use crate::score::confine::{Stage, could_not_move};
use crate::score::sandbox::Sandbox;

/// The files that the programs pass between them. A student's own are ignored.
const DATA: [&str; 4] = ["book.txt", "code.txt", "encoded.txt", "decoded.txt"];

/// The exit code by which a shell says that it found no such program.
const NOT_FOUND: i32 = 127;

/// A scratch folder in which programs are built.
pub struct Workspace<'a> {
    /// What confines the tools.
    pub sandbox: &'a Sandbox<'a>,
    /// The folder.
    pub top: &'a Path,
}

impl Workspace<'_> {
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
        let mut files = Files::new();
        for entry in WalkDir::new(&top).into_iter().flatten() {
            let Ok(real) = entry.path().canonicalize() else { continue };
            let Ok(about) = real.metadata() else { continue };
            let path = files::path_below(&top, entry.path())?;
            let is_wanted =
                real.starts_with(&top) && about.is_file() && !DATA.contains(&split(&path).1);
            if is_wanted && about.len() < room {
                room -= about.len();
                if let Ok(contents) = fs::read(real) {
                    files.insert(path, contents);
                }
            }
        }
        Ok(files)
    }
}

/// Fails, as a fault of the machine, if `run` lacked a compiler or an interpreter.
pub fn ensure_software_is_there(run: &Run) -> Result<()> {
    ensure!(
        run.succeeded() || !could_not_move(run),
        "its build moves a file between folders, which needs Linux 5.19, or LAB_UNCONFINED=landlock"
    );
    let could_not_start = run.ending.is_ok_and(|status| status.code() == Some(NOT_FOUND));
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
