//! Scoring programs in any language, from outside.

mod build;
mod checks;
mod recipes;
mod stop;
mod tools;

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use fastrand::Rng;
use grader::assignment::Task;
use grader::feedback;
use grader::files::{self, Files};
use grader::marking::Outcome;
use grader::marking::Report;
use grader::marking::{Details, Failure, excerpt};
use grader::process;

use super::confine::Stage;
use super::sandbox::{Allowance, Sandbox};
use crate::intake::file_names::split;
use crate::intake::wording::listed;
use build::Built;
use stop::{Step, settle};
use tools::needs_software;

/// The marks for the folder `sent`.
pub fn score(sandbox: &Sandbox<'_>, sent: &Files) -> Result<Report> {
    let rubric = &sandbox.kit.rubric;
    let allowance = sandbox.allowance();
    let programs = Programs { sandbox, allowance, built: build::build(sandbox, sent)? };
    let mut outcomes = Vec::new();
    for check in rubric.programs.iter().flat_map(Task::checks) {
        let test = &check.entry.test;
        let with_seed = |seed: Option<u64>| {
            if let Some(refusal) = programs.allowance.refusal() {
                return Ok(Failure::new(refusal).into());
            }
            let ended = checks::run(test, &programs, &mut Rng::with_seed(seed.unwrap_or(0)));
            Ok(Outcome { failure: settle(ended)?.err(), ..Outcome::default() })
        };
        outcomes.push((check, sandbox.both_seeds(test, with_seed)?));
    }
    let mut report = Report::of(rubric, &outcomes);
    feedback::add_hints(&mut report, rubric);
    report.problems.extend(programs.built.problems);
    Ok(report)
}

/// A student's two programs, ready to run.
pub struct Programs<'a> {
    sandbox: &'a Sandbox<'a>,
    allowance: Allowance,
    built: Built,
}

impl Programs<'_> {
    /// Runs the program `name` in a folder with only `inputs`, and reads `outputs`.
    fn run<const N: usize>(
        &self,
        name: &str,
        inputs: &[(&str, &[u8])],
        outputs: [&str; N],
    ) -> Step<[Vec<u8>; N]> {
        let (scratch, limits) = (self.sandbox.scratch()?, &self.sandbox.kit.rubric.limits.program);
        let start = self.built.starts[name].as_ref().map_err(Failure::clone)?;
        let (top, file) = (scratch.path(), scratch.path().join(&start.file));
        let folder = top.join(split(&start.file).0);
        files::write_all(top, &self.built.files)?;
        if let Some(contents) = self.built.files.get(&start.file) {
            files::write_program(&file, contents)?;
        }
        inputs
            .iter()
            .try_for_each(|(name, contents)| files::write(&folder.join(name), contents))?;

        let program = start.command.first().map_or(file.as_path(), Path::new);
        let mut command =
            self.sandbox.confinement.command(Stage::Run, program, top, &[], limits)?;
        command.args(start.command.iter().skip(1)).current_dir(&folder);
        // Many solutions wait for a key at the end, and exit with any code at all.
        let run = process::run(command, &[b'\n'; 16], limits, Some(top))?;
        self.allowance.spend(run.cpu);
        let fail = |problem: String| {
            let details = Details { printed: excerpt(&run.output, 8), ..Details::default() };
            Failure { details, ..Failure::new(format!("{name}: {problem}")) }
        };
        if let Some(stopped) = Failure::of_ending(&run, limits) {
            return Err(fail(stopped.problem).into());
        }
        let read = |path: &Path| {
            let real =
                path.canonicalize().ok().filter(|real| real.is_file() && !path.is_symlink())?;
            real.starts_with(top.canonicalize().ok()?).then(|| fs::read(real).ok())?
        };
        let written = outputs.map(|output| read(&folder.join(output)));
        if let Some(at) = written.iter().position(Option::is_none) {
            needs_software(&run)?;
            let is_new = |path: &String| {
                let is_input = inputs.iter().any(|(name, _)| *name == split(path).1);
                !is_input && self.built.files.get(path) != read(&top.join(path)).as_ref()
            };
            let all = files::list(top, "").filter_map(|entry| Some(entry.ok()?.0));
            let mut failure = fail(format!("It wrote no {}.", outputs[at]));
            // The names are the program's own words, so they go where secrets are withheld.
            failure.details.came = listed(all.filter(is_new)).map(|all| format!("It wrote {all}."));
            return Err(failure.into());
        }
        Ok(written.map(Option::unwrap_or_default))
    }

    /// A file of the kit's data/.
    fn data(&self, name: &str) -> Result<Vec<u8>> {
        let path = self.sandbox.kit.root.join("data").join(name);
        fs::read(path).with_context(|| format!("cannot read data/{name}"))
    }

    /// The student's code.txt for `book`, and the bits without any white space.
    fn encode(&self, book: &[u8]) -> Step<(Vec<u8>, Vec<u8>)> {
        let [code, mut bits] =
            self.run("encode", &[("book.txt", book)], ["code.txt", "encoded.txt"])?;
        bits.retain(|byte| !byte.is_ascii_whitespace());
        if !bits.iter().all(|bit| b"01".contains(bit)) {
            return Err(Failure::new(
                "encoded.txt holds something other than 0, 1 and white space.",
            )
            .into());
        }
        Ok((code, bits))
    }

    /// What the student's decoder makes of these two files alone.
    fn decode(&self, code: &[u8], bits: &[u8]) -> Step<Vec<u8>> {
        let [book] =
            self.run("decode", &[("code.txt", code), ("encoded.txt", bits)], ["decoded.txt"])?;
        Ok(book)
    }
}
