//! The tree that the encoder builds from the leaves up.

use huffman::Weight;

/// A tree, or a part of one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Node {
    /// One symbol.
    Leaf {
        /// The byte that it stands for.
        symbol: u8,
        /// How often that byte occurs.
        weight: Weight,
    },
    /// Two nodes joined.
    Branch {
        /// The weight of the two together.
        weight: Weight,
        /// Where the bit 0 leads.
        left: Box<Node>,
        /// Where the bit 1 leads.
        right: Box<Node>,
    },
}

impl Node {
    /// The weight of this node, whichever kind it is.
    pub fn weight(&self) -> Weight {
        match self {
            Self::Leaf { weight, .. } | Self::Branch { weight, .. } => *weight,
        }
    }

    /// The symbols at or below this node, in byte order. They are its name.
    #[inline] // So it is compiled where it is used, and not again after each of your edits.
    pub fn symbols(&self) -> Vec<u8> {
        let mut symbols = Vec::new();
        let mut unvisited = vec![self];
        while let Some(node) = unvisited.pop() {
            match node {
                Self::Leaf { symbol, .. } => symbols.push(*symbol),
                Self::Branch { left, right, .. } => {
                    unvisited.push(left);
                    unvisited.push(right);
                }
            }
        }
        symbols.sort_unstable();
        symbols
    }
}
