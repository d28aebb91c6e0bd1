//! Huffman's algorithm: fill the queue, then join until one node is left.

use std::iter;

use huffman::Weight;

use crate::Node;
use crate::lab::join::join_lightest;
use crate::lab::queue::Queue;

/// Who goes first among nodes of equal weight.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Ties {
    /// Leaves enter in byte order, and a new node goes first
    Lab,
    /// Leaves enter in order of first appearance, and a new node goes last
    Fifo,
}

/// What the nodes wait in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum QueueKind {
    /// The sorted linked list of Part B
    List,
    /// The binary heap of Part D
    Heap,
}

/// Builds the lab's tree for `weights`, or `None` if there are no symbols.
#[inline] // So it is compiled where it is used, and not again after each of your edits.
pub fn build_tree(weights: &[(u8, Weight)]) -> Option<Node> {
    build_tree_with(weights, Ties::Lab, |_| {})
}

/// Like [`build_tree`], with a choice of `ties`. `watch` sees the queue when
/// all the leaves are in, and again after each join.
pub fn build_tree_with(
    weights: &[(u8, Weight)],
    ties: Ties,
    mut watch: impl FnMut(Vec<&Node>),
) -> Option<Node> {
    let mut leaves = weights.to_vec();
    match ties {
        Ties::Lab => leaves.sort_unstable(),
        // `insert` puts a node in front of its equals, so the last goes in first.
        Ties::Fifo => leaves.reverse(),
    }
    let mut queue = Queue::new();
    for (symbol, weight) in leaves {
        queue.insert(Node::Leaf { symbol, weight });
    }
    watch(waiting(&queue).collect());

    for _ in 1..weights.len() {
        let joined_weight = waiting(&queue).take(2).map(Node::weight).sum();
        join_lightest(&mut queue);
        if ties == Ties::Fifo {
            send_behind_equals(&mut queue, joined_weight);
        }
        watch(waiting(&queue).collect());
    }
    queue.pop()
}

fn waiting(queue: &Queue) -> impl Iterator<Item = &Node> {
    iter::successors(queue.head.as_deref(), |entry| entry.next.as_deref()).map(|entry| &entry.node)
}

/// Moves the first node of this `weight` behind the others that weigh the same.
fn send_behind_equals(queue: &mut Queue, weight: Weight) {
    // Counting first ends the loop even if `pop` never gives `None`.
    let length = waiting(queue).count();
    let mut nodes: Vec<Node> = (0..length).filter_map(|_| queue.pop()).collect();
    if let Some(first) = nodes.iter().position(|node| node.weight() == weight) {
        nodes[first..].rotate_left(1);
    }
    for node in nodes.into_iter().rev() {
        queue.insert(node);
    }
}
