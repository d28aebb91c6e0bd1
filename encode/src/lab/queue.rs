//! Tasks B1, B2 and B5: a priority queue, kept as a sorted linked list.

use crate::Node;

/// A pointer to the rest of the list, or `None` where the list ends.
pub type Link = Option<Box<Entry>>;

/// One place in the list.
#[derive(Debug)]
pub struct Entry {
    /// The node that waits here.
    pub node: Node,
    /// The entries behind this one.
    pub next: Link,
}

/// Nodes waiting to be joined, lightest first.
///
/// The fields are public so that a check can lay out a list, and read it back,
/// without relying on the methods that it is checking.
#[derive(Debug, Default)]
pub struct Queue {
    /// The first entry.
    pub head: Link,
}

impl Queue {
    /// An empty queue.
    pub fn new() -> Self {
        Self { head: None }
    }

    /// Task B1: puts `node` in its place, so that the list stays sorted.
    ///
    /// That place is behind every lighter node and in front of all the others:
    /// among equal weights, the new node goes first. The nodes already there
    /// keep their order. Nodes arrive in any order, and at most 256 wait at once.
    pub fn insert(&mut self, node: Node) {
        // BEGIN SOLUTION B1
        // The cursor points at a link, not at an entry, so the head, the middle
        // and the end are all one case.
        let is_lighter = |entry: &Entry| entry.node.weight() < node.weight();
        let mut cursor = &mut self.head;
        while cursor.as_deref().is_some_and(is_lighter) {
            cursor = &mut cursor.as_mut().expect("a lighter entry is here").next;
        }
        let next = cursor.take();
        *cursor = Some(Box::new(Entry { node, next }));
        // END SOLUTION
    }

    /// Task B2: removes the first node, which is the lightest, and returns it.
    ///
    /// The others stay as they were. An empty queue gives `None`.
    pub fn pop(&mut self) -> Option<Node> {
        // BEGIN SOLUTION B2
        let first = self.head.take()?;
        self.head = first.next;
        Some(first.node)
        // END SOLUTION
    }
}

impl Drop for Queue {
    /// Task B5: frees every entry, without recursion.
    ///
    /// Left to itself, Rust frees the first entry by freeing the second, and so
    /// on, a stack frame each. This must cope with a list of any length, from
    /// none to a million entries, and leak nothing.
    fn drop(&mut self) {
        // BEGIN SOLUTION B5
        // Cut off from the rest, each entry is freed alone.
        let mut rest = self.head.take();
        while let Some(mut entry) = rest {
            rest = entry.next.take();
        }
        // END SOLUTION
    }
}
