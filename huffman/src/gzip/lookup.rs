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

    fn followed_by(self, byte: u8, bits: u8) -> Self {
        Self(self.0 + (u32::from(byte) << (8 * self.len())) + (u32::from(bits) << 24) + (1 << 30))
    }
}

/// The decoding tables for one code.
pub(super) struct Lookup {
    lengths: Lengths,
    symbols: [u16; SIZE],
    runs: [Run; SIZE],
}

impl Lookup {
    /// The tables, if `lengths` are those of a complete code within [`LIMIT`].
    pub fn new(lengths: Lengths) -> Option<Self> {
        let symbols: [u16; SIZE] = canonical::symbols(&lengths)?;
        let runs = std::array::from_fn(|bits| {
            let mut run = Run::default();
            for _ in 0..Run::MAX_BYTES {
                let symbol = usize::from(symbols[bits >> run.bits()]);
                if symbol == END_OF_BLOCK || run.bits() as u8 + lengths[symbol] > LIMIT {
                    break;
                }
                run = run.followed_by(symbol as u8, lengths[symbol]);
            }
            run
        });
        Some(Self { lengths, symbols, runs })
    }

    /// The run that `bits` begin with. It is empty at the end of the block.
    #[inline]
    pub fn run(&self, bits: u64) -> Run {
        self.runs[bits as usize % SIZE]
    }

    /// Reads one code, and gives its byte, or `None` for the end of the block.
    pub fn next_symbol(&self, reader: &mut BitReader<'_>) -> Option<u8> {
        let symbol = self.symbols[reader.peek() as usize % SIZE];
        reader.position += usize::from(self.lengths[usize::from(symbol)]);
        symbol.try_into().ok()
    }
}
