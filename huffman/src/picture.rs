//! Drawing a code as a tree: for the terminal, as DOT and as SVG.

mod dot;
mod layout;
mod svg;
mod target;
mod text;

use std::collections::BTreeMap;

use crate::{Bit, Code, CodeTable, Weights, symbol};

pub use target::{Target, UnknownFormat};

/// A tree, flattened for drawing: a list of nodes in the dictionary order of
/// their paths. So each comes before those below it, and leaves run left to right.
#[derive(Clone, Debug)]
pub struct Picture {
    nodes: Vec<Node>,
}

/// One node of the drawing.
#[derive(Clone, Debug)]
struct Node {
    path: Code,
    /// The symbol's name, at a leaf.
    name: Option<String>,
    /// The symbols at or below it, in byte order.
    symbols: Vec<u8>,
    weight: Option<String>,
}

/// A line from the node with one index down to the node with another.
struct Edge {
    from: usize,
    to: usize,
    bit: Bit,
}

impl Picture {
    /// The picture of `table`. With `weights`, each node shows its own, and
    /// the leaves have their names.
    pub fn new(table: &CodeTable, weights: Option<&Weights>) -> Self {
        // The symbols below each path. Even an empty table has a root.
        let mut below: BTreeMap<&[Bit], Vec<u8>> = BTreeMap::new();
        below.insert(&[], Vec::new());
        for (symbol, code) in table.iter() {
            for depth in 0..=code.len() {
                below.entry(&code[..depth]).or_default().push(symbol);
            }
        }

        let mut nodes = Vec::new();
        for (path, symbols) in below {
            let path: Code = path.iter().copied().collect();
            let leaf = symbols.first().filter(|&&symbol| table.get(symbol) == Some(&path));
            let name = leaf.map(|&symbol| match weights {
                Some(weights) => weights.name(symbol),
                None => symbol::name(symbol),
            });
            let weight = weights.map(|weights| {
                weights.show(symbols.iter().map(|&symbol| weights.get(symbol)).sum())
            });
            nodes.push(Node { path, name, symbols, weight });
        }
        Self { nodes }
    }

    /// The index of the node at the end of `path`.
    pub(crate) fn find(&self, path: &[Bit]) -> Option<usize> {
        self.nodes.binary_search_by(|node| node.path[..].cmp(path)).ok()
    }

    /// Each set of symbols that a node has below it, with the deepest such node.
    pub(crate) fn by_symbols(&self) -> BTreeMap<&[u8], usize> {
        self.nodes.iter().map(|node| &node.symbols[..]).zip(0..).collect()
    }

    /// The edge into each node but the root, in the order of the nodes.
    fn edges(&self) -> impl DoubleEndedIterator<Item = Edge> {
        self.nodes.iter().enumerate().filter_map(|(to, node)| {
            let (&bit, above) = node.path.split_last()?;
            Some(Edge { from: self.find(above)?, to, bit })
        })
    }
}
