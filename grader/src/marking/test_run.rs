//! Running checks in one process, and believing only positive evidence.
//!
//! The other half of this exchange is tests/support/check.rs. Each check is given a
//! random token before any student code runs, and gives it back only after its
//! last case. No early exit and no printed message can stand in for that.

use std::hash::{BuildHasher, RandomState};
use std::path::Path;
use std::process::Command;

use anyhow::Result;
use serde::{Deserialize, Serialize};

use super::failure::{Details, Failure, Outcome, excerpt};
use crate::assignment::paths;
use crate::process::{self, Limits};

/// What begins a line that the check prints for us, rather than the student's code.
const EVENT_PREFIX: &str = "@lab ";

/// How many lines of an input, a result or a panic are kept.
const LINES_OF_A_VALUE: usize = 3;

/// How many lines of the student's own prints are kept.
const LINES_PRINTED: usize = 8;

/// The test function of a check, and the cases that it is to generate.
#[derive(Clone, Copy)]
pub struct Test<'a> {
    name: &'a str,
    seed: Option<u64>,
}

impl<'a> Test<'a> {
    /// The function `name`, with this `seed`, or else the public one.
    pub fn new(name: &'a str, seed: Option<u64>) -> Self {
        Self { name, seed }
    }
}

/// What came of one process that ran tests.
#[non_exhaustive]
pub struct TestRun {
    /// That of the whole process. It is a pass only if every test passed.
    pub outcome: Outcome,
    /// One for each test, from the first on, as far as they are known to have passed.
    pub passes: Vec<Outcome>,
}

/// What a check is told as it starts.
#[derive(Serialize)]
struct Order {
    token: String,
    seed: Option<u64>,
    memory_bytes: u64,
}

/// One line that a check prints. The keys of its JSON tell which it is.
#[derive(Deserialize)]
#[serde(untagged)]
enum Event {
    /// A case begins. If it is a probe, a failure is put down to this mistake.
    Case {
        input: String,
        mistake: Option<String>,
    },
    Mismatch {
        expected: String,
        #[serde(rename = "came")]
        actual: String,
        mistake: Option<String>,
    },
    Panic {
        panic: String,
        at: Option<String>,
    },
    Finished {
        token: String,
    },
    Note {
        note: String,
    },
}

/// What the output of a process says, up to its first failure.
#[derive(Default)]
struct Transcript {
    /// For each check that gave its token back, the note that it made.
    finished: Vec<Option<String>>,
    details: Details,
    mistake: Option<String>,
    has_panicked: bool,
}

/// Runs `tests` one after another, in the empty folder `scratch`. `command` starts
/// the program that has them, and `programs` is the folder of `encode` and `decode`.
pub fn run_tests(
    mut command: Command,
    tests: &[Test<'_>],
    programs: &Path,
    scratch: &Path,
    limits: &Limits,
) -> Result<TestRun> {
    command.arg("--exact").args(tests.iter().map(|test| test.name)).current_dir(scratch);
    command.env("LAB_GRADED", "1").env("LAB_PROGRAMS", programs).env("RUST_BACKTRACE", "0");
    for name in ["TMPDIR", "TMP", "TEMP"] {
        command.env(name, scratch);
    }
    let mut orders = Vec::new();
    for test in tests {
        let token = format!("{:016x}", RandomState::new().hash_one(test.name));
        orders.push(Order { token, seed: test.seed, memory_bytes: limits.memory_mb << 20 });
    }
    let run = process::run(command, &serde_json::to_vec(&orders)?, limits, Some(scratch))?;

    let transcript = Transcript::read(&run.output, &orders);
    let mut passes = Vec::new();
    for note in &transcript.finished {
        passes.push(Outcome { note: note.clone(), ..Outcome::default() });
    }
    if run.succeeded() && passes.len() == tests.len() {
        let outcome = Outcome { cpu: run.cpu, ..passes.last().cloned().unwrap_or_default() };
        return Ok(TestRun { outcome, passes });
    }

    // A test can still fail after it has given its token, so the last of them is in doubt.
    passes.pop();
    let failure =
        Failure::of_ending(&run, limits).unwrap_or_else(|| Failure::new(transcript.problem()));
    let failure = Failure { mistake: transcript.mistake, details: transcript.details, ..failure };
    Ok(TestRun { outcome: Outcome { failure: Some(failure), note: None, cpu: run.cpu }, passes })
}

impl Transcript {
    /// Reads the `output` of the checks that were given these `orders`.
    fn read(output: &str, orders: &[Order]) -> Self {
        let shorten = |text: &str| excerpt(text, LINES_OF_A_VALUE);
        let mut transcript = Self::default();
        let mut printed = String::new();
        let mut latest_note = None;
        for line in output.lines() {
            let event =
                line.strip_prefix(EVENT_PREFIX).and_then(|json| serde_json::from_str(json).ok());
            match event {
                None => printed += &format!("{line}\n"),
                Some(Event::Case { input, mistake }) => {
                    transcript.details.input = shorten(&input);
                    transcript.mistake = mistake;
                    printed.clear();
                }
                Some(Event::Mismatch { expected, actual, mistake }) => {
                    transcript.details.expected = shorten(&expected);
                    transcript.details.came = shorten(&actual);
                    transcript.mistake = mistake;
                    break;
                }
                Some(Event::Panic { panic, at }) => {
                    transcript.has_panicked = true;
                    transcript.details.came = shorten(&panic);
                    transcript.details.at =
                        at.and_then(|at| shorten(&at)).filter(|at| paths::is_lab_file(at));
                    break;
                }
                Some(Event::Finished { token }) => {
                    let running = orders.get(transcript.finished.len());
                    if running.is_some_and(|order| order.token == token) {
                        transcript.finished.push(latest_note.take());
                    }
                }
                Some(Event::Note { note }) => latest_note = shorten(&note),
            }
        }
        transcript.details.printed = excerpt(&printed, LINES_PRINTED);
        transcript
    }

    /// What went wrong, for a check that ended by itself without passing.
    fn problem(&self) -> &'static str {
        if self.has_panicked {
            "It panicked."
        } else if self.details.expected.is_some() {
            "The result is wrong."
        } else if self.details.input.is_none() {
            "The check did not start. Was a file in tests/, or rubric.toml, changed?"
        } else {
            "It ended before the check was over. Does something call exit?"
        }
    }
}
