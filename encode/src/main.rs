//! `encode`: count, build the tree, write the table and the bits, report.

mod args;
mod book;
mod plan;
mod survey;

use std::process::ExitCode;

use anyhow::{Result, ensure};
use clap::Parser;
use encode::lab::ratio::compression_ratio;
use huffman::cli::{self, Console, Input, Output, WrongUsage};
use huffman::{Summary, gzip, pipeline};

use args::Args;
use book::Book;
use plan::Plan;

fn main() -> ExitCode {
    cli::run("encode", || run(&Args::parse()))
}

fn run(args: &Args) -> Result<()> {
    cli::refuse_overlap(&args.inputs(), &args.outputs())?;
    let console = Console { stdout_is_taken: args.outputs().into_iter().any(cli::is_standard) };
    let input = match &args.text {
        Some(text) => Input::text(text.as_encoded_bytes()),
        None => Input::open(&args.input)?,
    };
    let summary = if args.gzip { to_gzip(args, input)? } else { to_text(args, input, console)? };
    match summary {
        Some(summary) if args.json => console.say(summary.to_json())?,
        Some(summary) => console.say(summary)?,
        None => {}
    }
    Ok(())
}

/// The lab's way: one table in code.txt, and a character for each bit.
fn to_text(args: &Args, input: Input, console: Console) -> Result<Option<Summary>> {
    // JSON is data too, so nothing else may share standard output with it.
    let aside = Console { stdout_is_taken: console.stdout_is_taken || args.json };
    let mut book = Book::new(input);
    let plan = Plan::new(&args.table, &mut book, aside)?;
    let summary = (!args.quiet).then(|| plan.summary(&mut book)).transpose()?;

    let mut views = Vec::new();
    if let Some(target) = &args.table.tree {
        views.extend(target.draw(&plan.picture(), aside)?);
    }
    if let Some(path) = &args.table.report {
        views.push(Output::holding(path, plan.report(&mut book)?)?);
    }

    let code = &args.table.code;
    let mut table_file = plan.text.as_ref().map(|text| Output::holding(code, text)).transpose()?;
    let mut output = Output::create(&args.output)?;
    if output.is_written_through() && !code.exists() {
        // A `decode` down the pipe needs the table now, and nothing is replaced.
        cli::commit(table_file.take())?;
    }
    book.encode(&plan.table, &mut output)?;
    cli::commit(views.into_iter().chain(table_file).chain([output]))?;
    Ok(summary)
}

/// Real bits, in one pass, with each member's table inside the file.
fn to_gzip(args: &Args, mut input: Input) -> Result<Option<Summary>> {
    let mut output = Output::create(&args.output)?;
    let advice = "gzip is binary, and would garble the terminal; name a file with -o, or redirect";
    ensure!(!output.is_terminal(), WrongUsage(advice.into()));
    input.show_progress("Compressing");
    let compressed = gzip::compress(&mut input, &mut output, pipeline::threads(args.threads))?;
    let summary = (!args.quiet).then(|| Summary::of_gzip(&compressed, compression_ratio));
    cli::commit([output])?;
    Ok(summary)
}
