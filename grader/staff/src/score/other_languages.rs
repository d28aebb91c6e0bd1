//! Scoring programs in any language, from outside.

mod checks;

use std::path::Path;

use anyhow::{Context, Result, bail};
use fastrand::Rng;
use grader::evidence::Outcome;
use grader::failure::{Details, Failure, blame, excerpt};
use grader::files::{self, Files};
use grader::kit::CRATES;
use grader::platform;
use grader::process::{self, Run};
use grader::report::Report;
use grader::rubric::Task;

use super::confine::Stage;
use super::sandbox::Sandbox;
use crate::intake::submission::{has_makefile, read_file, read_folder};

/// The files that the programs pass between them. A student's own are ignored.
const DATA: [&str; 4] = ["book.txt", "code.txt", "encoded.txt", "decoded.txt"];

/// The marks for the folder `sent`.
pub fn score(sandbox: &Sandbox<'_>, sent: &Files) -> Result<Report> {
    let rubric = &sandbox.kit.rubric;
    let deadline = sandbox.deadline();
    let built = blame(build(sandbox, sent))?;
    let mut outcomes = Vec::new();
    for item in rubric.programs.iter().flat_map(Task::items) {
        let attempt = |seed: Option<u64>| {
            let tried = deadline.allows().and_then(|()| {
                let programs = Programs { sandbox, files: built.as_ref().map_err(Failure::clone)? };
                checks::run(&item.check.test, &programs, &mut Rng::with_seed(seed.unwrap_or(0)))
            });
            Ok(blame(tried)?.map_or_else(Outcome::from, |()| Outcome::default()))
        };
        outcomes.push((item, sandbox.both_seeds(&item.check.test, attempt)?));
    }
    let mut report = Report::new(rubric, &outcomes, &Files::new());
    report.problems.extend(built.err().map(|failure| failure.problem));
    Ok(report)
}

/// The folder after its Makefile, if it has one, has run.
fn build(sandbox: &Sandbox<'_>, sent: &Files) -> Result<Files> {
    let (scratch, limits) = (sandbox.scratch()?, &sandbox.kit.rubric.limits.build);
    let folder = scratch.path();
    let mut sent = sent.clone();
    for (path, contents) in &mut sent {
        // Neither the kernel nor make accepts CRLF.
        if contents.starts_with(b"#!") || has_makefile(|name| name == path) {
            *contents = str::from_utf8(contents)
                .map_or(contents.clone(), |t| t.replace("\r\n", "\n").into());
        }
    }
    files::write_all(folder, &sent)?;

    let is_built = || CRATES.iter().any(|name| folder.join(name).is_file());
    if has_makefile(|name| sent.contains_key(name)) {
        // Always afresh, since what was handed in may be for another system. The
        // default goal may build only one of the two.
        let make = |goals: &[&str]| -> Result<Run> {
            let mut make =
                sandbox.confinement.command(Stage::Build, "make", folder, &[], limits)?;
            make.arg("--keep-going").args(goals);
            process::run(make, &[], limits, Some(folder))
        };
        let mut run = make(&["--always-make"])?;
        if run.ending.is_ok() && !CRATES.iter().all(|name| folder.join(name).is_file()) {
            run.output += &make(&CRATES)?.output;
        }
        let stopped =
            Failure::of_ending(&run, limits).map(|f| format!("make was stopped. {}", f.problem));
        if stopped.is_some() || !is_built() {
            needs_software(&run)?;
            let details = Details { printed: excerpt(&run.output, 20), ..Details::default() };
            let problem = stopped.unwrap_or("make built neither encode nor decode.".into());
            bail!(Failure { details, ..Failure::of_build(problem) });
        }
    }
    let built = read_folder(folder, limits.disk_mb << 20, |name| DATA.contains(&name));
    built.map_err(|_| Failure::new("What make built cannot be read, or is too large.").into())
}

/// Fails, as a fault of the machine, if `run` lacked a compiler or an interpreter.
fn needs_software(run: &Run) -> Result<()> {
    let could_not_start = run.ending.is_ok_and(|status| status.code() == Some(127));
    if could_not_start
        || run.output.lines().any(|line| line.starts_with("make") && line.ends_with("Error 127"))
    {
        bail!(
            "it needs a program that this machine lacks: {}",
            excerpt(&run.output, 3).unwrap_or_default()
        );
    }
    Ok(())
}

/// A student's two programs, ready to run.
pub struct Programs<'a> {
    sandbox: &'a Sandbox<'a>,
    files: &'a Files,
}

impl Programs<'_> {
    /// Runs the program `name` in a folder with only `inputs`, and reads `outputs`.
    fn run<const N: usize>(
        &self,
        name: &str,
        inputs: &[(&str, &[u8])],
        outputs: [&str; N],
    ) -> Result<[Vec<u8>; N]> {
        let (scratch, limits) = (self.sandbox.scratch()?, &self.sandbox.kit.rubric.limits.program);
        let (folder, program) = (scratch.path(), scratch.path().join(name));
        if !self.files.contains_key(name) {
            bail!(Failure::new(format!("There is no program {name}: make did not build it.")));
        }
        files::write_all(folder, self.files)?;
        platform::set_mode(&program, 0o755)?;
        inputs
            .iter()
            .try_for_each(|(name, contents)| files::write(&folder.join(name), contents))?;

        // Many solutions wait for a key at the end, and exit with any code at all.
        let command =
            self.sandbox.confinement.command(Stage::Run, &program, folder, &[], limits)?;
        let run = process::run(command, &[b'\n'; 16], limits, Some(folder))?;
        let fail = |problem: String| {
            let details = Details { printed: excerpt(&run.output, 8), ..Details::default() };
            Failure { details, ..Failure::new(format!("{name}: {problem}")) }
        };
        if let Some(stopped) = Failure::of_ending(&run, limits) {
            bail!(fail(stopped.problem));
        }
        let read =
            |path: &Path| read_file(path, limits.disk_mb << 20).ok().filter(|_| !path.is_symlink());
        let written = outputs.map(|output| read(&folder.join(output)));
        if let Some(at) = written.iter().position(Option::is_none) {
            needs_software(&run)?;
            bail!(fail(format!("It wrote no {}.", outputs[at])));
        }
        Ok(written.map(Option::unwrap_or_default))
    }

    /// A file of the kit's data/.
    fn data(&self, name: &str) -> Result<Vec<u8>> {
        let path = self.sandbox.kit.root.join("data").join(name);
        std::fs::read(path).with_context(|| format!("cannot read data/{name}"))
    }

    /// The student's code.txt for `book`, and the bits without any white space.
    fn encode(&self, book: &[u8]) -> Result<(Vec<u8>, Vec<u8>)> {
        let [code, mut bits] =
            self.run("encode", &[("book.txt", book)], ["code.txt", "encoded.txt"])?;
        bits.retain(|byte| !byte.is_ascii_whitespace());
        if !bits.iter().all(|bit| b"01".contains(bit)) {
            bail!(Failure::new("encoded.txt holds something other than 0, 1 and white space."));
        }
        Ok((code, bits))
    }

    /// What the student's decoder makes of these two files alone.
    fn decode(&self, code: &[u8], bits: &[u8]) -> Result<Vec<u8>> {
        let [book] =
            self.run("decode", &[("code.txt", code), ("encoded.txt", bits)], ["decoded.txt"])?;
        Ok(book)
    }
}
