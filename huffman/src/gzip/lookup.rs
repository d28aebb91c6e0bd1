//! Decoding by table: the next 12 bits tell the next one, two or three bytes.

use super::bit_reader::BitReader;
use super::block_header::{END_OF_BLOCK, Lengths};
use super::canonical;

/// The longest code. DEFLATE allows 15 bits, but with 12 the table fits in the
/// processor's fastest cache, and English text grows by only about 0.1%.
pub(super) const LIMIT: u8 = 12;

const SIZE: usize = 1 << LIMIT;

/// The bytes whose codes lie wholly within some 12 bits, up to the end of the
/// block. From the lowest place: three bytes, 6 bits for the total length of
/// their codes, and 2 bits for how many of the three are in use.
#[derive(Clone, Copy, Default)]
pub(super) struct Run(u32);

impl Run {
    /// The most bytes that a run holds.
    pub const MAX_BYTES: usize = 3;

    /// The run's bytes, then filler.
    #[inline]
    pub fn padded_bytes(self) -> [u8; 4] {
        self.0.to_le_bytes()
    }

    #[inline]
    pub fn bits(self) -> u32 {
        self.0 >> 24 & 0x3f
    }

    #[inline]
    pub fn len(self) -> usize {
        (self.0 >> 30) as usize
    }

    fn followed_by(self, byte: u8, bits: u32) -> Self {
        Self(self.0 + (u32::from(byte) << (8 * self.len())) + (bits << 24) + (1 << 30))
    }
}

/// The decoding table for one code.
pub(super) struct Lookup {
    lengths: Lengths,
    runs: [Run; SIZE],
}

impl Lookup {
    /// The table, if `lengths` are those of a complete code within [`LIMIT`].
    pub fn new(lengths: Lengths) -> Option<Self> {
        let codes = canonical::codes(&lengths, LIMIT)?;
        let mut with_length: [Vec<u8>; LIMIT as usize + 1] = Default::default();
        let mut shortest = u32::from(LIMIT);
        for (byte, length) in (0..=u8::MAX).zip(lengths) {
            if length > 0 {
                with_length[usize::from(length)].push(byte);
                shortest = shortest.min(length.into());
            }
        }

        // The table for one more bit is two copies of the table so far, and the
        // runs that end at that bit.
        let mut runs = [Run::default(); SIZE];
        // The runs with room for another byte, each after the bits that give it.
        let mut unfinished = vec![(0, Run::default())];
        for width in 1..=u32::from(LIMIT) {
            let half = 1 << (width - 1);
            runs.copy_within(..half, half);

            for at in 0..unfinished.len() {
                let (start, run) = unfinished[at];
                let length = width - run.bits();
                let has_room = run.len() + 1 < Run::MAX_BYTES && width + shortest <= LIMIT.into();
                for &byte in &with_length[length as usize] {
                    let bits = start | (usize::from(codes[usize::from(byte)]) << run.bits());
                    runs[bits] = run.followed_by(byte, length);
                    if has_room {
                        unfinished.push((bits, runs[bits]));
                    }
                }
            }
        }
        Some(Self { lengths, runs })
    }

    /// The run that `bits` begin with. It is empty at the end of the block.
    #[inline]
    pub fn run(&self, bits: u64) -> Run {
        self.runs[bits as usize % SIZE]
    }

    /// Reads one code, and gives its byte, or `None` for the end of the block.
    pub fn next_symbol(&self, reader: &mut BitReader<'_>) -> Option<u8> {
        let run = self.run(reader.peek());
        if run.len() == 0 {
            reader.position += usize::from(self.lengths[END_OF_BLOCK]);
            return None;
        }
        let byte = run.padded_bytes()[0];
        reader.position += usize::from(self.lengths[usize::from(byte)]);
        Some(byte)
    }
}
