//! Canonical codes: the lengths alone decide the bits.

use crate::{Bit, Code, CodeTable};

/// Which end of the symbols, sorted by length and then byte, gets all zeros.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Canonical {
    /// Count up from the shortest code, as RFC 1951 does
    Deflate,
    /// Count up from the longest code
    LongestFirst,
}

impl Canonical {
    /// The table with the same lengths as `table`, and canonical bits.
    pub fn relabel(self, table: &CodeTable) -> CodeTable {
        let mut order: Vec<(usize, u8)> =
            table.iter().map(|(symbol, code)| (code.len(), symbol)).collect();
        order.sort_unstable();
        if self == Self::LongestFirst {
            order.reverse();
        }
        let mut codes = Vec::new();
        let mut code = Code::new();
        for (length, symbol) in order {
            code = successor(&code, length);
            codes.push((symbol, code.clone()));
        }
        CodeTable::new(codes).expect("the lengths come from a prefix-free code")
    }
}

/// The first code of `length` bits after `code`, or all zeros after no code.
/// Adding one sets the last 0 and clears the rest, so no number need hold 255 bits.
fn successor(code: &[Bit], length: usize) -> Code {
    let mut next = Code::new();
    if let Some(last_zero) = code.iter().take(length).rposition(|&bit| bit == Bit::Zero) {
        next = code[..last_zero].iter().copied().collect();
        next.push(Bit::One);
    }
    while next.len() < length {
        next.push(Bit::Zero);
    }
    next
}
