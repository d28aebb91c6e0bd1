//! How much each symbol matters.

use std::collections::BTreeMap;

use crate::symbol;

/// How often each byte occurs: `counts[97]` is the number of `a`s.
pub type Counts = [u64; 256];

/// A count, or a frequency scaled up to a whole number.
///
/// With floats, 0.01 + 0.04 and 0.05 might not tie. The 128 bits leave room
/// for every decimal place that a spreadsheet exports.
pub type Weight = u128;

/// Distinct symbols with their weights, in order of first appearance.
/// The total fits in a [`Weight`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Weights {
    pub(crate) symbols: Vec<(u8, Weight)>,
    /// The weights as given were multiplied by ten to this power.
    pub(crate) decimals: usize,
    /// Or by this common denominator, if any was given as a fraction.
    pub(crate) denominator: Option<Weight>,
    /// The symbols as they were typed, where a table may use any names.
    pub(crate) names: BTreeMap<u8, String>,
    /// Whether the symbols only number those names, and stand for no bytes.
    pub(crate) is_numbered: bool,
}

impl Weights {
    /// The bytes that occur: those in `first` in that order, then any others.
    pub fn from_counts(counts: &Counts, first: &[u8]) -> Self {
        let mut symbols = Vec::new();
        for (symbol, &count) in (0..=u8::MAX).zip(counts) {
            if count > 0 {
                symbols.push((symbol, Weight::from(count)));
            }
        }
        let place = |symbol: u8| first.iter().position(|&it| it == symbol).unwrap_or(usize::MAX);
        symbols.sort_by_cached_key(|&(symbol, _)| place(symbol));
        Self { symbols, ..Self::default() }
    }

    /// Each symbol with its weight, in order of first appearance.
    pub fn as_slice(&self) -> &[(u8, Weight)] {
        &self.symbols
    }

    /// The weight of `symbol`, which is 0 if it is not listed.
    pub fn get(&self, symbol: u8) -> Weight {
        let listed = self.symbols.iter().find(|&&(s, _)| s == symbol);
        listed.map_or(0, |&(_, weight)| weight)
    }

    /// The part of the total weight that `symbol` has, from 0 to 1.
    pub fn share(&self, symbol: u8) -> f64 {
        let total: Weight = self.symbols.iter().map(|&(_, weight)| weight).sum();
        self.get(symbol) as f64 / total.max(1) as f64
    }

    /// What to call `symbol`: as it was typed, or else by its byte.
    pub fn name(&self, symbol: u8) -> String {
        self.names.get(&symbol).cloned().unwrap_or_else(|| symbol::name(symbol))
    }

    /// Whether the symbols are bytes, rather than the numbers of names.
    pub fn are_bytes(&self) -> bool {
        !self.is_numbered
    }

    /// A weight, or a sum of weights, on the scale that the user wrote.
    pub fn show(&self, weight: Weight) -> String {
        if let Some(denominator) = self.denominator {
            let common = gcd(weight, denominator);
            return match (weight / common, denominator / common) {
                (whole, 1) => whole.to_string(),
                (above, below) => format!("{above}/{below}"),
            };
        }
        let mut digits = format!("{weight:0width$}", width = self.decimals + 1);
        if self.decimals > 0 {
            digits.insert(digits.len() - self.decimals, '.');
        }
        digits
    }
}

/// The greatest common divisor.
pub(crate) fn gcd(a: Weight, b: Weight) -> Weight {
    if b == 0 { a } else { gcd(b, a % b) }
}
