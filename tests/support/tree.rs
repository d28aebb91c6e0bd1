//! Trees to try a task on. Each is made together with its codes, so a check
//! needs no solution of its own.

use std::{fmt, iter};

use fastrand::Rng;
use huffman::symbol::spell;
use huffman::{Bit, Code};

use crate::inputs;

/// A tree and the code of each of its leaves.
#[derive(Clone, Debug)]
pub struct Tree {
    /// The symbol, if this is a leaf.
    pub symbol: Option<u8>,
    /// What is to the left and to the right.
    pub children: [Option<Box<Tree>>; 2],
    /// The leaves from left to right, each with the path to it.
    pub codes: Vec<(u8, Code)>,
}

impl Tree {
    /// Reads a drawing such as `(a(bc))`, where `_` is a missing child.
    pub fn drawn(drawing: &[u8]) -> Self {
        let mut stack: Vec<Option<Self>> = Vec::new();
        for &mark in drawing.iter().filter(|&&mark| mark != b'(') {
            let next = match mark {
                b'_' => None,
                b')' => {
                    let right = stack.pop().flatten();
                    let left = stack.pop().flatten();
                    Some(Self::fork(left, right))
                }
                symbol => Some(Self::leaf(symbol)),
            };
            stack.push(next);
        }
        stack.pop().flatten().expect("the drawing is of a tree")
    }

    /// The tree of the handout's example.
    pub fn lab() -> Self {
        Self::drawn(b"(g((((ab)c)d)(ef)))")
    }

    /// A tree of any shape with these symbols, at least one, as its leaves.
    pub fn random(rng: &mut Rng, symbols: &[u8]) -> Self {
        if let [symbol] = symbols {
            return Self::leaf(*symbol);
        }
        let (left, right) = symbols.split_at(rng.usize(1..symbols.len()));
        Self::fork(Some(Self::random(rng, left)), Some(Self::random(rng, right)))
    }

    /// A tree of any shape with `count` letters, up to 26, as its leaves.
    pub fn of_letters(rng: &mut Rng, count: usize) -> Self {
        let letters = inputs::letters(rng, count);
        Self::random(rng, &letters)
    }

    /// A tree of any shape with `count` bytes of any value as its leaves.
    pub fn of_bytes(rng: &mut Rng, count: usize) -> Self {
        let bytes = inputs::symbols(rng, count);
        Self::random(rng, &bytes)
    }

    /// The deepest tree with `count` leaves: its longest code has `count - 1` bits.
    pub fn deepest(rng: &mut Rng, count: usize) -> Self {
        let leaves = inputs::symbols(rng, count).into_iter().map(Self::leaf);
        leaves.reduce(|tree, leaf| tree.beside(rng, Some(leaf))).expect("there is a leaf")
    }

    /// A tree with the same leaves, whose codes are as short as they can be.
    #[must_use]
    pub fn balanced(&self) -> Self {
        Self::halving(&self.codes)
    }

    fn halving(leaves: &[(u8, Code)]) -> Self {
        if let [(symbol, _)] = leaves {
            return Self::leaf(*symbol);
        }
        let (left, right) = leaves.split_at(leaves.len() / 2);
        Self::fork(Some(Self::halving(left)), Some(Self::halving(right)))
    }

    /// This tree on one side of a new root, and `other`, or nothing, on the other.
    #[must_use]
    pub fn beside(self, rng: &mut Rng, other: Option<Self>) -> Self {
        if rng.bool() { Self::fork(Some(self), other) } else { Self::fork(other, Some(self)) }
    }

    fn leaf(symbol: u8) -> Self {
        Self { symbol: Some(symbol), children: [None, None], codes: vec![(symbol, Code::new())] }
    }

    fn fork(left: Option<Self>, right: Option<Self>) -> Self {
        let children = [left, right].map(|child| child.map(Box::new));
        let mut codes = Vec::new();
        for (bit, child) in iter::zip([Bit::Zero, Bit::One], &children) {
            for (symbol, rest) in child.iter().flat_map(|child| &child.codes) {
                codes.push((*symbol, iter::once(bit).chain(rest.iter().copied()).collect()));
            }
        }
        Self { symbol: None, children, codes }
    }

    /// `length` symbols of this tree, chosen at random.
    pub fn message(&self, rng: &mut Rng, length: usize) -> Vec<u8> {
        (0..length).map(|_| self.codes[rng.usize(..self.codes.len())].0).collect()
    }

    /// The codes of the symbols of `message`, end to end.
    pub fn bits(&self, message: &[u8]) -> Code {
        let code = |symbol: &u8| self.codes.iter().find(|(leaf, _)| leaf == symbol);
        message.iter().filter_map(code).flat_map(|(_, code)| code).copied().collect()
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let side = |child: &Option<Box<Self>>| child.as_ref().map_or("_".into(), |c| c.to_string());
        match self.symbol {
            Some(symbol) => f.write_str(&spell(symbol)),
            None => write!(f, "({} {})", side(&self.children[0]), side(&self.children[1])),
        }
    }
}
