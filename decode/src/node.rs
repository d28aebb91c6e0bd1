//! The tree that the decoder builds from the root down.

use huffman::{Bit, Code};

/// A place in the tree. A leaf has a symbol and no children; any other node
/// has no symbol. `Node::default()` has neither.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Node {
    /// The symbol whose code ends here.
    pub symbol: Option<u8>,
    /// Where the bit 0 leads, if any code goes that way.
    pub left: Option<Box<Node>>,
    /// Where the bit 1 leads, if any code goes that way.
    pub right: Option<Box<Node>>,
}

impl Node {
    /// This node and all below it, level by level, each with the path to it.
    pub fn levels(&self) -> Vec<(Code, &Node)> {
        let mut nodes = vec![(Code::new(), self)];
        let mut done = 0;
        while let Some((path, node)) = nodes.get(done).cloned() {
            for (bit, child) in [(Bit::Zero, &node.left), (Bit::One, &node.right)] {
                if let Some(child) = child {
                    nodes.push((path.followed_by(bit), child));
                }
            }
            done += 1;
        }
        nodes
    }
}

/// A bit led to a child that is not there, so the bits match no code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DeadEnd {
    /// That bit's index in the slice being walked.
    pub index: usize,
}
