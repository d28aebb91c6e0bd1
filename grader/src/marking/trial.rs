//! Running one check, and believing only positive evidence.
//!
//! The other half of this exchange is tests/support/check.rs. A check is given a
//! random token before any student code runs, and gives it back only after its
//! last case. No early exit and no printed message can stand in for that.

use std::hash::{BuildHasher, RandomState};
use std::path::Path;
use std::process::Command;

use anyhow::Result;
use serde::Deserialize;
use serde_json::json;

use super::failure::{Details, Failure, Outcome, excerpt};
use crate::assignment::paths;
use crate::process::{self, Limits, Run};

/// What begins a line that the check prints for us, rather than the student's code.
const EVENT_PREFIX: &str = "@lab ";

/// How many lines of an input, a result or a panic are kept.
const LINES_OF_A_VALUE: usize = 3;

/// How many lines of the student's own prints are kept.
const LINES_PRINTED: usize = 8;

/// How to run one check.
pub struct Trial<'a> {
    /// The name of the test function.
    pub test: &'a str,
    /// The folder of `encode` and `decode`.
    pub programs: &'a Path,
    /// An empty folder to work in.
    pub scratch: &'a Path,
    /// The seed of the generated cases, if not the public one.
    pub seed: Option<u64>,
    /// What it may use.
    pub limits: &'a Limits,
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

/// What a check's output says, up to its first failure.
#[derive(Default)]
struct Transcript {
    details: Details,
    mistake: Option<String>,
    has_panicked: bool,
    note: Option<String>,
    gave_the_token: bool,
}

impl Trial<'_> {
    /// Runs the check with `command`, which starts the program that has it.
    pub fn run(&self, mut command: Command) -> Result<Outcome> {
        command.args(["--exact", self.test]).current_dir(self.scratch);
        command.env("LAB_GRADED", "1").env("LAB_PROGRAMS", self.programs);
        command.env("RUST_BACKTRACE", "0");
        for name in ["TMPDIR", "TMP", "TEMP"] {
            command.env(name, self.scratch);
        }
        let token = format!("{:016x}", RandomState::new().hash_one(self.test));
        let memory_bytes = self.limits.memory_mb << 20;
        let input = json!({ "token": token, "seed": self.seed, "memory_bytes": memory_bytes });
        let run =
            process::run(command, input.to_string().as_bytes(), self.limits, Some(self.scratch))?;
        Ok(self.outcome(&run, Transcript::read(&run.output, &token)))
    }

    fn outcome(&self, run: &Run, transcript: Transcript) -> Outcome {
        if transcript.gave_the_token && run.succeeded() {
            return Outcome { failure: None, note: transcript.note, cpu: run.cpu };
        }
        let failure = Failure::of_ending(run, self.limits)
            .unwrap_or_else(|| Failure::new(transcript.problem()));
        let failure =
            Failure { mistake: transcript.mistake, details: transcript.details, ..failure };
        Outcome { failure: Some(failure), note: None, cpu: run.cpu }
    }
}

impl Transcript {
    /// Reads the `output` of a check that was given `token`.
    fn read(output: &str, token: &str) -> Self {
        let shorten = |text: &str| excerpt(text, LINES_OF_A_VALUE);
        let mut transcript = Self::default();
        let mut printed = String::new();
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
                Some(Event::Finished { token: given }) => {
                    transcript.gave_the_token |= given == token
                }
                Some(Event::Note { note }) => transcript.note = shorten(&note),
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
