//! One Huffman-coded block: its header, a code for each byte, and an end mark.

use super::bit_reader::BitReader;
use super::bit_writer::{BitWriter, SLACK_BYTES};
use super::block_header::{self, END_OF_BLOCK, Lengths};
use super::lanes::{self, Buffer, Entries, LANES};
use super::lookup::{LIMIT, Lookup};
use super::{Damage, canonical, package_merge};

/// A block takes no more bytes than its symbols, rounded up, and these.
const OVERHEAD_BYTES: usize = block_header::MAX_BYTES + LIMIT.div_ceil(8) as usize;

/// What some symbols take in a member.
#[derive(Clone, Copy, Default)]
pub(super) struct Cost {
    pub bits: usize,
    pub longest_code: u8,
}

/// The best code for some data.
pub(super) struct Encoder {
    lengths: Lengths,
    codes: [u16; END_OF_BLOCK + 1],
    pub cost: Cost,
}

impl Encoder {
    /// The code for data with these `counts`, which are not all 0.
    pub fn new(counts: &[u32; 256]) -> Self {
        let with_end = std::array::from_fn(|symbol| counts.get(symbol).copied().unwrap_or(1));
        let lengths = package_merge::code_lengths(&with_end, LIMIT);
        let codes = canonical::codes(&lengths, LIMIT).expect("package-merge makes a complete code");
        let bits = counts.iter().zip(lengths).map(|(&n, length)| n as usize * usize::from(length));
        let longest_code = lengths[..END_OF_BLOCK].iter().copied().fold(0, u8::max);
        Self { lengths, codes, cost: Cost { bits: bits.sum(), longest_code } }
    }

    /// Replaces `block` with the block for `data`, the bytes that were counted.
    pub fn write(&self, data: &[u8], block: &mut Vec<u8>) -> Entries {
        block.resize(self.cost.bits.div_ceil(8) + OVERHEAD_BYTES + SLACK_BYTES, 0);
        let mut writer = BitWriter::new(block);
        block_header::write(&mut writer, &self.lengths);
        let entries = lanes::ranges(data.len()).map(|lane| {
            let entry = writer.position() as u32;
            self.write_symbols(&mut writer, &data[lane]);
            entry
        });
        writer.write(self.codes[END_OF_BLOCK].into(), self.lengths[END_OF_BLOCK].into());
        let bytes = writer.position().div_ceil(8);
        block.truncate(bytes);
        entries
    }

    fn write_symbols(&self, writer: &mut BitWriter<'_>, symbols: &[u8]) {
        // Four codes of up to 12 bits fit in one write.
        let (fours, rest) = symbols.as_chunks::<4>();
        for four in fours {
            let (value, bits) = self.join(four);
            writer.write(value, bits);
        }
        let (value, bits) = self.join(rest);
        writer.write(value, bits);
    }

    /// The codes of a few symbols, end to end, and their total length.
    #[inline]
    fn join(&self, symbols: &[u8]) -> (u64, u32) {
        symbols.iter().map(|&symbol| usize::from(symbol)).fold((0, 0), |(value, bits), symbol| {
            (value | u64::from(self.codes[symbol]) << bits, bits + u32::from(self.lengths[symbol]))
        })
    }
}

/// Decodes `block`, which must hold just `length` symbols, into `data`.
pub(super) fn read(
    block: &[u8],
    entries: Entries,
    data: &mut Buffer,
    length: usize,
) -> Result<(), Damage> {
    let mut reader = BitReader { bytes: block, position: 0 };
    let lengths = block_header::read(&mut reader).ok_or(Damage::BlockHeader)?;
    let lookup = Lookup::new(lengths).ok_or(Damage::CodeLengths)?;
    let ends = lanes::decode(&lookup, block, entries, data, length)?;

    // Only if the lanes join up have we read what gunzip reads in one go.
    if entries[0] as usize != reader.position
        || (1..LANES).any(|lane| entries[lane] as usize != ends[lane - 1])
    {
        return Err(Damage::Entry);
    }
    reader.position = ends[LANES - 1];
    let is_at_end = lookup.next_symbol(&mut reader).is_none();
    if is_at_end && reader.position.div_ceil(8) == block.len() {
        Ok(())
    } else {
        Err(Damage::Length)
    }
}
