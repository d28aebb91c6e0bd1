//! The staff's commands. Nothing in this package goes into the starter.
//!
//! Grading has three stages, a folder each: `intake`, `score` and `handback`.

mod class;
mod digest;
mod handback;
mod intake;
mod publish;
mod score;
mod seed;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Result, ensure};
use clap::Parser;
use grader::assignment::Kit;
use grader::assignment::Selection;
use grader::marking::Report;
use grader::{commands, feedback, files};

use handback::gradescope;
use intake::student::{HandIn, Student};
use publish::{autograder, starter};
use score::{Clock, Grader};

/// The staff's commands for the Huffman lab
#[derive(Parser)]
struct Args {
    #[command(subcommand)]
    command: Command,

    /// Where the results go [default: out]
    #[arg(long, global = true, value_name = "DIR")]
    out: Option<PathBuf>,

    /// Use this instead of the seed in rubric.toml
    #[arg(long, global = true, env = "SEED", hide_env_values = true)]
    seed: Option<String>,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Write the students' kit to OUT/starter/ and OUT/starter.zip
    Starter,
    /// Score one submission into OUT/results.json
    Score {
        /// A folder, a zip or a tar
        submission: PathBuf,
        /// Show only this task, such as B1, or this part, such as B
        #[arg(long)]
        task: Option<String>,
    },
    /// Grade a class into OUT/grades.csv, OUT/summary.txt and OUT/feedback/
    Grade(class::Settings),
    /// Write OUT/autograder.zip for Gradescope
    Autograder,
    /// Score one submission into OUT/results.json, in Gradescope's format
    Gradescope {
        /// A folder, a zip or a tar
        submission: PathBuf,
    },
}

fn main() -> ExitCode {
    score::become_the_program_if_asked();
    commands::exit_code(|| {
        let Args { command, out, seed } = Args::parse();
        let mut kit = Kit::find()?;
        if let Some(seed) = seed.filter(|seed| !seed.is_empty()) {
            kit.rubric.seed = seed;
        }
        let out = std::path::absolute(out.unwrap_or(kit.root.join("out")))?;
        match command {
            Command::Starter => starter::write(&kit, &out)?,
            Command::Grade(settings) => class::grade(&kit, &settings, &out)?,
            Command::Autograder => autograder::write(&kit, &out)?,
            Command::Gradescope { submission } => {
                let report = score(&kit, &submission, &out, Clock::Counts)?;
                print!("{}", feedback::plain(&feedback::full(&report)));
                files::write(&out.join("results.json"), gradescope::results(report))?;
            }
            Command::Score { submission, task } => {
                let selection = Selection::new(task.as_deref());
                let report =
                    score(&kit, &submission, &out, Clock::Ignored)?.selected(&selection)?;
                files::write(&out.join("results.json"), report.to_json())?;
                anstream::print!("{}", feedback::full(&report));
                return Ok(commands::verdict(&report, &selection));
            }
        }
        Ok(true)
    })
}

fn score(kit: &Kit, path: &Path, out: &Path, clock: Clock) -> Result<Report> {
    ensure!(path.exists(), "there is no {}; name a submission's folder or zip", path.display());
    let HandIn { submission, notes } = Student::at(path).hand_in(&class::assignment(kit)?);
    let mut grader = Grader::new(kit, &[path, out], submission.is_rust())?;
    grader.sandbox.clock = clock;
    let mut report = grader.score(&submission)?;
    report.notes.splice(0..0, notes);
    Ok(report)
}
