//! Why a check failed, in words for the student.

use serde::{Deserialize, Serialize};

use crate::platform;
use crate::process::{Excess, Limits, Run};

/// One failed check.
#[derive(Clone, Debug, Default, Deserialize, Serialize, thiserror::Error)]
#[error("{problem}{}", .details.printed.as_ref().map_or(String::new(), |text| format!("\n{text}")))]
pub struct Failure {
    /// What went wrong. These are the grader's own words.
    pub problem: String,
    /// What kind of thing that is.
    pub kind: Kind,
    /// The key of the mistake in the rubric's hints.
    pub mistake: Option<String>,
    /// The advice to give.
    pub hint: Option<String>,
    /// Unfinished tasks that this check runs, and that may be the real cause.
    pub waits_for: Vec<String>,
    /// What the build or the run showed.
    pub details: Details,
    /// Whether that build or run held something that students must not see.
    pub secret: bool,
}

/// The kinds of failure that are explained differently.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    /// The check could not run, because the code was not built.
    Build,
    /// It printed too much.
    Flood,
    /// Anything else.
    #[default]
    Other,
}

/// Text that came from student code, or from a process that ran it.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
pub struct Details {
    /// The smallest input known to fail.
    pub input: Option<String>,
    /// The right result.
    pub expected: Option<String>,
    /// The result that came.
    pub came: Option<String>,
    /// A few lines of what was printed.
    pub printed: Option<String>,
    /// The `file:line` of a panic or an error.
    pub at: Option<String>,
}

impl Failure {
    /// A failure with nothing to quote.
    pub fn new(problem: impl Into<String>) -> Self {
        Self { problem: problem.into(), ..Self::default() }
    }

    /// A failure of the build.
    pub fn of_build(problem: impl Into<String>) -> Self {
        Self { kind: Kind::Build, ..Self::new(problem) }
    }

    /// The failure of a run that passed a limit or crashed.
    pub fn of_ending(run: &Run, limits: &Limits) -> Option<Self> {
        let Limits { seconds, memory_mb, output_kb, disk_mb, processes } = limits;
        let says = |text: &str| run.output.contains(text);
        let ending = match run.ending {
            Ok(_) if says("memory allocation of") && says(" bytes failed") => Err(Excess::Memory),
            ending => ending,
        };
        let problem = match ending {
            Err(Excess::Time) => format!(
                "It was still running after {seconds} s of processor time. Look for an endless \
                 loop: does every turn move on?"
            ),
            Err(Excess::Idleness) => {
                format!("It did nothing for {seconds} s. Is it sleeping, or waiting for input?")
            }
            Err(Excess::Memory) => format!(
                "It asked for more than {memory_mb} MB of memory. Look for a loop that keeps \
                 adding to something."
            ),
            Err(Excess::Output) => format!(
                "It printed more than {output_kb} KB. Remove the prints from your loops, or look \
                 for an endless one."
            ),
            Err(Excess::Disk) => format!("It wrote {disk_mb} MB of files, which is the limit."),
            Err(Excess::Processes) => format!("It started more than {processes} processes."),
            Ok(_) if says("has overflowed its stack") => {
                "It overflowed the stack: a recursion has no end, or goes too deep.".into()
            }
            Ok(status) if platform::crashed(status) => format!("It crashed ({status})."),
            Ok(_) => return None,
        };
        let kind = if ending == Err(Excess::Output) { Kind::Flood } else { Kind::Other };
        Some(Self { kind, ..Self::new(problem) })
    }
}

/// Tells the student's faults, which are [`Failure`]s, from the machine's.
pub fn blame<T>(result: anyhow::Result<T>) -> anyhow::Result<Result<T, Failure>> {
    result.map(Ok).or_else(|error| error.downcast().map(Err))
}

/// The first lines of `text`, cut to size and with nothing that steers a terminal.
pub fn excerpt(text: &str, lines: usize) -> Option<String> {
    let printable = |c: char| if c.is_control() { ' ' } else { c };
    let mut all = text.lines().filter(|line| !line.trim().is_empty());
    let mut kept: Vec<String> = all
        .by_ref()
        .take(lines)
        .map(|line| line.chars().take(300).map(printable).collect())
        .collect();
    kept.extend(all.next().map(|_| "...".into()));
    Some(kept.join("\n")).filter(|text| !text.is_empty())
}
