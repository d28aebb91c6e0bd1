//! Comparing two trees that are given by their codes, for tasks A1 and B4.

use huffman::symbol::spell;
use huffman::{Bit, Code};
use support::check::Wrong;
use support::picture::{Shape, side_by_side};

use super::listed;

/// Of a list with this many codes, only those that differ are shown.
const LONG_LIST: usize = 8;

/// One node of a tree.
pub struct Place {
    /// The bits that lead to it.
    pub path: Code,
    /// The symbol that it holds.
    pub symbol: Option<u8>,
    /// Whether anything is below it.
    pub has_children: bool,
}

/// The tree that has these nodes, and those on the way to them.
pub struct Places(pub Vec<Place>);

impl Places {
    /// The tree in which each of `codes` leads to its symbol.
    pub fn of(codes: &[(u8, Code)]) -> Self {
        let leaf = |(symbol, code): &(u8, Code)| Place {
            path: code.clone(),
            symbol: Some(*symbol),
            has_children: false,
        };
        Self(codes.iter().map(leaf).collect())
    }

    /// Each symbol, with the path to it.
    pub fn codes(&self) -> Vec<(u8, Code)> {
        self.0.iter().filter_map(|place| Some((place.symbol?, place.path.clone()))).collect()
    }
}

impl Shape for Places {
    fn label(&self, path: &[Bit]) -> Option<String> {
        if !path.is_empty() && !self.0.iter().any(|place| place.path.starts_with(path)) {
            return None;
        }
        let here = self.0.iter().filter(|place| *place.path == *path);
        let symbols: Vec<String> = here.filter_map(|place| place.symbol).map(spell).collect();
        Some(symbols.join(","))
    }
}

/// Whether two lists hold the same codes, in any order.
pub fn are_same(one: &[(u8, Code)], other: &[(u8, Code)]) -> bool {
    one.len() == other.len() && one.iter().all(|pair| other.contains(pair))
}

/// `codes`, each after a `change`.
pub fn changed(codes: &[(u8, Code)], change: impl Fn(&Code) -> Code) -> Vec<(u8, Code)> {
    codes.iter().map(|(symbol, code)| (*symbol, change(code))).collect()
}

/// How `tree` differs from the one with the `expected` codes.
pub fn difference(expected: &[(u8, Code)], tree: &Places) -> Wrong {
    let actual = tree.codes();
    let mut shown_expected = expected.to_vec();
    let mut shown_actual = actual.clone();
    if expected.len() >= LONG_LIST {
        shown_expected.retain(|pair| !actual.contains(pair));
        shown_actual.retain(|pair| !expected.contains(pair));
    }

    let mirrored = changed(expected, |code| code.iter().map(|&bit| opposite(bit)).collect());
    let reversed = changed(expected, |code| code.iter().rev().copied().collect());
    let mut without_255 = expected.to_vec();
    without_255.retain(|&(symbol, _)| symbol != u8::MAX);
    Wrong::new(listed(&shown_expected), listed(&shown_actual))
        .drawn(side_by_side(&Places::of(expected), tree))
        .suspect("left-and-right-swapped", are_same(&mirrored, &actual))
        .suspect("codes-reversed", are_same(&reversed, &actual))
        .suspect(
            "ff-taken-for-the-end",
            without_255.len() < expected.len() && are_same(&without_255, &actual),
        )
}

pub fn opposite(bit: Bit) -> Bit {
    Bit::from(bit == Bit::Zero)
}
