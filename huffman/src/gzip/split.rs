//! Where to begin a new member: where a new code saves more than it costs.

use std::collections::BTreeMap;
use std::ops::Range;

use super::histogram::{Counter, Histogram};

/// Cuts fall on multiples of this.
const STEP_BYTES: usize = 8 << 10;

/// Most data is alike throughout, and a few steps are enough to show it. The
/// short ones notice a mixture that the long ones would average out.
const GLANCE: [usize; 2] = [STEP_BYTES, 15 * STEP_BYTES];

/// What a cut must save: a member's frame and code take about 170 bytes, and
/// the rest pays for the time to build that code, here and in the decoder.
const CUT_BITS: f32 = 8.0 * 280.0;

/// A stretch of data that one code serves well.
pub(super) struct Part {
    pub range: Range<usize>,
    pub counts: Histogram,
}

/// The parts of `data`, in order. There is one even if it is empty.
pub(super) fn split(data: &[u8]) -> Vec<Part> {
    let glance = split_at_steps(data, &GLANCE);
    if glance.len() == 1 { glance } else { split_at_steps(data, &[STEP_BYTES]) }
}

/// Cuts `data` into steps of these sizes, over and over. Then takes back the
/// cut that saves least, until each of the others is worth its cost.
fn split_at_steps(data: &[u8], sizes: &[usize]) -> Vec<Part> {
    // The places where a part may begin or end, each with the counts up to it.
    let (mut counter, mut end) = (Counter::new(), 0);
    let mut places = vec![(0, [0; 256])];
    for size in sizes.iter().cycle() {
        let start = end;
        end = data.len().min(start + size);
        places.push((end, counter.add(&data[start..end])));
        if end == data.len() {
            break;
        }
    }
    let part = |from: usize, to: usize| {
        let ((start, before), (end, after)) = (&places[from], &places[to]);
        Part { range: *start..*end, counts: std::array::from_fn(|byte| after[byte] - before[byte]) }
    };
    let mut known = BTreeMap::new();
    let mut bits =
        |from, to| *known.entry((from, to)).or_insert_with(|| estimate(&part(from, to).counts));

    let mut cuts: Vec<usize> = (0..places.len()).collect();
    let mut saving = |around: &[usize]| {
        bits(around[0], around[2]) - bits(around[0], around[1]) - bits(around[1], around[2])
    };
    let mut savings: Vec<f32> = cuts.windows(3).map(&mut saving).collect();
    while let Some(at) = (0..savings.len()).min_by(|&a, &b| savings[a].total_cmp(&savings[b]))
        && savings[at] < CUT_BITS
    {
        cuts.remove(at + 1);
        savings.remove(at);
        for neighbour in at.saturating_sub(1)..savings.len().min(at + 1) {
            savings[neighbour] = saving(&cuts[neighbour..]);
        }
    }
    cuts.windows(2).map(|ends| part(ends[0], ends[1])).collect()
}

/// About how many bits a code for these counts would take: their entropy, but
/// at least one bit a symbol.
fn estimate(counts: &Histogram) -> f32 {
    let whole = log2(counts.iter().sum::<u32>() as f32);
    // Separate sums let the processor work on several counts at once.
    let mut sums = [0.0; 8];
    for group in counts.as_chunks::<8>().0 {
        for (sum, &count) in sums.iter_mut().zip(group) {
            let count = count.cast_signed() as f32;
            let length = whole - log2(count);
            *sum += count * if length > 1.0 { length } else { 1.0 };
        }
    }
    sums.iter().sum()
}

/// The logarithm to within 0.0002, from a float's exponent and a polynomial in
/// its mantissa. Unlike `f32::log2` it is quick, finite at 0, and the same on
/// every system, as the file must be.
fn log2(number: f32) -> f32 {
    let exponent = (number.to_bits() >> 23).cast_signed() - 127;
    let x = f32::from_bits(number.to_bits() & 0x7f_ffff | 1_f32.to_bits()) - 1.0;
    exponent as f32 + x * (1.438_07 + x * (-0.674_77 + x * (0.317 - x * 0.0803)))
}
