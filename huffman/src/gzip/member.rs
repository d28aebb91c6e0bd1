//! One member (RFC 1952, 2.3): a header, DEFLATE blocks, CRC32 and ISIZE.
//!
//! Members can be small, so several of them share one buffer.

use std::ops::Range;

use super::block::{self, Cost, Encoder};
use super::header::{self, Header};
use super::histogram::Histogram;
use super::input::Input;
use super::lanes::{Buffer, Entries, MAX_DATA_BYTES};
use super::{Damage, DecompressError, stored};

const TRAILER_BYTES: usize = 8;

/// The size of a member without its blocks.
const FRAME_BYTES: usize = header::BYTES + TRAILER_BYTES;

/// The size of the largest member: one that stores the most data allowed.
pub(super) const MAX_BYTES: usize = FRAME_BYTES + stored::size(MAX_DATA_BYTES);

/// A member that is packed, but for its header.
pub(super) struct Packed {
    /// Where in the buffer the header belongs.
    start: usize,
    member_bytes: usize,
    /// Where each lane of its block begins.
    entries: Entries,
    pub cost: Cost,
}

impl Packed {
    /// Appends the member for `data`, whose bytes have these `counts`, to
    /// `buffer`. It leaves room for the header.
    pub fn new(data: &[u8], counts: &Histogram, buffer: &mut Vec<u8>) -> Self {
        let start = buffer.len();
        buffer.extend([0; header::BYTES]);

        let (entries, cost) = match try_coding(data, counts, buffer) {
            Some(coded) => coded,
            None => {
                stored::write(data, buffer);
                (Entries::default(), Cost::of_storing(data))
            }
        };

        buffer.extend(crc32fast::hash(data).to_le_bytes());
        buffer.extend((data.len() as u32).to_le_bytes());
        Self { start, member_bytes: buffer.len() - start, entries, cost }
    }

    /// Fills in the header, once the member's place in the series is known.
    pub fn write_header(&self, index: u32, is_last: bool, buffer: &mut [u8]) {
        let member_bytes = self.member_bytes as u32;
        let header = Header { is_last, index, member_bytes, entries: self.entries };
        buffer[self.start..self.start + header::BYTES].copy_from_slice(&header.to_bytes());
    }
}

/// Appends a coded block for `data`, unless storing it takes no more room.
fn try_coding(data: &[u8], counts: &Histogram, buffer: &mut Vec<u8>) -> Option<(Entries, Cost)> {
    if data.is_empty() {
        return None;
    }
    let encoder = Encoder::new(counts);
    // Noise is found out here, before the work of coding it.
    if encoder.cost.bits / 8 >= data.len() {
        return None;
    }

    let start = buffer.len();
    let entries = encoder.write(data, buffer);
    if buffer.len() - start >= stored::size(data.len()) {
        buffer.truncate(start);
        return None;
    }
    Some((entries, encoder.cost))
}

/// A member that has been read from a file.
pub(super) struct Member {
    pub header: Header,
    /// The size of its data, as its trailer gives it.
    pub data_bytes: usize,
    /// Where in the file it begins.
    offset: u64,
    /// Where in the buffer its blocks are.
    blocks: Range<usize>,
    crc: u32,
}

impl Member {
    /// Reads the member whose signature has just been taken from `input`. It goes
    /// into `buffer` at `start`, where there must be room for [`MAX_BYTES`].
    pub fn read(
        input: &mut Input<'_>,
        buffer: &mut [u8],
        start: usize,
    ) -> Result<Self, DecompressError> {
        let offset = input.member_offset();
        let header = Header::parse(&input.take()?).map_err(|damage| damage.at(offset))?;
        let member_bytes = header.member_bytes as usize;
        if !(FRAME_BYTES..=MAX_BYTES).contains(&member_bytes) {
            return Err(Damage::Size.at(offset));
        }

        let blocks = start..start + member_bytes - FRAME_BYTES;
        input.fill_exactly(&mut buffer[blocks.clone()])?;
        let crc = u32::from_le_bytes(input.take()?);
        let data_bytes = u32::from_le_bytes(input.take()?) as usize;
        Ok(Self { header, data_bytes, offset, blocks, crc })
    }

    /// Puts the member's data at the start of `data`. `buffer` is the one that it
    /// was read into.
    pub fn unpack(&self, buffer: &[u8], data: &mut Buffer) -> Result<(), DecompressError> {
        self.decode(&buffer[self.blocks.clone()], data).map_err(|damage| damage.at(self.offset))
    }

    fn decode(&self, blocks: &[u8], data: &mut Buffer) -> Result<(), Damage> {
        if self.data_bytes > MAX_DATA_BYTES {
            return Err(Damage::Size);
        }
        if stored::is_stored(blocks) {
            stored::read(blocks, &mut data[..self.data_bytes])?;
        } else {
            block::read(blocks, self.header.entries, data, self.data_bytes)?;
        }

        let computed = crc32fast::hash(&data[..self.data_bytes]);
        if computed != self.crc {
            return Err(Damage::Checksum { recorded: self.crc, computed });
        }
        Ok(())
    }
}
