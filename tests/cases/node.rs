//! The checks' own copy of the encoder's nodes, and ways to make and show them.

use fastrand::Rng;
use huffman::symbol::spell;
use huffman::{Bit, Weight};
use support::check::Wrong;
use support::inputs;
use support::picture::Shape;

/// How many nodes of a long queue are shown on each side of a difference.
const NODES_AROUND: usize = 2;

/// What becomes of a weight that passes through another type.
pub const NARROWINGS: [fn(Weight) -> Weight; 7] = [
    |weight| weight as u16 as Weight,
    |weight| weight as i32 as Weight,
    |weight| weight as u32 as Weight,
    |weight| weight as i64 as Weight,
    |weight| weight as u64 as Weight,
    |weight| weight as f32 as Weight,
    |weight| weight as f64 as Weight,
];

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

    /// `a:1`, or `(a b):5`.
    pub fn with_weight(&self) -> String {
        format!("{}:{}", self.name(), self.weight())
    }

    /// `a`, or `(a b)`.
    fn name(&self) -> String {
        match self {
            Self::Leaf(symbol, _) => spell(*symbol),
            Self::Branch(_, left, right) => format!("({} {})", left.name(), right.name()),
        }
    }
}

impl Shape for Node {
    fn label(&self, path: &[Bit]) -> Option<String> {
        match (self, path) {
            (Self::Leaf(symbol, weight), []) => Some(format!("{}:{weight}", spell(*symbol))),
            (Self::Leaf(..), _) => None,
            (Self::Branch(weight, ..), []) => Some(weight.to_string()),
            (Self::Branch(_, left, _), [Bit::Zero, rest @ ..]) => left.label(rest),
            (Self::Branch(_, _, right), [Bit::One, rest @ ..]) => right.label(rest),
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
    let each: Vec<String> = nodes.iter().map(Node::with_weight).collect();
    format!("[{}]", each.join(", "))
}

/// Two queues, cut down to the place where they first differ, which is marked.
pub fn difference(expected: &[Node], actual: &[Node]) -> Wrong {
    let place = expected.iter().zip(actual).take_while(|(a, b)| a == b).count();
    let first = place.saturating_sub(NODES_AROUND);
    let mut before = String::from(if first > 0 { "[..., " } else { "[" });
    for node in &expected[first..place] {
        before += &format!("{}, ", node.with_weight());
    }

    let part = |queue: &[Node]| {
        let rest = &queue[place..];
        let mut each: Vec<String> =
            rest.iter().take(1 + NODES_AROUND).map(Node::with_weight).collect();
        if rest.len() > each.len() {
            each.push("...".into());
        }
        format!("{}]", format!("{before}{}", each.join(", ")).trim_end_matches(", "))
    };
    Wrong::new(part(expected), part(actual)).drawn(format!("{}^", " ".repeat(before.len())))
}

/// Whether a panic with this `message` comes of a weight among `nodes` that a type cannot hold.
pub fn is_too_narrow(message: &str, nodes: &[Node]) -> bool {
    let is_large = |node: &Node| node.weight() > i32::MAX as Weight;
    let is_about_size =
        message.contains("add with overflow") || message.contains("TryFromIntError");
    is_about_size && nodes.iter().any(is_large)
}
