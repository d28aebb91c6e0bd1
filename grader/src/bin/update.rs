//! `make update`. Like `make submit`, it needs zip, and so is a program of its own.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use grader::commands;

/// Take a newer starter, and keep your own work
#[derive(Parser)]
#[command(bin_name = "cargo lab-update")]
struct Arguments {
    /// The new starter.zip, or the folder that it unpacks to
    from: PathBuf,
}

fn main() -> ExitCode {
    commands::exit_code(|| {
        let from = Arguments::parse().from;
        commands::update(&round_trip::find_kit()?, &from)
    })
}
