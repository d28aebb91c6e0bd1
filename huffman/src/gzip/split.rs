//! Where to begin a new member: where a new code saves more than it costs.

use std::ops::Range;

use super::histogram::{Counter, Histogram};

/// Cuts fall on multiples of this.
const STEP_BYTES: usize = 8 << 10;

/// Most data is alike throughout, and a few steps are enough to show it. The
/// short ones notice a mixture that the long ones would average out.
const GLANCE: [usize; 2] = [STEP_BYTES, 15 * STEP_BYTES];

/// What a cut must save: a member's frame and code take about 170 bytes, and
/// the rest pays for the time to build that code, here and in the decoder.
const CUT_BITS: f32 = 8.0 * 240.0;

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

/// Goes through `data` in steps of these sizes, over and over. Each step joins
/// the open part, unless it is cheaper with a code of its own.
fn split_at_steps(data: &[u8], sizes: &[usize]) -> Vec<Part> {
    let minus = |a: &Histogram, b: &Histogram| std::array::from_fn(|byte| a[byte] - b[byte]);
    let (mut parts, mut counter) = (Vec::new(), Counter::new());
    // The open part's start and cost, and the counts up to its two ends.
    let (mut start, mut bits, mut to_start, mut to_end) = (0, 0.0, [0; 256], [0; 256]);
    let (mut sizes, mut end) = (sizes.iter().cycle(), 0);
    while let Some(size) = sizes.next().filter(|_| end < data.len()) {
        let next = data.len().min(end + size);
        let to_next = counter.add(&data[end..next]);
        let [alone, joined] = [&to_end, &to_start].map(|from| estimate(&minus(&to_next, from)));
        if joined > bits + alone + CUT_BITS {
            parts.push(Part { range: start..end, counts: minus(&to_end, &to_start) });
            (start, bits, to_start) = (end, alone, to_end);
        } else {
            bits = joined;
        }
        (end, to_end) = (next, to_next);
    }
    parts.push(Part { range: start..data.len(), counts: minus(&to_end, &to_start) });
    parts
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
