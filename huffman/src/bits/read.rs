//! From text back to bits, packed eight to a byte.

use std::io::{self, Read};

use crate::files::Encoding;
use crate::{Bit, ReadBuffer, pipeline, symbol};

/// Even, so that no UTF-16 code unit is split.
const CHUNK_BYTES: usize = 512 << 10;

/// Why the bits could not be read.
#[derive(Debug, thiserror::Error)]
pub enum ReadError {
    /// Something other than `0`, `1` or white space was there.
    #[error("offset {offset}: found '{found}', but only 0, 1 and white space belong in the bits")]
    Stray {
        /// The number of bytes before it.
        offset: u64,
        /// The character, made printable.
        found: String,
    },
    /// Reading failed.
    #[error("input or output failed")]
    Io(#[from] io::Error),
}

/// A run of bits.
#[derive(Debug, Default)]
pub struct Packed {
    /// Eight bits each, the first in the lowest place.
    pub octets: Vec<u8>,
    /// The bits after those: fewer than eight.
    pub rest: Vec<Bit>,
}

impl Packed {
    /// The bits of one octet, in order.
    pub fn unpack(octet: u8) -> [Bit; 8] {
        std::array::from_fn(|place| Bit::from(octet >> place & 1 == 1))
    }

    /// All the bits, in order.
    pub fn to_bits(&self) -> Vec<Bit> {
        let mut bits = Vec::with_capacity(8 * self.octets.len() + self.rest.len());
        for &octet in &self.octets {
            bits.extend_from_slice(&Self::unpack(octet));
        }
        bits.extend_from_slice(&self.rest);
        bits
    }
}

/// Hands all the bits of `input` to `consume`, a run at a time and in order.
pub fn read<E: From<ReadError> + Send>(
    input: &mut (dyn Read + Send),
    threads: usize,
    mut consume: impl FnMut(&Packed) -> Result<(), E> + Send,
) -> Result<(), E> {
    let mut offset = 0;
    let mut encoding = Encoding::Bytes;
    pipeline::run(
        threads,
        |chunk: &mut Chunk| {
            let length = chunk.text.refill(input, CHUNK_BYTES).map_err(ReadError::Io)?;
            chunk.offset = offset;
            if offset == 0 {
                let (detected, mark_length) = Encoding::detect(&chunk.text);
                encoding = detected;
                chunk.text.copy_within(mark_length.., 0);
                chunk.text.truncate(length - mark_length);
                chunk.offset = mark_length as u64;
            }
            chunk.encoding = encoding;
            offset += length as u64;
            Ok(length > 0)
        },
        |chunk| Ok(chunk.pack()?),
        |chunk| consume(&chunk.bits),
    )
}

#[derive(Default)]
struct Chunk {
    text: ReadBuffer,
    /// Where in the file `text` begins.
    offset: u64,
    encoding: Encoding,
    bits: Packed,
}

impl Chunk {
    fn pack(&mut self) -> Result<(), ReadError> {
        // `0` and `1` differ only in their lowest bit. This tests every byte for that, with
        // no early exit, so that the compiler can test many at once.
        let only_digits = self.text.iter().fold(0, |seen, byte| seen | (byte ^ b'0')) <= 1;
        if !only_digits || self.encoding != Encoding::Bytes {
            self.keep_digits()?;
        }
        let (eights, rest) = self.text.as_chunks::<8>();
        self.bits.octets.clear();
        self.bits.octets.extend(eights.iter().map(|&digits| {
            // The product moves the low bit of each digit into the top byte.
            let low_bits = u64::from_le_bytes(digits) & 0x0101_0101_0101_0101;
            (low_bits.wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8
        }));
        self.bits.rest = rest.iter().map(|&digit| Bit::from(digit == b'1')).collect();
        Ok(())
    }

    /// Leaves one byte per digit in `text`, and drops the white space.
    fn keep_digits(&mut self) -> Result<(), ReadError> {
        let width = self.encoding.width();
        let text: &mut [u8] = &mut self.text;
        let mut kept = 0;
        for at in (0..text.len()).step_by(width) {
            let unit = self.encoding.unit(&text[at..text.len().min(at + width)]);
            let found = match unit.map(u8::try_from) {
                Some(Ok(digit @ (b'0' | b'1'))) => {
                    text[kept] = digit;
                    kept += 1;
                    continue;
                }
                Some(Ok(b' ' | b'\t'..=b'\r')) => continue,
                Some(Ok(byte)) => symbol::spell(byte),
                _ => unit.map_or("half a UTF-16 character".into(), |unit| format!("U+{unit:04X}")),
            };
            return Err(ReadError::Stray { offset: self.offset + at as u64, found });
        }
        self.text.truncate(kept);
        Ok(())
    }
}
