//! `encode`: count, build the tree, write the table and the bits, report.

mod args;
mod plan;
mod survey;

use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use huffman::cli::{self, Console, Input, Output};
use huffman::{bits, pipeline};

use args::Args;
use plan::Plan;
use survey::Survey;

fn main() -> ExitCode {
    cli::run("encode", || run(&Args::parse()))
}

fn run(args: &Args) -> Result<()> {
    cli::refuse_overlap(&args.inputs(), &args.outputs())?;
    let console = Console { stdout_is_taken: args.outputs().into_iter().any(cli::is_standard) };
    // JSON is data too, so nothing else may share standard output with it.
    let aside = Console { stdout_is_taken: console.stdout_is_taken || args.json };
    let mut input = match &args.text {
        Some(text) => Input::text(text.as_encoded_bytes()),
        None => Input::open(&args.input)?,
    };
    let name = input.name().to_owned();

    input.rewind()?;
    let survey = Survey::of(&mut input)?;
    let plan = Plan::new(&args.table, &survey, aside)?;
    let cost = survey.cost(&plan.table).context(name.clone())?;

    let mut views = Vec::new();
    if let Some(target) = &args.table.tree {
        views.extend(target.draw(&plan.picture(), aside)?);
    }
    if let Some(path) = &args.table.report {
        views.push(Output::holding(path, plan.report(&name, &survey, cost))?);
    }

    let code = &args.table.code;
    let mut table_file = plan.text.as_ref().map(|text| Output::holding(code, text)).transpose()?;
    let mut output = Output::create(&args.output)?;
    if output.is_written_through() && !code.exists() {
        // A `decode` down the pipe needs the table now, and nothing is replaced.
        cli::commit(table_file.take())?;
    }
    input.rewind()?;
    input.show_progress("Encoding");
    let written = bits::write(&plan.table, &mut input, &mut output, pipeline::threads(None))
        .map_err(|error| cli::about(&name, error))?;
    ensure!(written == cost, "{name} changed while it was being read; try again");
    cli::commit(views.into_iter().chain(table_file).chain([output]))?;

    let summary = plan.summary(&survey, cost);
    if args.json {
        console.say(summary.to_json())?;
    } else if !args.quiet {
        console.say(summary)?;
    }
    Ok(())
}
