//! The students' commands.

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::{Parser, Subcommand};
use grader::assignment::{Kit, Selection};
use grader::commands::{self, typed_path};

/// The commands of the Huffman lab. Without one, it is `run`
#[derive(Parser)]
#[command(bin_name = "cargo run --")]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Encode a book into out/, decode it, compare, and print the ratio
    #[command(override_usage = "cargo lab-run [BOOK]")]
    Run {
        /// Any file [default: data/book.txt]
        #[arg(value_parser = typed_path())]
        book: Option<PathBuf>,
    },
    /// Score this tree
    #[command(override_usage = "cargo lab-check [TASK]")]
    Check {
        /// Only this task, such as B1, or this part, such as B
        task: Option<String>,
    },
    /// Show the next of a task's hints
    #[command(override_usage = "cargo lab-hint [TASK]")]
    Hint {
        /// The task, such as B1 [default: the first that is unfinished]
        task: Option<String>,
    },
    /// Do the lab on one screen, with a check after each save
    #[command(override_usage = "cargo lab-watch [TASK]")]
    Watch {
        /// Only this task, such as B1, or this part, such as B
        task: Option<String>,
    },
    /// Put one task's stub back, and keep a copy of the old file
    #[command(override_usage = "cargo lab-reset <TASK>")]
    Reset {
        /// The task, such as B1
        #[arg(default_value = "", hide_default_value = true)]
        task: String,
    },
    /// Zip your files into out/submission.zip
    #[command(override_usage = "cargo lab-submit")]
    Submit,
    /// Take a newer starter, and keep your own work
    #[command(override_usage = "cargo lab-update [--anyway] <FROM>")]
    Update {
        /// The new starter.zip, or the folder that it unpacks to
        #[arg(value_parser = typed_path())]
        from: PathBuf,
        /// Take it even if it is older than yours, or for another course
        #[arg(long)]
        anyway: bool,
    },
}

fn main() -> ExitCode {
    commands::exit_code(|| run(Arguments::parse().command.unwrap_or(Command::Run { book: None })))
}

/// Carries out `command`, and says whether all is well.
fn run(command: Command) -> Result<bool> {
    let root = round_trip::find_kit()?;
    commands::download_the_rest(&root);
    match command {
        Command::Run { book } => commands::run(&Kit::find()?, book),
        Command::Check { task } => commands::check(&Kit::find()?, &Selection::new(task.as_deref())),
        Command::Hint { task } => commands::hint(&Kit::find()?, &Selection::new(task.as_deref())),
        Command::Watch { task } => commands::watch(&Kit::find()?, &Selection::new(task.as_deref())),
        Command::Reset { task } => commands::reset(&Kit::find()?, &task),
        Command::Submit => commands::submit(&Kit::find()?),
        Command::Update { from, anyway: false } => commands::update(&root, &from),
        Command::Update { from, anyway: true } => commands::update_anyway(&root, &from),
    }
}
