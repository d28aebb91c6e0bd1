//! The queue at each step of a run, written down.

use crate::symbol::{name, spell};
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
    pub fn name(&self) -> String {
        if let [symbol] = self.symbols[..] {
            return name(symbol);
        }
        let short = |&symbol: &u8| if symbol == b' ' { "␣".into() } else { spell(symbol) };
        let parts: Vec<String> = self.symbols.iter().map(short).collect();
        if fitting(&parts, 0, NAME_WIDTH) == parts.len() {
            return parts.concat();
        }
        let start = &parts[..fitting(&parts, 0, NAME_WIDTH / 2)];
        format!("{}…({})", start.concat(), parts.len())
    }
}

/// A heading, and a line for each snapshot: the nodes, then their weights.
pub fn format(snapshots: &[Snapshot], weights: &Weights) -> String {
    let heading = ["Step", "Queue, lightest first", "Weights"].map(String::from);
    let steps = snapshots.iter().enumerate().map(|(step, queue)| row(step, queue, weights));
    let rows: Vec<[String; 3]> = [heading].into_iter().chain(steps).collect();
    let width = rows.iter().map(|[_, names, _]| names.chars().count()).max().unwrap_or(0);
    let line = |[step, names, weights]: &[String; 3]| {
        format!("{step:>4}  {names:width$}  {weights}").trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}

fn row(step: usize, queue: &[Waiting], weights: &Weights) -> [String; 3] {
    let mut names: Vec<String> = queue.iter().map(Waiting::name).collect();
    let mut numbers: Vec<String> = queue.iter().map(|node| weights.show(node.weight)).collect();
    // The two that are joined next are always shown.
    let shown = fitting(&names, 1, COLUMN_WIDTH).min(fitting(&numbers, 1, COLUMN_WIDTH)).max(2);
    if shown < queue.len() {
        names.splice(shown.., [format!("… {} more", queue.len() - shown)]);
        numbers.splice(shown.., ["…".into()]);
    }
    [step.to_string(), names.join(" "), numbers.join(" ")]
}

/// How many of the first `words` fit in `width`, with a `gap` after each.
fn fitting(words: &[String], gap: usize, width: usize) -> usize {
    let ends = words.iter().scan(0, |end, word| {
        *end += word.chars().count() + gap;
        Some(*end)
    });
    ends.take_while(|&end| end <= width).count()
}
