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

/// Set above the bits that a step uses. How far it sinks is how many were used.
const MARKER: u64 = 1 << 63;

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

struct Lane<'a> {
    reader: BitReader<'a>,
    /// The part of the lane's output that is still to be filled.
    room: &'a mut [u8],
}

/// Decodes until a lane is nearly full, or is stuck at the end of the block.
// On its own, this loop has all the processor's registers to itself.
#[inline(never)]
fn interleave<const N: usize>(lookup: &Lookup, lanes: &mut [Lane<'_>; N]) {
    while lanes.iter().all(|lane| lane.room.len() >= STEP_BYTES) {
        let mut bits: [u64; N] = array::from_fn(|lane| lanes[lane].reader.peek() | MARKER);
        let mut runs = [[Run::default(); LOOKUPS]; N];
        for turn in 0..LOOKUPS {
            for (runs, bits) in runs.iter_mut().zip(&mut bits) {
                runs[turn] = lookup.run(*bits);
                *bits >>= runs[turn].bits();
            }
        }
        for lane in 0..N {
            lanes[lane].reader.position += bits[lane].leading_zeros() as usize;
            lanes[lane].append(runs[lane]);
        }
        if runs.iter().any(|[.., last]| last.len() == 0) {
            break;
        }
    }
}

impl Lane<'_> {
    #[inline]
    fn append(&mut self, runs: [Run; LOOKUPS]) {
        // In a window of known size, the stores need no bounds checks.
        let window = &mut self.room[..STEP_BYTES];
        let mut filled = 0;
        for run in runs {
            window[filled..filled + 4].copy_from_slice(&run.padded_bytes());
            filled += run.len();
        }
        self.room = &mut mem::take(&mut self.room)[filled..];
    }
}
