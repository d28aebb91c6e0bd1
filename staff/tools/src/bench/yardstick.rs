//! rustlings 6.5.0, by which the waits of a lab kit are measured.

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use grader::build::cargo_command;
use tempfile::TempDir;

use super::race::median;

/// The exercise that is run, and its file.
pub const EXERCISE: &str = "if1";
pub const EXERCISE_FILE: &str = "rustlings/exercises/03_if/if1.rs";

/// How many edits a median is taken of.
pub const EDITS: usize = 21;

/// rustlings, installed in a scratch folder.
pub struct Yardstick {
    /// The seconds of `cargo install`, from its first compilation on, and so without downloads.
    pub install: f64,
    /// It has bin/ and rustlings/.
    pub home: TempDir,
    /// The exercise, solved.
    pub solution: String,
}

/// The median seconds of two commands after an edit.
pub struct AfterEdits {
    /// Ours.
    pub ours: f64,
    /// `rustlings run` on a solved exercise with tests.
    pub answer: f64,
}

impl Yardstick {
    /// Installs rustlings, which needs the network.
    pub fn install() -> Result<Self> {
        let home = TempDir::new()?;
        let mut cargo = cargo_command(home.path());
        cargo.args(["install", "--locked", "rustlings@6.5.0", "--color=never", "--root", "."]);
        let mut child = cargo.env_remove("CARGO_TARGET_DIR").stderr(Stdio::piped()).spawn()?;
        let mut first_compilation = None;
        for line in BufReader::new(child.stderr.take().context("it is piped")?).lines() {
            if line?.contains("Compiling") && first_compilation.is_none() {
                first_compilation = Some(Instant::now());
            }
        }
        ensure!(child.wait()?.success(), "cannot install rustlings, the yardstick");
        let install = first_compilation.context("cargo compiled nothing")?.elapsed().as_secs_f64();

        println!("\nrustlings 6.5.0: an install takes {install:.1} s");

        let mut init = Command::new(home.path().join("bin/rustlings"));
        seconds(init.arg("init").current_dir(&home), None)?;
        let exercise = fs::read_to_string(home.path().join(EXERCISE_FILE))?;
        let solution = exercise.replacen("-> i32 {", "-> i32 { a.max(b)", 1);
        Ok(Self { install, home, solution })
    }

    /// The median seconds of an answer.
    pub fn answer(&self) -> Result<f64> {
        let times: Result<Vec<f64>> = (0..EDITS).map(|_| self.one_answer()).collect();
        Ok(median(times?))
    }

    /// Times `run` after each of several edits to `file`. It takes turns with rustlings,
    /// so that whatever else the machine does falls on both alike.
    pub fn after_edits(
        &self,
        file: &Path,
        text: &str,
        run: impl Fn() -> Result<f64>,
    ) -> Result<AfterEdits> {
        let mut ours = Vec::new();
        let mut answers = Vec::new();
        for _ in 0..EDITS {
            save_with_an_edit(file, text)?;
            ours.push(run()?);
            answers.push(self.one_answer()?);
        }
        Ok(AfterEdits { ours: median(ours), answer: median(answers) })
    }

    fn one_answer(&self) -> Result<f64> {
        let home = self.home.path();
        save_with_an_edit(&home.join(EXERCISE_FILE), &self.solution)?;
        let mut rustlings = Command::new(home.join("bin/rustlings"));
        seconds(rustlings.args(["run", EXERCISE]).current_dir(home.join("rustlings")), None)
    }
}

/// How long `command` takes. It must print `expected`, or if there is none, succeed.
pub fn seconds(command: &mut Command, expected: Option<&str>) -> Result<f64> {
    // The settings of `make bench` are not meant for the make that is timed.
    for name in ["CARGO_TARGET_DIR", "MAKEFLAGS", "BOOK", "OUT"] {
        command.env_remove(name);
    }
    let start = Instant::now();
    let run = command.output()?;
    let stdout = String::from_utf8_lossy(&run.stdout);
    let stderr = String::from_utf8_lossy(&run.stderr);
    let is_right = match expected {
        Some(text) => stdout.contains(text),
        None => run.status.success(),
    };
    ensure!(is_right, "{command:?} failed:\n{stdout}{stderr}");
    Ok(start.elapsed().as_secs_f64())
}

/// Saves `text` in `file`, with a change that no earlier call has made.
pub fn save_with_an_edit(file: &Path, text: &str) -> Result<()> {
    static COUNT: AtomicU32 = AtomicU32::new(0);
    let edit = COUNT.fetch_add(1, Ordering::Relaxed);
    Ok(fs::write(file, format!("// Edit {edit}.\n{text}\nconst _: u32 = {edit};\n"))?)
}
