//! The lab's tasks, as the cases call them.
//!
//! No case names a type of yours. So `make check` compiles the cases once, and
//! after an edit only your code and adapter.rs, which joins the two.

use std::sync::OnceLock;

use huffman::{Bit, Code, CodeTable, Counts};
use support::Tree;

use super::heap::Item;
use super::node::{Node, Ranked};

/// Each task, on plain data. A queue is a list of its nodes, from the head on.
pub trait Lab: Sync {
    /// Task A1. Gives every node of the tree, level by level.
    fn rebuild_tree(&self, table: &CodeTable) -> Vec<Place>;
    /// Task A2, once for each chunk. Gives the path to where it ends, or the index of a dead end.
    fn walk(&self, tree: &Tree, chunks: &[&[Bit]], out: &mut Vec<u8>) -> Result<Code, usize>;
    /// Task B1, for each of the `new` nodes. Gives the queue afterwards.
    fn insert(&self, queue: &[Node], new: &[Node]) -> Vec<Node>;
    /// Task B2. Gives the node, and the queue afterwards.
    fn pop(&self, queue: &[Node]) -> (Option<Node>, Vec<Node>);
    /// Task B3. Gives the queue afterwards.
    fn join_lightest(&self, queue: &[Node]) -> Vec<Node>;
    /// Task B4.
    fn generate_codes(&self, root: &Node) -> Vec<(u8, Code)>;
    /// Task B5, on a queue of this `length`.
    fn drop_queue(&self, length: usize);
    /// Task C1.
    fn count(&self, bytes: &[u8], counts: &mut Counts);
    /// Task C2.
    fn compression_ratio(&self, input_bytes: u64, encoded_bits: u64) -> Option<f64>;
    /// Task D1. Gives the heap's items afterwards.
    fn push_heap(&self, items: Vec<Item>, item: Item) -> Vec<Item>;
    /// Task D2. Gives the item, and the heap's items afterwards.
    fn pop_heap(&self, items: Vec<Item>) -> (Option<Item>, Vec<Item>);
    /// Task D3. Gives the heap's items afterwards.
    fn join_smallest(&self, items: &[Ranked], rank: i32) -> Vec<Ranked>;
}

/// One node of a decoder's tree.
pub struct Place {
    /// The bits that lead to it.
    pub path: Code,
    /// The symbol that it holds.
    pub symbol: Option<u8>,
    /// Whether anything is below it.
    pub has_children: bool,
}

/// The adapter. Under `make check`, its `main` puts it here.
pub static ADAPTER: OnceLock<&dyn Lab> = OnceLock::new();

/// The tasks in `src/lab/`.
pub fn lab() -> &'static dyn Lab {
    #[cfg(test)]
    ADAPTER.get_or_init(|| &super::adapter::Adapter);
    *ADAPTER.get().expect("the adapter is set before any check runs")
}
