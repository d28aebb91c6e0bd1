//! `make submit`. It is built with other features than `lab`, so it has a name of
//! its own: Windows cannot replace a program that `make watch` is running.

use std::process::ExitCode;

use clap::Parser;
use grader::assignment::Kit;
use grader::commands;

/// Zip your files into out/submission.zip
#[derive(Parser)]
#[command(bin_name = "cargo lab-submit")]
struct Arguments {}

fn main() -> ExitCode {
    commands::exit_code(|| {
        Arguments::parse();
        commands::submit(&Kit::find()?)
    })
}
