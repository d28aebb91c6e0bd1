//! `--table-only`: the code for some weights, with nothing to encode.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use huffman::cli::{self, Console, Output, WrongUsage};
use huffman::{Solution, files};

use crate::args::Args;
use crate::plan::Plan;

/// Solves the table at `path`. Traces and trees go to `trace_console`.
pub fn run(args: &Args, path: &Path, console: Console, trace_console: Console) -> Result<()> {
    let advice = "--with-frequencies adds a column to the table's file; name one with -c";
    ensure!(args.code().is_some() || !args.table.with_frequencies, WrongUsage(advice.into()));
    let name =
        if cli::is_standard(path) { "standard input".into() } else { path.to_string_lossy() };
    let (weights, _) = cli::read_table(path, args.table.symbols, files::parse_named_frequencies)?;
    let has_weight = weights.as_slice().iter().any(|&(_, weight)| weight > 0);
    ensure!(has_weight, "{name}: no symbol has a weight above 0, so there is no average to take");
    ensure!(
        args.code().is_none() || weights.are_bytes(),
        "{name}: its symbols are names, but those of a code file are bytes; leave out -c, or \
         give --symbols if they are decimal or hex"
    );
    let plan = Plan::build(&args.table, weights, trace_console)?;
    let history = plan.history.as_ref().context("no tree was built")?;
    let solution = Solution { table: &plan.table, history };

    let mut outputs = Vec::new();
    outputs.extend(plan.draw(&args.table, trace_console)?);
    if let Some(path) = &args.table.report {
        outputs.push(Output::holding(path, solution.to_html(&name))?);
    }
    outputs.extend(plan.table_file(args.code())?);
    cli::commit(outputs)?;
    if !args.quiet {
        console.say(if args.json { solution.to_json() } else { solution.to_string() })?;
    }
    Ok(())
}
