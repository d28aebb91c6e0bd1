//! `decode`: read the table, rebuild the tree, walk it, write the bytes.

mod args;
mod cache;
mod decoder;
mod tracer;

use std::io::Write;
use std::path::Path;
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use decode::Node;
use decode::lab::rebuild::rebuild_tree;
use huffman::cli::{self, Console, Input, Output};
use huffman::picture::Picture;
use huffman::{CodeTable, bits, files, pipeline};

use args::Args;
use decoder::Decoder;
use tracer::Tracer;

/// How much of the input must have arrived before the table is read.
const PATIENT_BYTES: u64 = 4 << 20;

fn main() -> ExitCode {
    cli::run("decode", || run(&Args::parse()))
}

fn run(args: &Args) -> Result<()> {
    let code = args.table.code.as_deref().unwrap_or(Path::new("code.txt"));
    cli::refuse_overlap(&[&args.input, code], &args.outputs())?;
    let console = Console { stdout_is_taken: cli::is_standard(&args.output) };
    let mut input = Input::open(&args.input)?;
    let name = input.name().to_owned();
    // In `encode -o - | decode -`, waiting for the bits lets the table be written.
    input.peek(PATIENT_BYTES)?;
    let read_table =
        || cli::read_table(code, args.table.symbols, files::parse_code).map(|read| read.0);
    let table = read_table()?;
    let root = rebuild_tree(&table);
    let tree_file = match &args.table.tree {
        Some(target) => target.draw(&picture(&root)?, console)?,
        None => None,
    };

    let mut output = Output::create(&args.output)?;
    let mut decoder = Decoder::new(&root);
    let mut tracer = args.table.trace.then(|| Tracer::new(&root, table.longest(), console));
    let mut bytes = 0;
    input.show_progress("Decoding");
    bits::read(&mut input, pipeline::threads(args.threads), |run| -> Result<()> {
        if let Some(tracer) = &mut tracer {
            tracer.feed(run)?;
        }
        let symbols = decoder.feed(run)?;
        bytes += symbols.len();
        Ok(output.write_all(symbols)?)
    })
    .map_err(|error| cli::about(&name, error))?;
    ensure!(
        !cli::is_standard(&args.input) || !code.is_file() || read_table()? == table,
        "{} changed while it was in use; let encode finish before decode starts",
        code.display()
    );
    if let Some(tracer) = tracer {
        tracer.finish(bytes)?;
    }
    let bits = decoder.finish().context(name)?;
    cli::commit(tree_file.into_iter().chain([output]))?;

    if !args.quiet {
        console.say(format!("Decoded {bits} bits into {bytes} bytes"))?;
    }
    Ok(())
}

/// The tree that task A1 built, which need not be the one that the table asks for.
fn picture(root: &Node) -> Result<Picture> {
    let leaves = root.levels().into_iter().filter_map(|(path, node)| Some((node.symbol?, path)));
    let table = CodeTable::new(leaves).context("the tree from task A1 cannot be drawn")?;
    Ok(Picture::new(&table, None))
}
