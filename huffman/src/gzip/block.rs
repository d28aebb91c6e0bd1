//! One Huffman-coded block: its header, a code for each byte, and an end mark.

use super::bit_reader::BitReader;
use super::bit_writer::{BitWriter, SLACK_BYTES};
use super::block_header::{self, END_OF_BLOCK, Lengths};
use super::histogram::Histogram;
use super::lanes::{self, Buffer, Entries};
use super::lookup::{LIMIT, Lookup};
use super::{Damage, canonical, package_merge};

/// A block takes no more bytes than its symbols, rounded up, and these.
const OVERHEAD_BYTES: usize = block_header::MAX_BYTES + LIMIT.div_ceil(8) as usize;

/// How many codes of up to 12 bits fit in one write of a [`BitWriter`].
const CODES_PER_WRITE: usize = 4;

/// What some symbols take in a member.
#[derive(Clone, Copy)]
pub(super) struct Cost {
    pub bits: usize,
    pub longest_code: u8,
}

impl Cost {
    /// A stored byte counts as a code of 8 bits.
    pub fn of_storing(data: &[u8]) -> Self {
        let longest_code = if data.is_empty() { 0 } else { 8 };
        Self { bits: 8 * data.len(), longest_code }
    }
}

/// The best code for some data.
pub(super) struct Encoder {
    lengths: Lengths,
    codes: [u16; END_OF_BLOCK + 1],
    pub cost: Cost,
}

impl Encoder {
    /// The code for data with these `counts`, which are not all 0.
    pub fn new(counts: &Histogram) -> Self {
        // The end of the block occurs once.
        let mut with_end = [1; END_OF_BLOCK + 1];
        with_end[..END_OF_BLOCK].copy_from_slice(counts);
        let lengths = package_merge::code_lengths(&with_end, LIMIT);
        let codes = canonical::codes(&lengths, LIMIT).expect("package-merge makes a complete code");

        let mut cost = Cost { bits: 0, longest_code: 0 };
        for (&count, length) in counts.iter().zip(lengths) {
            cost.bits += count as usize * usize::from(length);
            cost.longest_code = cost.longest_code.max(length);
        }
        Self { lengths, codes, cost }
    }

    /// Appends the block for `data`, the bytes that were counted.
    pub fn write(&self, data: &[u8], buffer: &mut Vec<u8>) -> Entries {
        let start = buffer.len();
        buffer.resize(start + self.cost.bits.div_ceil(8) + OVERHEAD_BYTES + SLACK_BYTES, 0);
        let mut writer = BitWriter::new(&mut buffer[start..]);
        block_header::write(&mut writer, &self.lengths);

        let mut entries = Entries::default();
        for (entry, lane) in entries.iter_mut().zip(lanes::ranges(data.len())) {
            *entry = writer.position() as u32;
            self.write_symbols(&mut writer, &data[lane]);
        }
        writer.write(self.codes[END_OF_BLOCK].into(), self.lengths[END_OF_BLOCK].into());

        let end = start + writer.position().div_ceil(8);
        buffer.truncate(end);
        entries
    }

    fn write_symbols(&self, writer: &mut BitWriter<'_>, symbols: &[u8]) {
        // A group of a fixed size lets the compiler unroll the inner loop.
        let (groups, rest) = symbols.as_chunks::<16>();
        for group in groups {
            for few in group.chunks_exact(CODES_PER_WRITE) {
                self.write_few(writer, few);
            }
        }
        for few in rest.chunks(CODES_PER_WRITE) {
            self.write_few(writer, few);
        }
    }

    /// Joins the codes of `symbols`, and writes them at once.
    #[inline]
    fn write_few(&self, writer: &mut BitWriter<'_>, symbols: &[u8]) {
        let mut value = 0;
        let mut bits = 0;
        for &symbol in symbols {
            value |= u64::from(self.codes[usize::from(symbol)]) << bits;
            bits += u32::from(self.lengths[usize::from(symbol)]);
        }
        writer.write(value, bits);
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
    for (entry, end) in entries.into_iter().zip(ends) {
        if entry as usize != reader.position {
            return Err(Damage::Entry);
        }
        reader.position = end;
    }
    let is_at_end = lookup.next_symbol(&mut reader).is_none();
    if is_at_end && reader.position.div_ceil(8) == block.len() {
        Ok(())
    } else {
        Err(Damage::Length)
    }
}
