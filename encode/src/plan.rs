//! Settling on a code table: built from weights, or read from a file.

use std::path::Path;

use anyhow::{Context, Result};
use encode::lab::codes::generate_codes;
use encode::lab::ratio::compression_ratio;
use encode::{Node, QueueKind, audit, build_tree_in_heap, build_tree_with};
use huffman::cli::{self, Console, Input, Output};
use huffman::picture::Picture;
use huffman::trace::{self, History, Waiting};
use huffman::{CodeTable, Profile, Report, Summary, Weights, files};

use crate::args::TableArgs;
use crate::book::Book;
use crate::survey::Survey;

/// The table that the input will be encoded with.
pub struct Plan {
    /// The final codes.
    pub table: CodeTable,
    /// How they came about; `None` under `--use-code`.
    pub history: Option<History>,
    /// The text of code.txt; `None` under `--use-code`, which writes none.
    text: Option<String>,
    /// The size of the table's file, whether it is written or read.
    table_bytes: u64,
}

impl Plan {
    /// The plan for `book`. A trace goes to `console`.
    pub fn new(args: &TableArgs, book: &mut Book, console: Console) -> Result<Self> {
        if let Some(path) = &args.use_code {
            let (table, table_bytes) = cli::read_table(path, args.symbols, files::parse_code)?;
            return Ok(Self { table, history: None, text: None, table_bytes });
        }
        let weights = if let Some(path) = &args.frequencies {
            let (weights, _) = cli::read_table(path, args.symbols, files::parse_frequencies)?;
            weights
        } else if let Some(path) = &args.sample {
            Survey::of(&mut Input::open(path)?)?.weights()
        } else {
            book.survey()?.weights()
        };
        Self::build(args, weights, console)
    }

    /// The plan for `weights`, built by the lab's tasks.
    pub fn build(args: &TableArgs, weights: Weights, console: Console) -> Result<Self> {
        let mut snapshots = Vec::new();
        let watch = |queue: Vec<&Node>| {
            let note = |node: &Node| Waiting { symbols: node.symbols(), weight: node.weight() };
            snapshots.push(queue.into_iter().map(note).collect());
        };
        let tree = match args.queue {
            QueueKind::List => build_tree_with(weights.as_slice(), args.ties, watch),
            QueueKind::Heap => build_tree_in_heap(weights.as_slice(), args.ties, watch),
        };
        // The trace comes before the audit, because it shows what went wrong.
        if args.trace {
            console.say(trace::format(&snapshots, &weights))?;
        }
        audit::queues_of(args.queue, &snapshots, &weights)?;
        let codes = tree.as_ref().map(generate_codes).unwrap_or_default();
        let built = CodeTable::new(codes).context("the codes from task B4 do not make a table")?;
        audit::codes_of(args.queue, &built, &weights)?;

        let table = match args.canonical {
            Some(order) => order.relabel(&built),
            None => built.clone(),
        };
        let third_column = if args.with_frequencies { Some(&weights) } else { None };
        let text = files::format_code(&table, third_column);
        let history = Some(History { weights, snapshots, built });
        Ok(Self { table, history, table_bytes: text.len() as u64, text: Some(text) })
    }

    /// Draws the tree of the final codes, if it is asked for: on `console`, or
    /// in a file that is ready to commit.
    pub fn draw(&self, args: &TableArgs, console: Console) -> Result<Option<Output>> {
        let Some(target) = &args.tree else { return Ok(None) };
        let weights = self.history.as_ref().map(|history| &history.weights);
        Ok(target.draw(&Picture::new(&self.table, weights), console)?)
    }

    /// The table's file, ready to commit, if there is a `path` for it.
    pub fn table_file(&self, path: Option<&Path>) -> Result<Option<Output>> {
        match (path, &self.text) {
            (Some(path), Some(text)) => Ok(Some(Output::holding(path, text)?)),
            _ => Ok(None),
        }
    }

    /// The figures for `book`, with the ratio of task C2.
    pub fn summary(&self, book: &mut Book) -> Result<Summary> {
        let profile = Profile::of(&book.survey()?.counts);
        let bits = book.cost(&self.table)?;
        Ok(Summary::new(profile, bits, self.table.longest(), self.table_bytes, compression_ratio))
    }

    /// The HTML page for `book`.
    pub fn report(&self, book: &mut Book) -> Result<String> {
        let name = book.name();
        let summary = self.summary(book)?;
        let survey = book.survey()?;
        let report = Report {
            name: &name,
            head: &survey.head,
            counts: &survey.counts,
            table: &self.table,
            history: self.history.as_ref(),
            summary: &summary,
        };
        Ok(report.to_html())
    }
}
