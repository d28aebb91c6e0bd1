//! Settling on a code table: built from weights, or read from a file.

use anyhow::{Context, Result};
use encode::lab::codes::generate_codes;
use encode::lab::ratio::compression_ratio;
use encode::{Node, audit, build_tree_with};
use huffman::cli::{self, Console, Input};
use huffman::picture::Picture;
use huffman::trace::{self, History, Waiting};
use huffman::{CodeTable, Profile, Report, Summary, files};

use crate::args::TableArgs;
use crate::survey::Survey;

/// The table that the input will be encoded with.
pub struct Plan {
    /// The final codes.
    pub table: CodeTable,
    /// How they came about; `None` under `--use-code`.
    pub history: Option<History>,
    /// The text of code.txt; `None` under `--use-code`, which writes none.
    pub text: Option<String>,
    /// The size of the table's file, whether it is written or read.
    pub table_bytes: u64,
}

impl Plan {
    /// The plan for the input that `survey` describes. A trace goes to `console`.
    pub fn new(args: &TableArgs, survey: &Survey, console: Console) -> Result<Self> {
        if let Some(path) = &args.use_code {
            let (table, table_bytes) = cli::read_table(path, args.symbols, files::parse_code)?;
            return Ok(Self { table, history: None, text: None, table_bytes });
        }
        let weights = match (&args.frequencies, &args.sample) {
            (Some(path), _) => cli::read_table(path, args.symbols, files::parse_frequencies)?.0,
            (_, Some(path)) => Survey::of(&mut Input::open(path)?)?.weights(),
            _ => survey.weights(),
        };

        let mut snapshots = Vec::new();
        let tree = build_tree_with(weights.as_slice(), args.ties, |queue| {
            let note = |node: &Node| Waiting { symbols: node.symbols(), weight: node.weight() };
            snapshots.push(queue.into_iter().map(note).collect());
        });
        // The trace comes before the audit, because it shows what went wrong.
        if args.trace {
            console.say(trace::format(&snapshots, &weights))?;
        }
        audit::queues(&snapshots, &weights)?;
        let built = CodeTable::new(tree.iter().flat_map(generate_codes))
            .context("the codes from task B4 do not make a table")?;
        audit::codes(&built, &weights)?;

        let table = args.canonical.map_or_else(|| built.clone(), |order| order.relabel(&built));
        let text = files::format_code(&table, args.with_frequencies.then_some(&weights));
        let history = Some(History { weights, snapshots, built });
        Ok(Self { table, history, table_bytes: text.len() as u64, text: Some(text) })
    }

    /// The tree of the final codes.
    pub fn picture(&self) -> Picture {
        Picture::new(&self.table, self.history.as_ref().map(|history| &history.weights))
    }

    /// The figures for an input that takes `cost` bits, with the ratio of task C2.
    pub fn summary(&self, survey: &Survey, cost: u64) -> Summary {
        let profile = Profile::of(&survey.counts);
        Summary::new(profile, cost, self.table.longest(), self.table_bytes, compression_ratio)
    }

    /// The HTML page for the input called `name`.
    pub fn report(&self, name: &str, survey: &Survey, cost: u64) -> String {
        let Survey { head, counts, .. } = survey;
        let (table, history) = (&self.table, self.history.as_ref());
        Report { name, head, counts, table, history, summary: &self.summary(survey, cost) }
            .to_html()
    }
}
