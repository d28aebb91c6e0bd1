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

/// Two waits, in seconds.
pub struct Yardstick {
    /// `cargo install`, from its first compilation on, and so without downloads.
    pub install: f64,
    /// `rustlings run` on a solved exercise with tests, after an edit.
    pub answer: f64,
}

impl Yardstick {
    /// Installs rustlings in a scratch folder, which needs the network, and runs it.
    pub fn measure() -> Result<Self> {
        let home = TempDir::new()?;
        let mut cargo = cargo_command(home.path());
        cargo.args(["install", "--locked", "rustlings@6.5.0", "--color=never", "--root", "."]);
        let mut child = cargo.env_remove("CARGO_TARGET_DIR").stderr(Stdio::piped()).spawn()?;
        let mut lines = BufReader::new(child.stderr.take().context("it is piped")?).lines();
        lines.by_ref().map_while(Result::ok).find(|line| line.contains("Compiling"));
        let start = Instant::now();
        lines.count();
        ensure!(child.wait()?.success(), "cannot install rustlings, the yardstick");
        let install = start.elapsed().as_secs_f64();

        let rustlings = |folder: &Path, words: &[&str]| {
            seconds(
                Command::new(home.path().join("bin/rustlings")).args(words).current_dir(folder),
                "",
            )
        };
        rustlings(home.path(), &["init"])?;
        let exercises = home.path().join("rustlings");
        let exercise = exercises.join("exercises/03_if/if1.rs");
        let solved = fs::read_to_string(&exercise)?.replacen("-> i32 {", "-> i32 { a.max(b)", 1);
        let answer =
            median_after_edits(&exercise, &solved, || rustlings(&exercises, &["run", "if1"]))?;
        println!("\nrustlings 6.5.0: an install takes {install:.1} s, and an answer {answer:.2} s");
        Ok(Self { install, answer })
    }
}

/// How long `command` takes. It must print `expected`, or if that is empty, succeed.
pub fn seconds(command: &mut Command, expected: &str) -> Result<f64> {
    let start = Instant::now();
    let run = command.env_remove("CARGO_TARGET_DIR").env_remove("OUT").output()?;
    let [said, errors] =
        [run.stdout, run.stderr].map(|text| String::from_utf8_lossy(&text).into_owned());
    let is_right = if expected.is_empty() { run.status.success() } else { said.contains(expected) };
    ensure!(is_right, "{command:?} failed:\n{said}{errors}");
    Ok(start.elapsed().as_secs_f64())
}

/// The median of nine times of `run`, each after saving `text`, a little changed, in `file`.
pub fn median_after_edits(file: &Path, text: &str, run: impl Fn() -> Result<f64>) -> Result<f64> {
    static EDITS: AtomicU32 = AtomicU32::new(0);
    let edited = |_| {
        let edit = EDITS.fetch_add(1, Ordering::Relaxed);
        fs::write(file, format!("// Edit {edit}.\n{text}\nconst _: u32 = {edit};\n"))?;
        run()
    };
    let mut times: Vec<f64> = (0..9).map(edited).collect::<Result<_>>()?;
    times.sort_by(f64::total_cmp);
    Ok(times[4])
}
