//! The only part of the checks that calls your code. It lays out each list, tree
//! and heap by hand and reads it back, so that no task is judged through another.
//! A queue is given as a list of its nodes, from the head on.
//!
//! No `pub fn` here has a type of yours in its signature. So `make check` can compile
//! the other files once, and after an edit only your code and this one.

use std::mem::ManuallyDrop;
use std::ptr;

use decode::lab::{rebuild, walk};
use encode::lab::heap::{self, Heap};
use encode::lab::queue::{Entry, Queue};
use encode::lab::{codes, count, join, ratio};
use huffman::{Bit, Code, CodeTable, Counts, Weight};
use support::Tree;

use crate::cases::{Item, Node, Place, Ranked};

/// Calls A1. Gives every node of the tree, level by level.
pub fn rebuild_tree(table: &CodeTable) -> Vec<Place> {
    let root = rebuild::rebuild_tree(table);
    let mut places = Vec::new();
    for (path, node) in root.levels() {
        let has_children = node.left.is_some() || node.right.is_some();
        places.push(Place { path, symbol: node.symbol, has_children });
    }
    places
}

/// Calls A2, once for each chunk. Gives the path to where it ends, or the index of a dead end
/// within its chunk.
pub fn walk(tree: &Tree, chunks: &[&[Bit]], out: &mut Vec<u8>) -> Result<Code, usize> {
    let root = decoder_node(tree);
    let mut end = &root;
    for chunk in chunks {
        end = walk::walk(&root, end, chunk, out).map_err(|dead_end| dead_end.index)?;
    }
    for (path, node) in root.levels() {
        if ptr::eq(node, end) {
            return Ok(path);
        }
    }
    panic!("walk returns a node of its tree");
}

/// Calls B1, for each of the `new` nodes. Gives the queue afterwards.
pub fn insert(queue: &[Node], new: &[Node]) -> Vec<Node> {
    let mut queue = lay_out(queue);
    for node in new {
        queue.insert(encoder_node(node));
    }
    read_back(&queue)
}

/// Calls B2. Gives the node, and the queue afterwards.
pub fn pop(queue: &[Node]) -> (Option<Node>, Vec<Node>) {
    let mut queue = lay_out(queue);
    let popped = queue.pop();
    (popped.as_ref().map(plain_node), read_back(&queue))
}

/// Calls B3. Gives the queue afterwards.
pub fn join_lightest(queue: &[Node]) -> Vec<Node> {
    let mut queue = lay_out(queue);
    join::join_lightest(&mut queue);
    read_back(&queue)
}

/// Calls B4.
pub fn generate_codes(root: &Node) -> Vec<(u8, Code)> {
    codes::generate_codes(&encoder_node(root))
}

/// Calls B5, on a queue of this `length`.
pub fn drop_queue(length: usize) {
    let leaf = |index: usize| encode::Node::Leaf { symbol: index as u8, weight: index as Weight };
    let mut head = None;
    for index in (0..length).rev() {
        let mut node = leaf(index);
        // A branch has children of its own to free.
        if index % 100 == 1 {
            let weight = index as Weight;
            node = encode::Node::Branch { weight, left: Box::new(leaf(0)), right: Box::new(node) };
        }
        head = Some(Box::new(Entry { node, next: head }));
    }
    drop(Queue { head });
}

/// Calls C1.
pub fn count(bytes: &[u8], counts: &mut Counts) {
    count::count(bytes, counts);
}

/// Calls C2.
pub fn compression_ratio(input_bytes: u64, encoded_bits: u64) -> Option<f64> {
    ratio::compression_ratio(input_bytes, encoded_bits)
}

/// Calls D1. Gives the heap's items afterwards.
pub fn push_heap(items: Vec<Item>, item: Item) -> Vec<Item> {
    let mut heap = Heap { items };
    heap.push(item);
    heap.items
}

/// Calls D2. Gives the item, and the heap's items afterwards.
pub fn pop_heap(items: Vec<Item>) -> (Option<Item>, Vec<Item>) {
    let mut heap = Heap { items };
    (heap.pop(), heap.items)
}

/// Calls D3. Gives the heap's items afterwards.
pub fn join_smallest(items: &[Ranked], rank: i32) -> Vec<Ranked> {
    let mut heap = Heap { items: Vec::new() };
    for item in items {
        heap.items.push(encode::Ranked { node: encoder_node(&item.node), rank: item.rank });
    }
    heap::join_smallest(&mut heap, rank);
    let mut after = Vec::new();
    for item in &heap.items {
        after.push(Ranked { node: plain_node(&item.node), rank: item.rank });
    }
    after
}

/// A queue that is never dropped, so that task B5 plays no part.
fn lay_out(nodes: &[Node]) -> ManuallyDrop<Queue> {
    let mut head = None;
    for node in nodes.iter().rev() {
        head = Some(Box::new(Entry { node: encoder_node(node), next: head }));
    }
    ManuallyDrop::new(Queue { head })
}

fn read_back(queue: &Queue) -> Vec<Node> {
    let mut nodes = Vec::new();
    let mut link = &queue.head;
    while let Some(entry) = link {
        nodes.push(plain_node(&entry.node));
        link = &entry.next;
    }
    nodes
}

fn encoder_node(node: &Node) -> encode::Node {
    match node {
        Node::Leaf(symbol, weight) => encode::Node::Leaf { symbol: *symbol, weight: *weight },
        Node::Branch(weight, left, right) => encode::Node::Branch {
            weight: *weight,
            left: Box::new(encoder_node(left)),
            right: Box::new(encoder_node(right)),
        },
    }
}

fn plain_node(node: &encode::Node) -> Node {
    match node {
        encode::Node::Leaf { symbol, weight } => Node::Leaf(*symbol, *weight),
        encode::Node::Branch { weight, left, right } => {
            Node::Branch(*weight, Box::new(plain_node(left)), Box::new(plain_node(right)))
        }
    }
}

fn decoder_node(tree: &Tree) -> decode::Node {
    let child = |side: usize| Some(Box::new(decoder_node(tree.children[side].as_ref()?)));
    decode::Node { symbol: tree.symbol, left: child(0), right: child(1) }
}
