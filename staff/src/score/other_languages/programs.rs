//! Running a student's `encode` and `decode`, each time in a fresh copy of their folder.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use grader::files;
use grader::marking::{Details, Failure, excerpt};
use grader::process::{self, Run};

use super::build::BuiltFolder;
use super::recipes::Start;
use super::tools::ensure_software_is_there;
use crate::archives::file_names::split;
use crate::notes::listed;
use crate::score::confine::Stage;
use crate::score::sandbox::{Allowance, Sandbox};

/// Many solutions wait for a key at the end.
const KEYS_PRESSED: [u8; 16] = [b'\n'; 16];

/// How many lines of a program's prints are quoted.
const LINES_PRINTED: usize = 8;

/// What a program gave, or why it is to blame that it gave nothing.
pub type Ran<T> = Result<T, Box<Failure>>;

/// A file's name, and what it holds.
type Input<'a> = (&'a str, &'a [u8]);

/// A student's two programs, ready to run.
pub struct Programs<'a> {
    pub sandbox: &'a Sandbox<'a>,
    pub allowance: Allowance,
    pub built: BuiltFolder,
}

/// What `encode` wrote.
pub struct Encoded {
    /// code.txt.
    pub code: Vec<u8>,
    /// encoded.txt, without any white space.
    pub bits: Vec<u8>,
}

impl Encoded {
    fn new(code: Vec<u8>, mut bits: Vec<u8>) -> Ran<Self> {
        bits.retain(|byte| !byte.is_ascii_whitespace());
        if !bits.iter().all(|bit| b"01".contains(bit)) {
            let problem = "encoded.txt holds something other than 0, 1 and white space.";
            return Err(Failure::new(problem).into());
        }
        Ok(Self { code, bits })
    }
}

impl Programs<'_> {
    /// What the student's encoder makes of `book`.
    pub fn encode(&self, book: &[u8]) -> Result<Ran<Encoded>> {
        let written = self.run("encode", &[("book.txt", book)], ["code.txt", "encoded.txt"])?;
        Ok(written.and_then(|[code, bits]| Encoded::new(code, bits)))
    }

    /// What the student's decoder makes of these two files alone.
    pub fn decode(&self, code: &[u8], bits: &[u8]) -> Result<Ran<Vec<u8>>> {
        let inputs = [("code.txt", code), ("encoded.txt", bits)];
        Ok(self.run("decode", &inputs, ["decoded.txt"])?.map(|[book]| book))
    }

    /// A file of the kit's data/.
    pub fn data(&self, name: &str) -> Result<Vec<u8>> {
        let path = self.sandbox.kit.root.join("data").join(name);
        fs::read(path).with_context(|| format!("cannot read data/{name}"))
    }

    /// Runs the program `name` on `inputs`, and reads `outputs`. Its exit code plays no
    /// part, since many solutions give any at all.
    fn run<const N: usize>(
        &self,
        name: &str,
        inputs: &[Input<'_>],
        outputs: [&str; N],
    ) -> Result<Ran<[Vec<u8>; N]>> {
        let start = match &self.built.starts[name] {
            Ok(start) => start,
            Err(failure) => return Ok(Err(failure.clone().into())),
        };
        let scratch = self.sandbox.scratch()?;
        let top = scratch.path();
        let folder = top.join(split(&start.file).0);
        self.lay_out(top, start)?;
        for (name, contents) in inputs {
            files::write(&folder.join(name), contents)?;
        }

        let run = self.start(start, top, &folder)?;
        let failure = |problem: &str| Failure {
            details: Details { printed: excerpt(&run.output, LINES_PRINTED), ..Details::default() },
            ..Failure::new(format!("{name}: {problem}"))
        };
        if let Some(stopped) = Failure::of_ending(&run, &self.sandbox.kit.rubric.limits.program) {
            return Ok(Err(failure(&stopped.problem).into()));
        }

        let written = outputs.map(|output| read_within(top, &folder.join(output)));
        if let Some(missing) = written.iter().position(Option::is_none) {
            ensure_software_is_there(&run)?;
            let mut failure = failure(&format!("It wrote no {}.", outputs[missing]));
            // The names are the program's own words, so they go where secrets are withheld.
            let new_files = listed(self.new_files(top, inputs));
            failure.details.came = new_files.map(|names| format!("It wrote {names}."));
            return Ok(Err(failure.into()));
        }
        Ok(Ok(written.map(Option::unwrap_or_default)))
    }

    /// Copies the student's folder to `top`.
    fn lay_out(&self, top: &Path, start: &Start) -> Result<()> {
        files::write_all(top, &self.built.files)?;
        if let Some(contents) = self.built.files.get(&start.file) {
            files::write_program(&top.join(&start.file), contents)?;
        }
        Ok(())
    }

    /// Runs a program in its `folder`, confined to `top`.
    fn start(&self, start: &Start, top: &Path, folder: &Path) -> Result<Run> {
        let limits = &self.sandbox.kit.rubric.limits.program;
        let program = match start.command.first() {
            Some(interpreter) => interpreter.into(),
            None => top.join(&start.file),
        };
        let mut command =
            self.sandbox.confinement.command(Stage::Run, program, top, &[], limits)?;
        command.args(start.command.iter().skip(1)).current_dir(folder);
        let run = process::run(command, &KEYS_PRESSED, limits, Some(top))?;
        self.allowance.spend(run.cpu);
        Ok(run)
    }

    /// The paths below `top` that a run has written or changed.
    fn new_files(&self, top: &Path, inputs: &[Input<'_>]) -> Vec<String> {
        let mut paths = Vec::new();
        for (path, _) in files::list(top, "").flatten() {
            let is_input = inputs.iter().any(|(name, _)| *name == split(&path).1);
            let contents = read_within(top, &top.join(&path));
            if !is_input && self.built.files.get(&path) != contents.as_ref() {
                paths.push(path);
            }
        }
        paths
    }
}

/// The file at `path`, if it really lies within `top`. A link could lead to a secret.
fn read_within(top: &Path, path: &Path) -> Option<Vec<u8>> {
    let real = path.canonicalize().ok()?;
    if path.is_symlink() || !real.is_file() || !real.starts_with(top.canonicalize().ok()?) {
        return None;
    }
    fs::read(real).ok()
}
