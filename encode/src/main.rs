//! `encode`: count, build the tree, write the table and the bits, report.

mod args;
mod survey;

use std::path::Path;
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use encode::build_tree;
use encode::lab::codes::generate_codes;
use encode::lab::ratio::compression_ratio;
use huffman::cli::{self, Console, Input, Output};
use huffman::{CodeTable, Profile, Summary, bits, files, pipeline};

use args::Args;
use survey::Survey;

fn main() -> ExitCode {
    cli::run("encode", || run(&Args::parse()))
}

fn run(args: &Args) -> Result<()> {
    let book = args.text.is_none().then_some(args.input.as_path());
    let inputs: Vec<&Path> = book.into_iter().chain(args.frequencies.as_deref()).collect();
    let outputs = [args.output.as_path(), &args.code];
    cli::refuse_overlap(&inputs, &outputs)?;
    let mut input = match &args.text {
        Some(text) => Input::text(text.as_encoded_bytes()),
        None => Input::open(&args.input)?,
    };
    let name = input.name().to_owned();

    input.rewind()?;
    let survey = Survey::of(&mut input)?;
    let weights = match &args.frequencies {
        Some(path) => cli::read_table(path, args.symbols, files::parse_frequencies)?.0,
        None => survey.weights(),
    };
    let tree = build_tree(weights.as_slice());
    let table = CodeTable::new(tree.iter().flat_map(generate_codes))?;
    let cost = survey.cost(&table).context(name.clone())?;

    let table_text = files::format_code(&table, None);
    let mut files = vec![Output::holding(&args.code, &table_text)?];
    let mut output = Output::create(&args.output)?;
    if output.is_written_through() && !args.code.exists() {
        // A `decode` down the pipe needs the table now, and nothing is replaced.
        cli::commit(files.drain(..))?;
    }
    input.rewind()?;
    input.show_progress("Encoding");
    let written = bits::write(&table, &mut input, &mut output, pipeline::threads(None))
        .map_err(|error| cli::about(&name, error))?;
    ensure!(written == cost, "{name} changed while it was being read; try again");
    cli::commit(files.into_iter().chain([output]))?;

    let profile = Profile::of(&survey.counts);
    let table_bytes = table_text.len() as u64;
    let summary = Summary::new(profile, cost, table.longest(), table_bytes, compression_ratio);
    let console = Console { stdout_is_taken: outputs.into_iter().any(cli::is_standard) };
    if args.json {
        console.say(summary.to_json())?;
    } else if !args.quiet {
        console.say(summary)?;
    }
    Ok(())
}
