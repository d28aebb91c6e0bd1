//! `make submit`. It is built with other features than `lab`, so it has a name of
//! its own: Windows cannot replace a program that `make watch` is running.

use std::process::ExitCode;

use clap::Parser;
use grader::kit::Kit;

/// Zip your files into out/submission.zip
#[derive(Parser)]
#[command(bin_name = "cargo lab-submit")]
struct Arguments {}

fn main() -> ExitCode {
    grader::main(|| {
        Arguments::parse();
        grader::submit::submit(&Kit::find()?)
    })
}
