//! Right answers, worked out without the lab's queue or trees.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The fewest bits that any prefix code needs for `book`.
///
/// Each join adds one bit to every symbol below it, so the total is the sum of
/// the joined weights, and no tree is needed.
pub fn optimal_bits(book: &[u8]) -> u64 {
    let mut sorted = book.to_vec();
    sorted.sort_unstable();
    let mut heap: BinaryHeap<Reverse<u64>> =
        sorted.chunk_by(u8::eq).map(|run| Reverse(run.len() as u64)).collect();
    let mut bits = 0;
    while let (Some(Reverse(a)), Some(Reverse(b))) = (heap.pop(), heap.pop()) {
        bits += a + b;
        heap.push(Reverse(a + b));
    }
    // A lone symbol is never joined, yet takes a bit each time.
    bits.max(book.len() as u64)
}
