//! Drawing a code as a tree: for the terminal, as DOT and as SVG.

mod dot;
mod layout;
mod svg;
mod target;
mod text;

use std::collections::{BTreeMap, BTreeSet};

use crate::symbol::name;
use crate::{Bit, Code, CodeTable, Weights};

pub use target::{Target, UnknownFormat};

/// A tree, flattened for drawing: a list of spots in the dictionary order of
/// their paths. So each comes before those below it, and leaves run left to right.
#[derive(Clone, Debug)]
pub struct Picture {
    spots: Vec<Spot>,
}

/// One node of the drawing.
#[derive(Clone, Debug)]
struct Spot {
    path: Code,
    /// The symbol's name, at a leaf.
    name: Option<String>,
    /// The symbols at or below it, in byte order.
    symbols: Vec<u8>,
    weight: Option<String>,
}

/// A line from the spot with one index down to the spot with another.
struct Edge {
    from: usize,
    to: usize,
    bit: Bit,
}

impl Picture {
    /// The picture of `table`. With `weights`, each node shows its own, and
    /// the leaves have their names.
    pub fn new(table: &CodeTable, weights: Option<&Weights>) -> Self {
        let mut below: BTreeMap<&[Bit], Vec<u8>> = BTreeMap::from([(&[][..], Vec::new())]);
        for (symbol, code) in table.iter() {
            (0..=code.len()).for_each(|end| below.entry(&code[..end]).or_default().push(symbol));
        }
        let codes: BTreeSet<&[Bit]> = table.iter().map(|(_, code)| &code[..]).collect();
        let name = |symbol| weights.map_or_else(|| name(symbol), |all| all.name(symbol));
        let spot = |(path, symbols): (&[Bit], Vec<u8>)| Spot {
            path: path.iter().copied().collect(),
            name: codes.contains(path).then(|| name(symbols[0])),
            weight: weights.map(|all| all.show(symbols.iter().map(|&s| all.get(s)).sum())),
            symbols,
        };
        Self { spots: below.into_iter().map(spot).collect() }
    }

    /// The index of the spot at the end of `path`.
    pub(crate) fn find(&self, path: &[Bit]) -> Option<usize> {
        self.spots.binary_search_by(|spot| spot.path[..].cmp(path)).ok()
    }

    /// Each set of symbols that a spot has below it, with the deepest such spot.
    pub(crate) fn by_symbols(&self) -> BTreeMap<&[u8], usize> {
        self.spots.iter().map(|spot| &spot.symbols[..]).zip(0..).collect()
    }

    /// The edge into each spot but the root, in the order of the spots.
    fn edges(&self) -> impl DoubleEndedIterator<Item = Edge> {
        self.spots.iter().enumerate().filter_map(|(to, spot)| {
            let (&bit, above) = spot.path.split_last()?;
            Some(Edge { from: self.find(above)?, to, bit })
        })
    }
}
