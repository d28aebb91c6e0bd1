//! `encode`: count, build the tree, write the table and the bits, report.

mod args;
mod book;
mod plan;
mod survey;
mod table_only;

use std::process::ExitCode;

use anyhow::{Result, anyhow, ensure};
use clap::Parser;
use encode::lab::ratio::compression_ratio;
use encode::{QueueKind, Ties};
use huffman::cli::{self, Console, Input, Output, WrongUsage};
use huffman::{Counts, Summary, gzip, pipeline, utf8};

use args::Args;
use book::Book;
use plan::Plan;

fn main() -> ExitCode {
    cli::run("encode", || run(&Args::parse()))
}

fn run(args: &Args) -> Result<()> {
    cli::refuse_overlap(&args.inputs(), &args.outputs())?;
    let console = Console { stdout_is_taken: args.outputs().into_iter().any(cli::is_standard) };
    // JSON is data too, so nothing else may share standard output with it.
    let aside = Console { stdout_is_taken: console.stdout_is_taken || args.json };
    if let Some(path) = args.table.frequencies.as_ref().filter(|_| args.table.table_only) {
        return table_only::run(args, path, console, aside);
    }
    let mut input = open(args)?;
    let head = input.peek(if args.quiet || args.json { 0 } else { utf8::HEAD_BYTES })?;
    match if args.gzip { to_gzip(args, input)? } else { to_text(args, input, aside)? } {
        Some((summary, _)) if args.json => console.say(summary.to_json())?,
        Some((summary, counts)) => console.say(summary.to_text(utf8::note(&head, &counts)))?,
        None => {}
    }
    Ok(())
}

fn open(args: &Args) -> Result<Input> {
    match &args.text {
        Some(text) => Ok(Input::text(text.as_encoded_bytes())),
        None => Input::open(&args.input).map_err(|error| match args.table.frequencies {
            Some(_) => anyhow!("{error}; to see the code for the weights alone, add --table-only"),
            None => error.into(),
        }),
    }
}

/// The lab's way: one table in code.txt, and a character for each bit.
fn to_text(args: &Args, input: Input, aside: Console) -> Result<Option<(Summary, Counts)>> {
    let mut book = Book::new(input);
    let plan = Plan::new(&args.table, &mut book, aside)?;
    let summary =
        if args.quiet { None } else { Some((plan.summary(&mut book)?, book.survey()?.counts)) };

    let mut views = Vec::from_iter(plan.draw(&args.table, aside)?);
    if let Some(path) = &args.table.report {
        views.push(Output::holding(path, plan.report(&mut book)?)?);
    }

    let code = args.code().zip(plan.text.as_ref());
    let mut table_file = code.map(|(path, text)| Output::holding(path, text)).transpose()?;
    let mut output = Output::create(&args.output)?;
    if output.is_written_through() && code.is_some_and(|(path, _)| !path.exists()) {
        // A `decode` down the pipe needs the table now, and nothing is replaced.
        cli::commit(table_file.take())?;
    }
    book.encode(&plan.table, &mut output)?;
    cli::commit(views.into_iter().chain(table_file).chain([output]))?;
    Ok(summary)
}

/// Real bits, in one pass, with each member's table inside the file.
fn to_gzip(args: &Args, mut input: Input) -> Result<Option<(Summary, Counts)>> {
    let mut output = Output::create(&args.output)?;
    let advice = "gzip is binary, and would garble the terminal; name a file with -o, or redirect";
    ensure!(!output.is_terminal(), WrongUsage(advice.into()));
    input.show_progress("Compressing");
    let compressed = gzip::compress(&mut input, &mut output, pipeline::threads(args.threads))?;
    let summary = (!args.quiet).then(|| Summary::of_gzip(&compressed, compression_ratio));
    cli::commit([output])?;
    Ok(summary.map(|summary| (summary, compressed.counts)))
}
