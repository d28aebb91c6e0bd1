//! Noticing UTF-8, in which one letter may be several of the lab's symbols.

use crate::Counts;

/// How much of an input's start [`note`] needs.
pub const HEAD_BYTES: u64 = 64 << 10;

/// What to tell the reader of a summary, if the input is UTF-8 with characters
/// of several bytes. Its `head` must be well formed, and its `counts` must have
/// just the continuation bytes that its leading bytes call for. That spares a
/// pass over the whole input.
pub fn note(head: &[u8], counts: &Counts) -> Option<&'static str> {
    let sum = |bytes: std::ops::RangeInclusive<usize>| counts[bytes].iter().sum::<u64>();
    let called_for = sum(0xc2..=0xdf) + 2 * sum(0xe0..=0xef) + 3 * sum(0xf0..=0xf4);
    let is_cut_short = |error: std::str::Utf8Error| error.error_len().is_none();
    let is_utf8 = str::from_utf8(head).err().is_none_or(is_cut_short)
        && sum(0x80..=0xbf) == called_for
        && sum(0xc0..=0xc1) + sum(0xf5..=0xff) == 0;
    (is_utf8 && called_for > 0)
        .then_some("UTF-8: each byte is a symbol, so a letter may be several")
}
