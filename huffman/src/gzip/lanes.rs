//! Decoding one block in four places at once, on one thread.
//!
//! A code cannot be looked up until the length of the one before it is known,
//! so a plain decoder mostly waits. Given four places where a code is known to
//! begin, the processor has four independent look-ups to work on.

use std::array;
use std::ops::Range;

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

/// The most data that a member may hold, which caps what a reader allocates.
pub(super) const MAX_DATA_BYTES: usize = 1 << 20;

/// Room for any member's data. Its size is fixed, and a step more than is ever
/// used, so that the compiler can see that no store needs a bounds check.
pub(super) type Buffer = [u8; MAX_DATA_BYTES + STEP_BYTES];

/// Which of a block's `length` bytes belong to each lane.
pub(super) fn ranges(length: usize) -> [Range<usize>; LANES] {
    array::from_fn(|lane| lane * length / LANES..(lane + 1) * length / LANES)
}

/// Decodes `length` bytes into `data`, and says at which bit each lane stopped.
pub(super) fn decode(
    lookup: &Lookup,
    block: &[u8],
    entries: Entries,
    data: &mut Buffer,
    length: usize,
) -> Result<[usize; LANES], Damage> {
    let rooms = ranges(length);
    let mut lanes: [Lane; LANES] =
        array::from_fn(|lane| Lane { position: entries[lane] as usize, room: rooms[lane].clone() });

    interleave(lookup, block, &mut lanes, data);
    // The lane with the shortest codes is full first. The others go on alone.
    for lane in &mut lanes {
        interleave(lookup, block, array::from_mut(lane), data);
        let mut reader = BitReader { bytes: block, position: lane.position };
        for byte in &mut data[lane.room.clone()] {
            *byte = lookup.next_symbol(&mut reader).ok_or(Damage::Length)?;
        }
        lane.position = reader.position;
    }
    Ok(lanes.map(|lane| lane.position))
}

struct Lane {
    /// How many bits of the block come before the lane's next code.
    position: usize,
    /// The part of the data that the lane has yet to fill.
    room: Range<usize>,
}

/// Decodes until a lane is nearly full, or all are stuck at an end of block.
fn interleave<const N: usize>(
    lookup: &Lookup,
    block: &[u8],
    lanes: &mut [Lane; N],
    data: &mut Buffer,
) {
    let room = |lanes: &[Lane; N]| lanes.each_ref().map(|lane| lane.room.len());
    loop {
        let before = room(lanes);
        let steps = before.into_iter().min().unwrap_or(0) / STEP_BYTES;
        advance(lookup, block, lanes, data, steps);
        if room(lanes) == before {
            break;
        }
    }
}

/// Takes `steps` steps in every lane. Each lane has room for them.
// On its own, this loop has all the processor's registers to itself.
#[inline(never)]
fn advance<const N: usize>(
    lookup: &Lookup,
    block: &[u8],
    lanes: &mut [Lane; N],
    data: &mut Buffer,
    steps: usize,
) {
    let mut next: [usize; N] = array::from_fn(|lane| lanes[lane].room.start);
    for _ in 0..steps {
        let peek = |position| BitReader { bytes: block, position }.peek();
        let mut bits: [u64; N] = array::from_fn(|lane| peek(lanes[lane].position));
        // This changes nothing, but shows the compiler that the step fits.
        next = next.map(|at| at % MAX_DATA_BYTES);
        for _ in 0..LOOKUPS {
            for ((bits, at), lane) in bits.iter_mut().zip(&mut next).zip(&mut *lanes) {
                let run = lookup.run(*bits);
                *bits >>= run.bits();
                lane.position += run.bits() as usize;
                data[*at..*at + 4].copy_from_slice(&run.padded_bytes());
                *at += run.len();
            }
        }
    }
    for (lane, at) in lanes.iter_mut().zip(next) {
        lane.room.start = at;
    }
}
