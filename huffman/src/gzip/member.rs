//! One member (RFC 1952, 2.3): a header, DEFLATE blocks, CRC32 and ISIZE.

use std::io::{self, Write};

use super::block::{self, Cost, Encoder};
use super::header::{self, Header};
use super::lanes::{Buffer, MAX_DATA_BYTES};
use super::source::Source;
use super::{Damage, DecompressError, stored};

const TRAILER_BYTES: usize = 8;

/// The size of a member without its blocks.
const FRAME_BYTES: usize = header::BYTES + TRAILER_BYTES;

/// A member in its packed form. It can be refilled, which saves allocating.
#[derive(Default)]
pub(super) struct Member {
    pub header: Header,
    /// The blocks, then the trailer.
    body: Vec<u8>,
}

impl Member {
    /// Becomes the member for `data`, whose bytes have these `counts`. The
    /// header's place in the series is left as it is.
    pub fn pack(&mut self, data: &[u8], counts: &[u32; 256]) -> Cost {
        let cost = self.try_coding(data, counts).unwrap_or_else(|| {
            stored::write(data, &mut self.body);
            self.header.entries = Default::default();
            Cost { bits: 8 * data.len(), longest_code: if data.is_empty() { 0 } else { 8 } }
        });
        self.body.extend(crc32fast::hash(data).to_le_bytes());
        self.body.extend((data.len() as u32).to_le_bytes());
        self.header.member_bytes = (header::BYTES + self.body.len()) as u32;
        cost
    }

    /// Codes `data`, unless storing it takes no more room.
    fn try_coding(&mut self, data: &[u8], counts: &[u32; 256]) -> Option<Cost> {
        let encoder = (!data.is_empty()).then(|| Encoder::new(counts))?;
        // Noise is found out here, before the work of coding it.
        if encoder.cost.bits / 8 >= data.len() {
            return None;
        }
        self.header.entries = encoder.write(data, &mut self.body);
        (self.body.len() < stored::size(data.len())).then_some(encoder.cost)
    }

    pub fn write(&self, output: &mut dyn Write) -> io::Result<()> {
        output.write_all(&self.header.to_bytes())?;
        output.write_all(&self.body)
    }

    /// Becomes the member whose signature has just been read from `source`.
    pub fn read(&mut self, source: &mut Source<'_>) -> Result<(), DecompressError> {
        let mut rest = [0; header::REST_BYTES];
        source.fill_exactly(&mut rest)?;
        self.header = Header::parse(&rest).map_err(|damage| damage.at(source.member_offset()))?;

        let size = self.header.member_bytes as usize;
        if !(FRAME_BYTES..=FRAME_BYTES + stored::size(MAX_DATA_BYTES)).contains(&size) {
            return Err(Damage::Size.at(source.member_offset()));
        }
        self.body.resize(size - header::BYTES, 0);
        source.fill_exactly(&mut self.body)
    }

    /// Puts this member's data at the start of `data`, and gives its length.
    pub fn unpack(&self, data: &mut Buffer) -> Result<usize, Damage> {
        let (rest, &length) = self.body.split_last_chunk().ok_or(Damage::Size)?;
        let (blocks, &crc) = rest.split_last_chunk().ok_or(Damage::Size)?;
        let length = u32::from_le_bytes(length) as usize;
        if length > MAX_DATA_BYTES {
            return Err(Damage::Size);
        }

        if stored::is_stored(blocks) {
            stored::read(blocks, &mut data[..length])?;
        } else {
            block::read(blocks, self.header.entries, data, length)?;
        }
        let (recorded, computed) = (u32::from_le_bytes(crc), crc32fast::hash(&data[..length]));
        if recorded == computed { Ok(length) } else { Err(Damage::Checksum { recorded, computed }) }
    }
}
