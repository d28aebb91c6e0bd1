//! Running one check, and believing only positive evidence.
//!
//! The other half of this exchange is tests/support/check.rs. A check is given a
//! random token before any student code runs, and gives it back only after its
//! last case. No early exit and no printed message can stand in for that.

use std::hash::{BuildHasher, RandomState};
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use anyhow::Result;
use serde::Deserialize;
use serde_json::json;

use crate::failure::{Details, Failure, excerpt};
use crate::platform;
use crate::process::{self, Limits, Run};

/// What came of one check.
#[derive(Clone, Debug, Default)]
pub struct Outcome {
    /// Absent if it passed.
    pub failure: Option<Failure>,
    /// Something that a passing check wants said.
    pub note: Option<String>,
    /// The processor time that it took.
    pub cpu: Duration,
}

impl Outcome {
    /// This outcome, from a build or a run that held something secret.
    #[must_use]
    pub fn in_secret(self) -> Self {
        let failure = self.failure.map(|failure| Failure { secret: true, ..failure });
        Self { failure, note: None, ..self }
    }
}

impl From<Failure> for Outcome {
    fn from(failure: Failure) -> Self {
        Self { failure: Some(failure), ..Self::default() }
    }
}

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

/// One line that a check prints.
#[derive(Deserialize)]
struct Event {
    input: Option<String>,
    expected: Option<String>,
    came: Option<String>,
    mistake: Option<String>,
    panic: Option<String>,
    at: Option<String>,
    note: Option<String>,
    token: Option<String>,
}

impl Trial<'_> {
    /// Runs the check with `command`, which starts its test program.
    pub fn run(&self, mut command: Command) -> Result<Outcome> {
        command.args(["--exact", self.test, "--nocapture", "--test-threads=1", "--quiet"]);
        command.current_dir(self.scratch).env("LAB_GRADED", "1").env("LAB_PROGRAMS", self.programs);
        command.envs(["TMPDIR", "TMP", "TEMP"].map(|name| (name, self.scratch)));
        command.env("RUST_BACKTRACE", "0");
        let token = format!("{:016x}", RandomState::new().hash_one(self.test));
        let memory = self.limits.memory_mb << 20;
        let orders = json!({ "token": token, "seed": self.seed, "memory_bytes": memory });
        let run =
            process::run(command, orders.to_string().as_bytes(), self.limits, Some(self.scratch))?;
        Ok(self.judge(&run, &token))
    }

    fn judge(&self, run: &Run, token: &str) -> Outcome {
        let (mut details, mut printed) = (Details::default(), String::new());
        let (mut mistake, mut panic, mut note, mut finished) = (None, None, None, false);
        let clean = |text: Option<String>| excerpt(&text?, 3);
        for line in run.output.lines() {
            let event = line.strip_prefix("@lab ").and_then(|json| serde_json::from_str(json).ok());
            match event {
                Some(Event { input: input @ Some(_), mistake: suspect, .. }) => {
                    (details.input, mistake, printed) = (clean(input), suspect, String::new());
                }
                Some(Event { expected: expected @ Some(_), came, mistake: found, .. }) => {
                    (details.expected, details.came, mistake) =
                        (clean(expected), clean(came), found);
                    break;
                }
                Some(Event { panic: message @ Some(_), at, .. }) => {
                    panic = clean(message);
                    details.at = clean(at).filter(|at| at.replace('\\', "/").contains("src/lab/"));
                    break;
                }
                Some(Event { token: Some(given), .. }) => finished |= given == token,
                Some(event) => note = clean(event.note),
                None => printed.extend([line, "\n"]),
            }
        }
        if finished && run.succeeded() {
            return Outcome { failure: None, note, cpu: run.cpu };
        }

        let failure = Failure::of_ending(run, self.limits).unwrap_or_else(|| {
            Failure::new(match (&panic, &details.expected) {
                (Some(_), _) => "It panicked.",
                (None, Some(_)) => "The result is wrong.",
                (None, None) if details.input.is_none() => {
                    "The check did not start. Was a file in tests/, or rubric.toml, changed?"
                }
                (None, None) => "It ended before the check was over. Does something call exit?",
            })
        });
        details.came = details.came.or(panic);
        details.printed = excerpt(&printed, 8);
        Outcome { failure: Some(Failure { mistake, details, ..failure }), note: None, cpu: run.cpu }
    }
}

/// Passes a check that `student` runs in at most `slower` times the processor
/// time in which `reference` does. One slow round may be the machine's doing,
/// so it takes three to fail.
pub fn race(
    slower: f64,
    limits: &Limits,
    reference: impl Fn(&Limits) -> Result<Outcome>,
    student: impl Fn(&Limits) -> Result<Outcome>,
) -> Result<Outcome> {
    let mut last = Outcome::default();
    for _ in 0..3 {
        let patient = Limits { seconds: limits.seconds * slower, ..*limits };
        let yardstick = reference(&patient)?.cpu;
        if yardstick.is_zero() {
            let note = Some("This system cannot time a check, so speed was not judged.".into());
            return Ok(Outcome { note, ..student(&patient)? });
        }
        let allowed = (yardstick + platform::CLOCK_STEP).mul_f64(slower);
        last = student(&Limits { seconds: allowed.as_secs_f64(), ..*limits })?;
        match &mut last.failure {
            Some(failure) if last.cpu + allowed / 10 > allowed => {
                failure.problem =
                    format!("It took over {slower} times the reference's processor time.");
            }
            _ => break,
        }
    }
    Ok(last)
}
