//! The command line of `encode`.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use clap::ArgGroup;
use clap::builder::{PathBufValueParser, TypedValueParser};
use huffman::Canonical;
use huffman::picture::Target;
use huffman::symbol::Notation;

use crate::{QueueKind, Ties};

const EXAMPLES: &str = "\
Examples:
  encode                           book.txt into code.txt and encoded.txt
  encode novel.txt --json          the figures for any file, as JSON
  encode --text banana --trace     the queue at each step
  encode --table-only --frequencies weights.txt
                                   the code for a textbook's exercise
  encode --report book.html        a page to step through in a browser
  encode novel.txt --gzip          real bits, in encoded.gz";

/// Huffman-code a file, and measure the compression ratio
#[derive(Debug, clap::Parser)]
#[command(name = "encode", version, after_help = EXAMPLES)]
#[non_exhaustive]
pub struct Args {
    /// The file to encode; - is standard input
    #[arg(default_value = "book.txt")]
    pub input: PathBuf,

    /// Encode this string instead of a file
    #[arg(long, value_name = "STRING", conflicts_with = "input", allow_hyphen_values = true)]
    pub text: Option<OsString>,

    /// Where the bits go (encoded.gz with --gzip); - is standard output
    #[arg(short, long, value_name = "FILE", default_value = "encoded.txt")]
    #[arg(default_value_if("gzip", "true", "encoded.gz"))]
    pub output: PathBuf,

    /// Write real bits, as a gzip file that any gunzip opens
    #[arg(long, conflicts_with = "table")]
    pub gzip: bool,

    /// With --gzip, use up to N threads [default: one per core]
    #[arg(long, value_name = "N", requires = "gzip", conflicts_with = "table")]
    pub threads: Option<NonZeroUsize>,

    /// Print the summary as JSON
    #[arg(long, conflicts_with = "quiet")]
    pub json: bool,

    /// Print no summary
    #[arg(short, long)]
    pub quiet: bool,

    /// The flags that are about the code table.
    #[command(flatten)]
    pub table: TableArgs,
}

/// The flags that concern the one table and its tree, as the group `table`.
#[derive(Debug, clap::Args)]
#[group(id = "table")]
#[command(next_help_heading = "The table and its tree")]
#[command(group = ArgGroup::new("table_file").args(["frequencies", "use_code"]))]
#[non_exhaustive]
pub struct TableArgs {
    /// Where the table goes [default: code.txt, or nowhere with --table-only]
    #[arg(short, long, value_name = "FILE")]
    code: Option<PathBuf>,

    /// Take the weights from a table of symbols and frequencies
    #[arg(long, value_name = "FILE")]
    pub frequencies: Option<PathBuf>,

    /// Show the code for --frequencies and its figures, and encode nothing
    #[arg(long, requires = "frequencies")]
    #[arg(conflicts_with_all = ["input", "text", "output", "sample", "use_code"])]
    pub table_only: bool,

    /// Take the weights from another text
    #[arg(long, value_name = "FILE", conflicts_with_all = ["frequencies", "symbols"])]
    pub sample: Option<PathBuf>,

    /// Encode with an existing table, and write none
    #[arg(long, value_name = "FILE", conflicts_with_all = ["code", "sample", "trace"])]
    #[arg(conflicts_with_all = ["ties", "queue", "canonical", "with_frequencies"])]
    pub use_code: Option<PathBuf>,

    /// How the table that is read spells its symbols [default: detected]
    #[arg(long, value_name = "NOTATION", requires = "table_file")]
    pub symbols: Option<Notation>,

    /// Who goes first among equal weights
    #[arg(long, value_name = "RULE", default_value = "lab")]
    pub ties: Ties,

    /// What the nodes wait in; both give the same table
    #[arg(long, value_name = "KIND", default_value = "list")]
    pub queue: QueueKind,

    /// Keep the lengths, and renumber the codes in order [default: deflate]
    #[arg(long, value_name = "ORDER", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "deflate")]
    pub canonical: Option<Canonical>,

    /// Add each symbol's share, 0 to 1, as a third column of the table
    #[arg(long)]
    pub with_frequencies: bool,

    /// Print the queue at each step
    #[arg(long)]
    pub trace: bool,

    /// Draw the tree: .svg or .dot, or - for the terminal
    #[arg(long, value_name = "FILE", value_parser = PathBufValueParser::new().try_map(Target::new))]
    pub tree: Option<Target>,

    /// Write one self-contained HTML page that shows the run
    #[arg(long, value_name = "FILE")]
    pub report: Option<PathBuf>,
}

impl Args {
    /// Every file that the run reads.
    pub fn inputs(&self) -> Vec<&Path> {
        let TableArgs { frequencies, sample, use_code, .. } = &self.table;
        let mut paths = Vec::new();
        if self.text.is_none() && !self.table.table_only {
            paths.push(self.input.as_path());
        }
        paths.extend([frequencies, sample, use_code].into_iter().filter_map(Option::as_deref));
        paths
    }

    /// Every file that the run writes.
    pub fn outputs(&self) -> Vec<&Path> {
        let mut paths = Vec::new();
        if !self.table.table_only {
            paths.push(self.output.as_path());
        }
        paths.extend(self.code());
        paths.extend(self.table.tree.as_ref().and_then(Target::file));
        paths.extend(self.table.report.as_deref());
        paths
    }

    /// Where the table is written, if anywhere.
    pub fn code(&self) -> Option<&Path> {
        if let Some(path) = &self.table.code {
            return Some(path);
        }
        let writes_none = self.table.use_code.is_some() || self.table.table_only || self.gzip;
        if writes_none { None } else { Some(Path::new("code.txt")) }
    }
}
