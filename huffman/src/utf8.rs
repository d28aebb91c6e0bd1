//! Noticing UTF-8, in which one letter may be several of the lab's symbols.

use std::ops::RangeInclusive;

use crate::Counts;

/// How much of an input's start [`note`] needs.
pub const HEAD_BYTES: u64 = 64 << 10;

/// What to tell the reader of a summary, if the input is UTF-8 with characters
/// of several bytes. Its `head` must be well formed, and its `counts` must have
/// just the continuation bytes that its leading bytes call for. That spares a
/// pass over the whole input.
pub fn note(head: &[u8], counts: &Counts) -> Option<&'static str> {
    let starts_well = match str::from_utf8(head) {
        Ok(_) => true,
        // The head may end in the middle of a character.
        Err(error) => error.error_len().is_none(),
    };
    let count = |bytes: RangeInclusive<usize>| counts[bytes].iter().sum::<u64>();
    let continuations = count(0x80..=0xbf);
    let called_for = count(0xc2..=0xdf) + 2 * count(0xe0..=0xef) + 3 * count(0xf0..=0xf4);
    let never_in_utf_8 = count(0xc0..=0xc1) + count(0xf5..=0xff);
    if starts_well && continuations > 0 && continuations == called_for && never_in_utf_8 == 0 {
        Some("UTF-8: each byte is a symbol, so a letter may be several")
    } else {
        None
    }
}
