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
    pub fn symbols(&self) -> Vec<u8> {
        let mut symbols = match self {
            Self::Leaf { symbol, .. } => vec![*symbol],
            Self::Branch { left, right, .. } => [left.symbols(), right.symbols()].concat(),
        };
        symbols.sort_unstable();
        symbols
    }
}
