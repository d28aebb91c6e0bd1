//! Huffman's algorithm with the heap of Part D, which keeps no order among equals.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use huffman::Weight;

use crate::lab::heap::{Heap, join_smallest};
use crate::{Node, Ties};

/// A node in the heap. The lighter of two is the smaller, and of two that weigh
/// the same, the one with the lower rank.
#[derive(Clone, Debug)]
pub struct Ranked {
    /// The node that waits here.
    pub node: Node,
    /// Its place among equal weights.
    pub rank: i32,
}

impl Ord for Ranked {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.node.weight(), self.rank).cmp(&(other.node.weight(), other.rank))
    }
}

impl PartialOrd for Ranked {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Ranked {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Ranked {}

/// The same tree as from [`build_tree_with`](crate::build_tree_with). `watch`
/// sees the nodes in the order in which they should leave the heap.
pub fn build_tree_in_heap(
    weights: &[(u8, Weight)],
    ties: Ties,
    mut watch: impl FnMut(Vec<&Node>),
) -> Option<Node> {
    let mut leaves = weights.to_vec();
    if ties == Ties::Lab {
        leaves.sort_unstable();
    }
    // With falling ranks a new node goes before its equals, and with rising ones behind.
    let mut ranks = (0..).map(|turn: i32| if ties == Ties::Lab { -turn } else { turn });
    let mut heap = Heap { items: Vec::new() };
    for ((symbol, weight), rank) in leaves.into_iter().zip(&mut ranks) {
        heap.push(Ranked { node: Node::Leaf { symbol, weight }, rank });
    }
    watch(waiting(&heap));
    for rank in ranks.take(weights.len().saturating_sub(1)) {
        join_smallest(&mut heap, rank);
        watch(waiting(&heap));
    }
    heap.pop().map(|root| root.node)
}

/// The nodes, sorted only if they are in heap order, so that a fault shows.
fn waiting(heap: &Heap<Ranked>) -> Vec<&Node> {
    let mut items: Vec<&Ranked> = heap.items.iter().collect();
    if (1..items.len()).all(|child| items[(child - 1) / 2] <= items[child]) {
        items = BinaryHeap::from(items).into_sorted_vec();
    }
    items.into_iter().map(|item| &item.node).collect()
}
