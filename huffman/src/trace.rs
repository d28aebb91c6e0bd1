//! The queue at each step of a run, written down.

use crate::symbol::{self, columns, padded};
use crate::{CodeTable, Weight, Weights};

/// A joined node's name is cut short beyond this many characters.
const NAME_WIDTH: usize = 12;

/// A queue is cut short where its names or its weights grow wider than this.
const COLUMN_WIDTH: usize = 48;

/// A node as it waited in the queue.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Waiting {
    /// The symbols at or below it, in byte order.
    pub symbols: Vec<u8>,
    /// Its weight.
    pub weight: Weight,
}

/// The queue at one moment, from front to back.
pub type Snapshot = Vec<Waiting>;

/// How one tree was built.
#[derive(Clone, Debug)]
pub struct History {
    /// What it was built from.
    pub weights: Weights,
    /// The queue when all the leaves were in, and after each join.
    pub snapshots: Vec<Snapshot>,
    /// The paths to its leaves, before any relabelling.
    pub built: CodeTable,
}

impl Waiting {
    /// Its name as in the lab, `abc`. A long one ends in its size: `abcdef…(26)`.
    #[deprecated = "`trace` writes the names itself"]
    pub fn name(&self) -> String {
        self.name_among(&Weights::default())
    }

    /// The same with the names in `weights`. Words are kept apart: `x1+x2`.
    pub(crate) fn name_among(&self, weights: &Weights) -> String {
        if let [symbol] = self.symbols[..] {
            return weights.name(symbol);
        }
        // `space` and `\n` spell single bytes, and are no words.
        let is_word = |(&symbol, name): (&u8, &String)| {
            name.chars().count() > 1 && (weights.is_numbered || *name != symbol::name(symbol))
        };
        let glue = if weights.names.iter().any(is_word) { "+" } else { "" };
        let short = |&symbol: &u8| match weights.name(symbol) {
            name if name == "space" => "␣".into(),
            name => name,
        };
        let parts: Vec<String> = self.symbols.iter().map(short).collect();
        if fitting(&parts, glue.len(), NAME_WIDTH) == parts.len() {
            return parts.join(glue);
        }
        let start = &parts[..fitting(&parts, glue.len(), NAME_WIDTH / 2).max(1)];
        format!("{}…({})", start.join(glue), parts.len())
    }
}

/// A heading, and a line for each snapshot: the nodes, then their weights.
pub fn format(snapshots: &[Snapshot], weights: &Weights) -> String {
    let mut rows = vec![["Step", "Queue, lightest first", "Weights"].map(String::from)];
    for (step, queue) in snapshots.iter().enumerate() {
        rows.push(row(step, queue, weights));
    }
    let width = rows.iter().map(|[_, names, _]| columns(names)).max().unwrap_or(0);
    let mut text = String::new();
    for [step, names, weights] in &rows {
        text += format!("{step:>4}  {}  {weights}", padded(names, width)).trim_end();
        text.push('\n');
    }
    text
}

fn row(step: usize, queue: &[Waiting], weights: &Weights) -> [String; 3] {
    let mut names: Vec<String> = queue.iter().map(|node| node.name_among(weights)).collect();
    let mut numbers: Vec<String> = queue.iter().map(|node| weights.show(node.weight)).collect();
    // The two that are joined next are always shown.
    let shown = fitting(&names, 1, COLUMN_WIDTH).min(fitting(&numbers, 1, COLUMN_WIDTH)).max(2);
    if shown < queue.len() {
        names.truncate(shown);
        names.push(format!("… {} more", queue.len() - shown));
        numbers.truncate(shown);
        numbers.push("…".into());
    }
    [step.to_string(), names.join(" "), numbers.join(" ")]
}

/// How many of the first `words` fit in `width`, with a `gap` after each.
fn fitting(words: &[String], gap: usize, width: usize) -> usize {
    let mut used = 0;
    for (count, word) in words.iter().enumerate() {
        used += columns(word) + gap;
        if used > width {
            return count;
        }
    }
    words.len()
}
