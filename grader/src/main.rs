//! The students' commands.

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;
use grader::failure::Kind;
use grader::kit::Kit;
use grader::{check, files, run, watch};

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
    /// Zip your files into out/submission.zip
    Submit,
}

fn main() -> ExitCode {
    grader::main(|| {
        let command = Command::parse();
        let kit = Kit::find()?;
        match command {
            Command::Run { book } => run::run(&kit, book),
            Command::Check { task } => check::check(&kit, task.as_deref()),
            Command::Watch { task } => watch::watch(&kit, task.as_deref()),
            Command::Submit => submit(&kit),
        }
    })
}

fn submit(kit: &Kit) -> Result<bool> {
    let lab = kit.lab_files()?;
    files::write(&kit.root.join("out/submission.zip"), files::zip(&lab)?)?;
    lab.keys().for_each(|path| println!("  {path}"));
    println!("Hand in out/submission.zip, which holds these {} files.", lab.len());
    let report = check::score(kit, None)?;
    let remarks = report.problems.iter().chain(&report.notes);
    remarks.for_each(|remark| println!("{}", textwrap::fill(remark, 80)));
    let broken =
        report.tasks.iter().filter(|task| task.failures().any(|(_, f)| f.kind == Kind::Build));
    let broken: Vec<&str> = broken.map(|task| task.id.as_str()).collect();
    if !broken.is_empty() {
        println!("Code that does not compile earns nothing. That is so for {}.", broken.join(", "));
    }
    let advice = if report.is_perfect() { "" } else { " Run `make check` to see what is left." };
    println!("They score {}/{} here.{advice}", report.score, report.max_score);
    Ok(true)
}
