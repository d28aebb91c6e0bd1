//! The command line of `decode`.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use clap::builder::{PathBufValueParser, TypedValueParser};
use huffman::picture::Target;
use huffman::symbol::Notation;

const EXAMPLES: &str = "\
Examples:
  decode                               code.txt and encoded.txt into decoded.txt
  decode bits.txt -c table.txt -o -    print the result
  decode --tree - --trace              see the tree, and the walk through it
  decode novel.gz -o novel.txt         any gzip file";

/// Turn Huffman-coded bits back into the original bytes
#[derive(Debug, clap::Parser)]
#[command(name = "decode", version, after_help = EXAMPLES)]
#[non_exhaustive]
pub struct Args {
    /// The 0s and 1s, or a gzip file; - is standard input
    #[arg(default_value = "encoded.txt")]
    pub input: PathBuf,

    /// Where the bytes go; - is standard output
    #[arg(short, long, value_name = "FILE", default_value = "decoded.txt")]
    pub output: PathBuf,

    /// Use up to N threads [default: one per core]
    #[arg(long, value_name = "N")]
    pub threads: Option<NonZeroUsize>,

    /// Print no summary
    #[arg(short, long)]
    pub quiet: bool,

    /// The flags that are about the code table.
    #[command(flatten)]
    pub table: TableArgs,
}

/// The flags that concern the table and its tree, as the group `table`.
#[derive(Debug, clap::Args)]
#[group(id = "table")]
#[command(next_help_heading = "The table and its tree")]
#[non_exhaustive]
pub struct TableArgs {
    /// The code table [default: code.txt]
    #[arg(short, long, value_name = "FILE")]
    code: Option<PathBuf>,

    /// How the table spells its symbols [default: detected]
    #[arg(long, value_name = "NOTATION")]
    pub symbols: Option<Notation>,

    /// Print the first codes, each with its symbol
    #[arg(long)]
    pub trace: bool,

    /// Draw the tree: .svg or .dot, or - for the terminal
    #[arg(long, value_name = "FILE", value_parser = PathBufValueParser::new().try_map(Target::new))]
    pub tree: Option<Target>,
}

impl Args {
    /// Every file that the run writes.
    pub fn outputs(&self) -> Vec<&Path> {
        let mut paths = vec![self.output.as_path()];
        paths.extend(self.table.tree.as_ref().and_then(Target::file));
        paths
    }
}

impl TableArgs {
    /// The table's file.
    pub fn code(&self) -> &Path {
        self.code.as_deref().unwrap_or(Path::new("code.txt"))
    }

    /// Whether any of these flags was given.
    pub fn is_given(&self) -> bool {
        self.code.is_some() || self.symbols.is_some() || self.trace || self.tree.is_some()
    }
}
