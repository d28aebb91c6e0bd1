//! Huffman's algorithm: fill the queue, then join until one node is left.

use huffman::Weight;

use crate::Node;
use crate::lab::join::join_lightest;
use crate::lab::queue::Queue;

/// Builds the tree for `weights`, or `None` if there are no symbols.
pub fn build_tree(weights: &[(u8, Weight)]) -> Option<Node> {
    let mut leaves = weights.to_vec();
    leaves.sort_unstable();
    let mut queue = Queue::new();
    for (symbol, weight) in leaves {
        queue.insert(Node::Leaf { symbol, weight });
    }
    for _ in 1..weights.len() {
        join_lightest(&mut queue);
    }
    queue.pop()
}
