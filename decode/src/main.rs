//! `decode`: read the table, rebuild the tree, walk it, write the bytes.

mod args;
mod cache;
mod decoder;
mod tracer;

use std::io::Write;
use std::process::ExitCode;

use anyhow::{Context, Result, bail, ensure};
use clap::Parser;
use decode::Node;
use decode::lab::rebuild::rebuild_tree;
use huffman::cli::{self, Console, Input, Output, WrongUsage};
use huffman::picture::Picture;
use huffman::{CodeTable, bits, files, gzip, pipeline};

use args::Args;
use decoder::Decoder;
use tracer::Tracer;

/// How much must have come down a pipe before the table is read.
const BYTES_BEFORE_THE_TABLE: u64 = 4 << 20;

fn main() -> ExitCode {
    cli::run("decode", || run(&Args::parse()))
}

fn run(args: &Args) -> Result<()> {
    cli::refuse_overlap(&[&args.input, args.table.code()], &args.outputs())?;
    let console = Console { stdout_is_taken: cli::is_standard(&args.output) };
    let mut input = Input::open(&args.input)?;
    let head = input.peek(2)?;
    // A .gz that has lost its start is damaged gzip, not an empty run of bits.
    let was_gzip = args.input.extension() == Some("gz".as_ref()) && head.len() < 2;
    let is_gzip = gzip::is_gzip(&head) || was_gzip;
    let summary = if is_gzip { from_gzip(args, input)? } else { from_text(args, input, console)? };
    if !args.quiet {
        console.say(summary)?;
    }
    Ok(())
}

/// The lab's way: a table in code.txt, and a character for each bit.
fn from_text(args: &Args, mut input: Input, console: Console) -> Result<String> {
    let name = input.name().to_owned();
    let code = args.table.code();
    let is_piped = cli::is_standard(&args.input);
    if is_piped {
        // In `encode -o - | decode -`, waiting for the bits lets the table be written.
        input.peek(BYTES_BEFORE_THE_TABLE)?;
    }
    let read_table =
        || cli::read_table(code, args.table.symbols, files::parse_code).map(|(table, _)| table);
    let table = read_table()?;
    let root = rebuild_tree(&table);
    let tree_file = match &args.table.tree {
        Some(target) => target.draw(&picture(&root)?, console)?,
        None => None,
    };

    let mut output = Output::create(&args.output)?;
    let mut decoder = Decoder::new(&root);
    let mut tracer = None;
    if args.table.trace {
        tracer = Some(Tracer::new(&root, table.longest(), console));
    }
    let mut bytes = 0;
    input.show_progress("Decoding");
    let walked = bits::read(&mut input, pipeline::threads(args.threads), |run| -> Result<()> {
        if let Some(tracer) = &mut tracer {
            tracer.feed(run)?;
        }
        let symbols = decoder.feed(run)?;
        bytes += symbols.len();
        Ok(output.write_all(symbols)?)
    });
    if is_piped && code.is_file() && read_table()? != table {
        bail!(
            "{} changed while it was in use; let encode finish before decode starts",
            code.display()
        );
    }
    walked.map_err(|error| cli::about(&name, error))?;
    if let Some(tracer) = tracer {
        tracer.finish(bytes)?;
    }
    let bits = decoder.finish().context(name)?;
    cli::commit(tree_file.into_iter().chain([output]))?;
    Ok(format!("Decoded {bits} bits into {bytes} bytes"))
}

fn from_gzip(args: &Args, mut input: Input) -> Result<String> {
    let name = input.name().to_owned();
    let advice = "is gzip, which holds its own tables; leave out -c, --symbols, --trace and --tree";
    ensure!(!args.table.is_given(), WrongUsage(format!("{name} {advice}")));
    let mut output = Output::create(&args.output)?;
    input.show_progress("Decompressing");
    let sizes = gzip::decompress(&mut input, &mut output, pipeline::threads(args.threads))
        .map_err(|error| cli::about(&name, error))?;
    cli::commit([output])?;
    Ok(format!("Decoded {} bytes of gzip into {} bytes", sizes.bytes_read, sizes.bytes_written))
}

/// The tree that task A1 built, which need not be the one that the table asks for.
fn picture(root: &Node) -> Result<Picture> {
    let leaves = root.levels().into_iter().filter_map(|(path, node)| Some((node.symbol?, path)));
    let table = CodeTable::new(leaves).context("the tree from task A1 cannot be drawn")?;
    Ok(Picture::new(&table, None))
}
