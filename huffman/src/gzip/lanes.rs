//! Decoding one block in four places at once, on one thread.
//!
//! A code cannot be looked up until the length of the one before it is known,
//! so a plain decoder mostly waits. Given four places where a code is known to
//! begin, the processor has four independent look-ups to work on.

use std::ops::Range;
use std::{array, mem};

use super::Damage;
use super::bit_reader::BitReader;
use super::lookup::{Lookup, Run};

pub(super) const LANES: usize = 4;

/// For each lane, how many bits of the block come before its first code.
pub(super) type Entries = [u32; LANES];

/// Four look-ups of up to 12 bits fit in what one peek gives.
const LOOKUPS: usize = 4;

/// What one step may write: its runs, and the filler after the last.
const STEP_BYTES: usize = LOOKUPS * Run::MAX_BYTES + 1;

/// Which of a block's `length` bytes belong to each lane.
pub(super) fn ranges(length: usize) -> [Range<usize>; LANES] {
    array::from_fn(|lane| lane * length / LANES..(lane + 1) * length / LANES)
}

/// Fills `data` from `block`, and says at which bit each lane stopped.
pub(super) fn decode(
    lookup: &Lookup,
    block: &[u8],
    entries: Entries,
    data: &mut [u8],
) -> Result<[usize; LANES], Damage> {
    let parts = data.get_disjoint_mut(ranges(data.len())).expect("lanes do not overlap");
    let mut entries = entries.into_iter();
    let mut lanes = parts.map(|room| {
        let position = entries.next().unwrap_or_default() as usize;
        Lane { reader: BitReader { bytes: block, position }, room }
    });

    interleave(lookup, &mut lanes);
    // The lane with the shortest codes is full first. The others go on alone.
    for lane in &mut lanes {
        interleave(lookup, array::from_mut(lane));
        for byte in &mut *lane.room {
            *byte = lookup.next_symbol(&mut lane.reader).ok_or(Damage::Length)?;
        }
    }
    Ok(lanes.map(|lane| lane.reader.position))
}

/// Steps the lanes in turn until one is nearly full or meets the end of the block.
fn interleave<const N: usize>(lookup: &Lookup, lanes: &mut [Lane<'_>; N]) {
    while lanes.iter_mut().all(|lane| lane.step(lookup)) {}
}

struct Lane<'a> {
    reader: BitReader<'a>,
    /// The part of the lane's output that is still to be filled.
    room: &'a mut [u8],
}

impl Lane<'_> {
    /// Decodes a few runs, and says whether it got anywhere.
    #[inline]
    fn step(&mut self, lookup: &Lookup) -> bool {
        // With a window of known size, the stores below need no bounds checks.
        let Some(window) = self.room.first_chunk_mut::<STEP_BYTES>() else { return false };
        let mut bits = self.reader.peek();
        let mut filled = 0;
        for _ in 0..LOOKUPS {
            let run = lookup.run(bits);
            window[filled..filled + 4].copy_from_slice(&run.padded_bytes());
            filled += run.len();
            bits >>= run.bits();
            self.reader.position += run.bits() as usize;
        }
        self.room = &mut mem::take(&mut self.room)[filled..];
        filled > 0
    }
}
