//! The command line of `encode`.

use std::ffi::OsString;
use std::path::PathBuf;

use huffman::symbol::Notation;

const EXAMPLES: &str = "\
Examples:
  encode                           book.txt into code.txt and encoded.txt
  encode novel.txt --json          the figures for any file, as JSON";

/// Huffman-code a file, and measure the compression ratio
#[derive(Debug, clap::Parser)]
#[command(name = "encode", version, after_help = EXAMPLES)]
pub struct Args {
    /// The file to encode; - is standard input
    #[arg(default_value = "book.txt")]
    pub input: PathBuf,

    /// Encode this string instead of a file
    #[arg(long, value_name = "STRING", conflicts_with = "input", allow_hyphen_values = true)]
    pub text: Option<OsString>,

    /// Where the bits go; - is standard output
    #[arg(short, long, value_name = "FILE", default_value = "encoded.txt")]
    pub output: PathBuf,

    /// Where the table goes
    #[arg(short, long, value_name = "FILE", default_value = "code.txt")]
    pub code: PathBuf,

    /// Take the weights from a table of symbols and frequencies
    #[arg(long, value_name = "FILE")]
    pub frequencies: Option<PathBuf>,

    /// How that table spells its symbols [default: detected]
    #[arg(long, value_name = "NOTATION", requires = "frequencies")]
    pub symbols: Option<Notation>,

    /// Print the summary as JSON
    #[arg(long, conflicts_with = "quiet")]
    pub json: bool,

    /// Print no summary
    #[arg(short, long)]
    pub quiet: bool,
}
