//! Noticing a mistake in the lab's code, before it becomes a wrong file.

use anyhow::{Result, bail, ensure};
use huffman::trace::Snapshot;
use huffman::{CodeTable, Weight, Weights};

use crate::QueueKind;

/// For each byte, the weight of its leaf, if it has one.
type Leaves = [Option<Weight>; 256];

/// Checks that each step left one node fewer in this `kind` of queue, in order, with
/// nothing lost.
pub fn queues_of(kind: QueueKind, snapshots: &[Snapshot], weights: &Weights) -> Result<()> {
    let leaves = leaves_of(weights);
    for (step, queue) in snapshots.iter().enumerate() {
        // Each step joins two nodes into one.
        let expected_length = weights.as_slice().len() - step;
        if let Some(fault) = fault_in(queue, expected_length, &leaves) {
            // Up to step 0, nodes have only been put in.
            let tasks = match (kind, step) {
                (QueueKind::List, 0) => "task B1",
                (QueueKind::List, _) => "tasks B1, B2 and B3",
                (QueueKind::Heap, 0) => "task D1",
                (QueueKind::Heap, _) => "tasks D1, D2 and D3",
            };
            bail!("at step {step} {fault}; check {tasks}, and try --trace");
        }
    }
    Ok(())
}

/// Checks that the symbols with a weight are those with a code, from this `kind` of queue.
pub fn codes_of(kind: QueueKind, table: &CodeTable, weights: &Weights) -> Result<()> {
    let coded: Vec<u8> = table.iter().map(|(symbol, _)| symbol).collect();
    let tasks = match kind {
        QueueKind::List => "B2 and B4",
        QueueKind::Heap => "D2 and B4",
    };
    ensure!(
        has_each_leaf_once(&coded, &leaves_of(weights)),
        "the codes are not those of the tree's leaves; check tasks {tasks}"
    );
    Ok(())
}

/// What is wrong with a `queue` that should have `length` nodes, which hold every leaf once.
fn fault_in(queue: &Snapshot, length: usize, leaves: &Leaves) -> Option<String> {
    if queue.len() != length {
        return Some(format!("the queue's length is {}, not {length}", queue.len()));
    }
    if !queue.is_sorted_by_key(|node| node.weight) {
        return Some("the queue is not sorted".into());
    }

    let mut symbols = Vec::new();
    for node in queue {
        symbols.extend_from_slice(&node.symbols);
    }
    if !has_each_leaf_once(&symbols, leaves) {
        return Some("a symbol is lost or repeated".into());
    }

    for node in queue {
        let mut sum = 0;
        for &symbol in &node.symbols {
            sum += leaves[usize::from(symbol)].unwrap_or(0);
        }
        if node.weight != sum {
            return Some("a node does not weigh as much as its leaves".into());
        }
    }
    None
}

fn leaves_of(weights: &Weights) -> Leaves {
    let mut leaves = [None; 256];
    for &(symbol, weight) in weights.as_slice() {
        leaves[usize::from(symbol)] = Some(weight);
    }
    leaves
}

fn has_each_leaf_once(symbols: &[u8], leaves: &Leaves) -> bool {
    let mut unseen = *leaves;
    for &symbol in symbols {
        let leaf = &mut unseen[usize::from(symbol)];
        if leaf.is_none() {
            // It is unknown, or has been seen already.
            return false;
        }
        *leaf = None;
    }
    unseen.iter().all(Option::is_none)
}

/// [`queues_of`] for the list.
#[deprecated = "use `queues_of`"]
pub fn queues(snapshots: &[Snapshot], weights: &Weights) -> Result<()> {
    queues_of(QueueKind::List, snapshots, weights)
}

/// [`codes_of`] for the list.
#[deprecated = "use `codes_of`"]
pub fn codes(table: &CodeTable, weights: &Weights) -> Result<()> {
    codes_of(QueueKind::List, table, weights)
}
