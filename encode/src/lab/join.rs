//! Task B3: one step of Huffman's algorithm.

use super::queue::Queue;

/// Task B3: replaces the two lightest nodes in `queue` with their parent.
///
/// The parent is a [`Node::Branch`](crate::Node::Branch) that weighs as much as
/// the two together. The first node popped is its left child and the second its
/// right, and it enters the queue as any new node does.
///
/// This is one step, not the whole loop. A queue with fewer than two nodes is
/// left as it was.
pub fn join_lightest(queue: &mut Queue) {
    // BEGIN SOLUTION B3
    let Some(left) = queue.pop() else { return };
    let Some(right) = queue.pop() else {
        queue.insert(left);
        return;
    };
    queue.insert(crate::Node::Branch {
        weight: left.weight() + right.weight(),
        left: Box::new(left),
        right: Box::new(right),
    });
    // END SOLUTION
}
