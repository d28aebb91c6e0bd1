//! For each task, what a case is and how its result is judged. The checks
//! themselves only list cases, and `lab` says how a case reaches your code.

#[cfg(test)]
mod adapter;
mod codes;
mod count;
mod heap;
mod lab;
mod node;
mod programs;
mod queue;
mod ratio;
mod rebuild;
mod walk;

use huffman::symbol::spell;
use huffman::{Bit, Code};
use support::check::{Wrong, quoted};

pub use codes::Codes;
pub use count::{Count, CountOnce};
pub use heap::{Item, JoinHeap, PopHeap, Push, heap};
#[cfg(not(test))]
pub use lab::ADAPTER;
pub use lab::{Lab, Place};
pub use node::{Node, Ranked, nodes, sorted_nodes};
pub use programs::{Decode, Encode, RoundTrip};
pub use queue::{Free, Insert, Join, Pop};
pub use ratio::Ratio;
pub use rebuild::Rebuild;
pub use walk::Walk;

/// `a=0 b=1`, in byte order.
fn listed(codes: &[(u8, Code)]) -> String {
    let mut codes = codes.to_vec();
    codes.sort();
    let pairs: Vec<String> =
        codes.iter().map(|(s, code)| format!("{}={code}", spell(*s))).collect();
    if pairs.is_empty() { "no codes".into() } else { pairs.join(" ") }
}

fn mirrored(code: &Code) -> Code {
    code.iter().map(|&bit| Bit::from(bit == Bit::Zero)).collect()
}

/// Whether two lists hold the same codes, in any order, and if not, why not.
fn compare_codes(expected: &[(u8, Code)], came: &[(u8, Code)]) -> Result<(), Wrong> {
    let matches = |change: fn(&Code) -> Code| {
        let changed = |(symbol, code): &(u8, Code)| came.contains(&(*symbol, change(code)));
        expected.len() == came.len() && expected.iter().all(changed)
    };
    if matches(Code::clone) {
        return Ok(());
    }
    // In a long list, show only the symbols that differ.
    let differing = |these: &[(u8, Code)], those: &[(u8, Code)]| -> Vec<(u8, Code)> {
        these.iter().filter(|pair| expected.len() < 10 || !those.contains(pair)).cloned().collect()
    };
    Err(Wrong::new(listed(&differing(expected, came)), listed(&differing(came, expected)))
        .suspect("left-and-right-swapped", matches(mirrored))
        .suspect("codes-reversed", matches(|code| code.iter().rev().copied().collect())))
}
