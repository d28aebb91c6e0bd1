//! The checks' own copy of the encoder's nodes, and ways to make and show them.

use fastrand::Rng;
use huffman::Weight;
use huffman::symbol::spell;
use support::inputs;

/// As `encode::Node`.
#[derive(Clone, PartialEq, Eq)]
pub enum Node {
    /// One symbol, and its weight.
    Leaf(u8, Weight),
    /// A weight, and the left and the right child.
    Branch(Weight, Box<Node>, Box<Node>),
}

/// As `encode::Ranked`.
#[derive(Clone, PartialEq, Eq)]
pub struct Ranked {
    /// The node that waits in the heap.
    pub node: Node,
    /// Its place among equal weights.
    pub rank: i32,
}

impl Node {
    /// The weight of this node, whichever kind it is.
    pub fn weight(&self) -> Weight {
        match self {
            Self::Leaf(_, weight) | Self::Branch(weight, ..) => *weight,
        }
    }

    /// The symbols at or below this node, in byte order.
    pub fn symbols(&self) -> Vec<u8> {
        let mut symbols = match self {
            Self::Leaf(symbol, _) => vec![*symbol],
            Self::Branch(_, left, right) => [left.symbols(), right.symbols()].concat(),
        };
        symbols.sort_unstable();
        symbols
    }

    /// `a`, or `(a b)`.
    fn name(&self) -> String {
        match self {
            Self::Leaf(symbol, _) => spell(*symbol),
            Self::Branch(_, left, right) => format!("({} {})", left.name(), right.name()),
        }
    }
}

/// Leaves with these weights, named from `first` on.
pub fn nodes(first: u8, weights: &[Weight]) -> Vec<Node> {
    (first..).zip(weights).map(|(symbol, &weight)| Node::Leaf(symbol, weight)).collect()
}

/// `count` nodes of both kinds, lightest first, that weigh up to `heaviest`.
pub fn sorted_nodes(rng: &mut Rng, count: usize, heaviest: Weight) -> Vec<Node> {
    let symbols =
        if count <= 26 { inputs::letters(rng, count) } else { inputs::symbols(rng, count) };
    let node = |symbol: u8| {
        let leaf = Node::Leaf(symbol, rng.u128(..=heaviest));
        if rng.u8(..4) > 0 { leaf } else { parent(leaf, Node::Leaf(b'Z', 0)) }
    };
    by_weight(symbols.into_iter().map(node).collect())
}

pub fn parent(left: Node, right: Node) -> Node {
    Node::Branch(left.weight() + right.weight(), left.into(), right.into())
}

/// The sort is stable: among equal weights the order stays.
pub fn by_weight(mut nodes: Vec<Node>) -> Vec<Node> {
    nodes.sort_by_key(Node::weight);
    nodes
}

/// `[a:1, (b c):5]`.
pub fn shown(nodes: &[Node]) -> String {
    let each: Vec<String> = nodes.iter().map(|n| format!("{}:{}", n.name(), n.weight())).collect();
    format!("[{}]", each.join(", "))
}
