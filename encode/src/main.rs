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
// For `args`, which is a module of the library too.
use encode::{QueueKind, Ties};
use huffman::cli::{self, Console, Input, Output, WrongUsage};
use huffman::{Counts, Summary, gzip, pipeline, utf8};

use args::Args;
use book::Book;
use plan::Plan;

fn main() -> ExitCode {
    cli::run("encode", || run(&Args::parse()))
}

/// What a run found, for its summary.
struct Figures {
    summary: Summary,
    counts: Counts,
}

fn run(args: &Args) -> Result<()> {
    cli::refuse_overlap(&args.inputs(), &args.outputs())?;
    let console = Console { stdout_is_taken: args.outputs().into_iter().any(cli::is_standard) };
    // JSON is data too, so no trace or tree may share standard output with it.
    let trace_console = Console { stdout_is_taken: console.stdout_is_taken || args.json };
    if args.table.table_only
        && let Some(path) = &args.table.frequencies
    {
        return table_only::run(args, path, console, trace_console);
    }

    let mut input = open(args)?;
    let head = if args.quiet || args.json { Vec::new() } else { input.peek(utf8::HEAD_BYTES)? };
    let figures =
        if args.gzip { to_gzip(args, input)? } else { to_text(args, input, trace_console)? };
    if let Some(Figures { summary, counts }) = figures {
        let text =
            if args.json { summary.to_json() } else { summary.to_text(utf8::note(&head, &counts)) };
        console.say(text)?;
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
fn to_text(args: &Args, input: Input, trace_console: Console) -> Result<Option<Figures>> {
    let mut book = Book::new(input);
    let plan = Plan::new(&args.table, &mut book, trace_console)?;
    let mut figures = None;
    if !args.quiet {
        figures =
            Some(Figures { summary: plan.summary(&mut book)?, counts: book.survey()?.counts });
    }

    let mut outputs = Vec::new();
    outputs.extend(plan.draw(&args.table, trace_console)?);
    if let Some(path) = &args.table.report {
        outputs.push(Output::holding(path, plan.report(&mut book)?)?);
    }
    let table_file = plan.table_file(args.code())?;
    let mut bits = Output::create(&args.output)?;
    if bits.is_written_through() && args.code().is_some_and(|path| !path.exists()) {
        // A `decode` down the pipe needs the table now, and no earlier one is replaced.
        cli::commit(table_file)?;
    } else {
        outputs.extend(table_file);
    }

    book.encode(&plan.table, &mut bits)?;
    outputs.push(bits);
    cli::commit(outputs)?;
    Ok(figures)
}

/// Real bits, in one pass, with each member's table inside the file.
fn to_gzip(args: &Args, mut input: Input) -> Result<Option<Figures>> {
    let mut output = Output::create(&args.output)?;
    let advice = "gzip is binary, and would garble the terminal; name a file with -o, or redirect";
    ensure!(!output.is_terminal(), WrongUsage(advice.into()));
    input.show_progress("Compressing");
    let compressed = gzip::compress(&mut input, &mut output, pipeline::threads(args.threads))?;
    let mut figures = None;
    if !args.quiet {
        let summary = Summary::of_gzip(&compressed, compression_ratio);
        figures = Some(Figures { summary, counts: compressed.counts });
    }
    cli::commit([output])?;
    Ok(figures)
}
