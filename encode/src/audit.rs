//! Noticing a mistake in the lab's code, before it becomes a wrong file.

use anyhow::{Result, ensure};
use huffman::trace::Snapshot;
use huffman::{CodeTable, Weight, Weights};

use crate::QueueKind;

/// Checks that each step left one node fewer, in order, with nothing lost.
pub fn queues(snapshots: &[Snapshot], weights: &Weights) -> Result<()> {
    queues_of(QueueKind::List, snapshots, weights)
}

/// Like [`queues`], blaming the tasks of this `kind` of queue.
pub fn queues_of(kind: QueueKind, snapshots: &[Snapshot], weights: &Weights) -> Result<()> {
    let [first, all] = match kind {
        QueueKind::List => ["task B1", "tasks B1, B2 and B3"],
        QueueKind::Heap => ["task D1", "tasks D1, D2 and D3"],
    };
    let symbols = sorted(weights.as_slice().iter().map(|&(symbol, _)| symbol));
    for (step, queue) in snapshots.iter().enumerate() {
        let tasks = if step == 0 { first } else { all };
        let fault = |what: &str| format!("at step {step} {what}; check {tasks}, and try --trace");
        let (found, expected) = (queue.len(), symbols.len() - step);
        ensure!(
            found == expected,
            fault(&format!("the queue's length is {found}, not {expected}"))
        );
        ensure!(queue.is_sorted_by_key(|node| node.weight), fault("the queue is not sorted"));
        ensure!(
            sorted(queue.iter().flat_map(|node| node.symbols.iter().copied())) == symbols,
            fault("a symbol is lost or repeated")
        );
        let sum = |symbols: &[u8]| symbols.iter().map(|&s| weights.get(s)).sum::<Weight>();
        ensure!(
            queue.iter().all(|node| node.weight == sum(&node.symbols)),
            fault("a node does not weigh as much as its leaves")
        );
    }
    Ok(())
}

/// Checks that the symbols with a weight are the symbols with a code.
pub fn codes(table: &CodeTable, weights: &Weights) -> Result<()> {
    let symbols = sorted(weights.as_slice().iter().map(|&(symbol, _)| symbol));
    ensure!(
        table.iter().map(|(symbol, _)| symbol).eq(symbols),
        "the codes are not those of the tree's leaves; check tasks B2 and B4"
    );
    Ok(())
}

fn sorted(symbols: impl Iterator<Item = u8>) -> Vec<u8> {
    let mut symbols: Vec<u8> = symbols.collect();
    symbols.sort_unstable();
    symbols
}
