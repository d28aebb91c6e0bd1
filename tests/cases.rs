//! For each task, what a case is and how its result is judged. The checks
//! themselves only list cases, and `adapter` is how a case reaches your code.

#[allow(dead_code, reason = "a task may have checks in only one of the two suites")]
pub mod adapter;
mod codes;
mod count;
mod heap;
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
pub use node::{Node, Ranked, nodes, sorted_nodes};
pub use programs::{Decode, Encode, RoundTrip};
pub use queue::{Free, Insert, Join, Pop};
pub use ratio::Ratio;
pub use rebuild::{Place, Rebuild};
pub use walk::Walk;

/// Of a list with this many codes, only those that differ are shown.
const LONG_LIST: usize = 10;

/// `a=0 b=1`, in byte order.
fn listed(codes: &[(u8, Code)]) -> String {
    let mut codes = codes.to_vec();
    codes.sort();
    let pairs: Vec<String> =
        codes.iter().map(|(s, code)| format!("{}={code}", spell(*s))).collect();
    if pairs.is_empty() { "no codes".into() } else { pairs.join(" ") }
}

fn reversed(code: &Code) -> Code {
    code.iter().rev().copied().collect()
}

/// `code` with left and right swapped.
fn mirrored(code: &Code) -> Code {
    code.iter().map(|&bit| Bit::from(bit == Bit::Zero)).collect()
}

/// Whether two lists hold the same codes, in any order, and if not, why not.
fn compare_codes(expected: &[(u8, Code)], actual: &[(u8, Code)]) -> Result<(), Wrong> {
    let is_expected_after = |change: fn(&Code) -> Code| {
        let is_there = |(symbol, code): &(u8, Code)| actual.contains(&(*symbol, change(code)));
        expected.len() == actual.len() && expected.iter().all(is_there)
    };
    if is_expected_after(Code::clone) {
        return Ok(());
    }
    let mut shown_expected = expected.to_vec();
    let mut shown_actual = actual.to_vec();
    if expected.len() >= LONG_LIST {
        shown_expected.retain(|pair| !actual.contains(pair));
        shown_actual.retain(|pair| !expected.contains(pair));
    }
    Err(Wrong::new(listed(&shown_expected), listed(&shown_actual))
        .suspect("left-and-right-swapped", is_expected_after(mirrored))
        .suspect("codes-reversed", is_expected_after(reversed)))
}
