//! Task C1: how often each byte occurs.

use huffman::Counts;

/// Task C1: adds one to `counts[b]` for each byte `b` of `bytes`.
///
/// A book comes in chunks, one call each, so `counts` already holds the totals
/// of the earlier chunks, which may be in the billions. A chunk may be empty.
/// It is not text: all 256 values count alike, line ends, 0 and 255 included.
///
/// Every byte of the book passes through here, so go over `bytes` only once.
pub fn count(bytes: &[u8], counts: &mut Counts) {
    // BEGIN SOLUTION C1
    for &byte in bytes {
        counts[usize::from(byte)] += 1;
    }
    // END SOLUTION
}
