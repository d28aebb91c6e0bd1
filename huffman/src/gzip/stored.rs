//! Non-compressed blocks (RFC 1951, 3.2.4), for data that no code shrinks.

use std::ops::Range;

use super::Damage;

const MAX_LEN: usize = u16::MAX as usize;
const HEADER_BYTES: usize = 5;

/// How many bytes the blocks for `length` bytes of data take.
pub(super) const fn size(length: usize) -> usize {
    length + HEADER_BYTES * count(length)
}

/// Even no data at all needs a block.
const fn count(length: usize) -> usize {
    length.saturating_sub(1) / MAX_LEN + 1
}

/// Whether the first of `blocks` has the BTYPE of a stored block.
pub(super) fn is_stored(blocks: &[u8]) -> bool {
    blocks.first().is_some_and(|first| first & 0b110 == 0)
}

/// Appends the blocks for `data`.
pub(super) fn write(data: &[u8], blocks: &mut Vec<u8>) {
    for (header, range) in layout(data.len()) {
        blocks.extend(header);
        blocks.extend(&data[range]);
    }
}

/// Fills `data` from `blocks`, which must be laid out as by [`write()`].
pub(super) fn read(mut blocks: &[u8], data: &mut [u8]) -> Result<(), Damage> {
    if blocks.len() != size(data.len()) {
        return Err(Damage::Length);
    }
    for (header, range) in layout(data.len()) {
        let after_header = blocks.strip_prefix(&header).ok_or(Damage::BlockHeader)?;
        let (contents, rest) = after_header.split_at(range.len());
        blocks = rest;
        data[range].copy_from_slice(contents);
    }
    Ok(())
}

/// Each block's header (BFINAL, LEN, NLEN) and its part of `length` bytes.
fn layout(length: usize) -> impl Iterator<Item = ([u8; HEADER_BYTES], Range<usize>)> {
    (0..count(length)).map(move |block| {
        let range = block * MAX_LEN..length.min((block + 1) * MAX_LEN);
        let [low, high] = (range.len() as u16).to_le_bytes();
        ([u8::from(range.end == length), low, high, !low, !high], range)
    })
}
