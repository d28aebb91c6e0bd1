//! Where to begin a new member: where a new code saves more than it costs.

use std::ops::Range;

use super::histogram::{Counter, Histogram};

/// Cuts fall on multiples of this.
const STEP_BYTES: usize = 8 << 10;

/// A first look at the data takes one step out of this many on its own.
const SAMPLE_STEPS: usize = 16;

/// About what a member's header, trailer and code lengths take.
const HEADER_COST_BYTES: f32 = 170.0;

/// What the time to build a code, here and in the decoder, is worth to us. With
/// more, machine code comes out over 0.5% larger than from `pigz -H`.
const TIME_COST_BYTES: f32 = 240.0;

/// What a cut must save.
const CUT_COST_BITS: f32 = 8.0 * (HEADER_COST_BYTES + TIME_COST_BYTES);

/// A stretch of data that one code serves well.
pub(super) struct Part {
    pub range: Range<usize>,
    pub counts: Histogram,
}

/// The parts of `data`, in order. There is one even if it is empty.
pub(super) fn split(data: &[u8]) -> Vec<Part> {
    let places = places_in(data);

    // Most data is alike throughout, and a few cuts are enough to show it: at the places
    // 0, 1, 16, 17 and so on. The short parts show a mixture that the long ones would hide.
    let mut sample = Vec::new();
    for (step, place) in places.iter().enumerate() {
        if step % SAMPLE_STEPS < 2 || place.offset == data.len() {
            sample.push(place);
        }
    }
    let parts = best_parts(&sample);
    if parts.len() == 1 {
        return parts;
    }

    let every_place: Vec<&Place> = places.iter().collect();
    best_parts(&every_place)
}

/// Where a part may begin or end.
struct Place {
    offset: usize,
    /// The counts of all the bytes before it.
    counts: Histogram,
}

/// The start of `data`, and the end of each step.
fn places_in(data: &[u8]) -> Vec<Place> {
    let steps = data.len().div_ceil(STEP_BYTES).max(1);
    let mut counter = Counter::new();
    let mut places = Vec::with_capacity(steps + 1);
    places.push(Place { offset: 0, counts: counter.counts() });

    for step in 0..steps {
        let start = step * STEP_BYTES;
        let end = data.len().min(start + STEP_BYTES);
        counter.add(&data[start..end]);
        places.push(Place { offset: end, counts: counter.counts() });
    }
    places
}

/// The data between two places.
#[derive(Clone, Copy)]
struct Stretch<'a> {
    start: &'a Place,
    end: &'a Place,
    /// About how many bits it takes with a code of its own.
    bits: f32,
}

impl<'a> Stretch<'a> {
    fn new(start: &'a Place, end: &'a Place) -> Self {
        Self { start, end, bits: estimate_bits(&counts_between(start, end)) }
    }

    /// How many bits more this stretch and the next take if they share a code.
    fn cost_of_joining(&self, next: &Self) -> f32 {
        Self::new(self.start, next.end).bits - self.bits - next.bits
    }

    fn to_part(self) -> Part {
        let range = self.start.offset..self.end.offset;
        Part { range, counts: counts_between(self.start, self.end) }
    }
}

fn counts_between(start: &Place, end: &Place) -> Histogram {
    std::array::from_fn(|byte| end.counts[byte] - start.counts[byte])
}

/// Cuts at all the `places`. Then takes back the cut that saves least, until
/// each of the others is worth its cost.
fn best_parts(places: &[&Place]) -> Vec<Part> {
    let mut stretches: Vec<Stretch<'_>> =
        places.windows(2).map(|pair| Stretch::new(pair[0], pair[1])).collect();
    // Cut number `n` lies between the stretches `n` and `n + 1`.
    let mut savings: Vec<f32> =
        stretches.windows(2).map(|pair| pair[0].cost_of_joining(&pair[1])).collect();

    while let Some(cut) = worst_cut(&savings) {
        let second = stretches.remove(cut + 1);
        let cost_of_joining = savings.remove(cut);
        stretches[cut].end = second.end;
        stretches[cut].bits += second.bits + cost_of_joining;

        if cut > 0 {
            savings[cut - 1] = stretches[cut - 1].cost_of_joining(&stretches[cut]);
        }
        if cut < savings.len() {
            savings[cut] = stretches[cut].cost_of_joining(&stretches[cut + 1]);
        }
    }
    stretches.into_iter().map(Stretch::to_part).collect()
}

/// The cut that saves least, if it is not worth its cost.
fn worst_cut(savings: &[f32]) -> Option<usize> {
    let mut worst = None;
    let mut least = CUT_COST_BITS;
    for (cut, &saving) in savings.iter().enumerate() {
        if saving < least {
            worst = Some(cut);
            least = saving;
        }
    }
    worst
}

/// About how many bits a code for these counts would take: their entropy, but
/// at least one bit a symbol.
fn estimate_bits(counts: &Histogram) -> f32 {
    let log_of_total = log2(counts.iter().sum::<u32>() as f32);

    // Separate sums let the processor work on several counts at once.
    let mut sums = [0.0; 8];
    let (groups, _) = counts.as_chunks::<8>();
    for group in groups {
        for (sum, &count) in sums.iter_mut().zip(group) {
            // A signed number becomes a float in one instruction.
            let count = count.cast_signed() as f32;
            let length = log_of_total - log2(count);
            *sum += count * if length > 1.0 { length } else { 1.0 };
        }
    }
    sums.iter().sum()
}

/// The logarithm to within 0.0002, from a float's exponent and a polynomial in
/// its mantissa. Unlike `f32::log2` it is quick, finite at 0, and the same on
/// every system, as the file must be.
fn log2(number: f32) -> f32 {
    const MANTISSA_BITS: u32 = 23;
    const EXPONENT_BIAS: i32 = 127;

    let exponent = (number.to_bits() >> MANTISSA_BITS).cast_signed() - EXPONENT_BIAS;
    let mantissa = number.to_bits() % (1 << MANTISSA_BITS);
    let x = f32::from_bits(1_f32.to_bits() | mantissa) - 1.0;
    exponent as f32 + x * (1.438_07 + x * (-0.674_77 + x * (0.317 - x * 0.0803)))
}
