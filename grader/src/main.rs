//! The students' commands.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use grader::assignment::{Kit, Selection};
use grader::commands;

/// The commands of the Huffman lab
#[derive(Parser)]
#[command(bin_name = "cargo lab-")]
enum Command {
    /// Encode a book into out/, decode it, compare, and print the ratio
    Run {
        /// Any file [default: data/book.txt]
        book: Option<PathBuf>,
    },
    /// Score this tree
    Check {
        /// Only this task, such as B1, or this part, such as B
        task: Option<String>,
    },
    /// Score this tree again after each save
    Watch {
        /// Only this task, such as B1, or this part, such as B
        task: Option<String>,
    },
    /// Put one task's stub back, and keep a copy of the old file
    Reset {
        /// The task, such as B1
        #[arg(default_value = "", hide_default_value = true)]
        task: String,
    },
    /// Zip your files into out/submission.zip
    #[cfg(feature = "zip")]
    Submit,
}

fn main() -> ExitCode {
    commands::exit_code(|| {
        let command = Command::parse();
        let kit = Kit::find()?;
        match command {
            Command::Run { book } => commands::run(&kit, book),
            Command::Check { task } => commands::check(&kit, &Selection::new(task.as_deref())),
            Command::Watch { task } => commands::watch(&kit, &Selection::new(task.as_deref())),
            Command::Reset { task } => commands::reset(&kit, &task),
            #[cfg(feature = "zip")]
            Command::Submit => commands::submit(&kit),
        }
    })
}
