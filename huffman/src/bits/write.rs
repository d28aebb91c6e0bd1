//! From bytes to the text of their codes.

use std::io::{self, Read, Write};

use crate::{CodeTable, NoCode, ReadBuffer, pipeline};

/// The most text that one chunk of input may turn into.
const TEXT_BYTES: usize = 2 << 20;

/// Codes are copied this many characters at a time. A copy of a fixed size is
/// one instruction, and the next code overwrites whatever was too much.
const STRIDE: usize = 16;

/// Why the bits could not be written.
#[derive(Debug, thiserror::Error)]
pub enum WriteError {
    /// The input has a byte that the table lacks.
    #[error(transparent)]
    NoCode(#[from] NoCode),
    /// Reading or writing failed.
    #[error("input or output failed")]
    Io(#[from] io::Error),
}

/// Writes the code of each byte of `input`, and returns the number of bits.
pub fn write(
    table: &CodeTable,
    input: &mut (dyn Read + Send),
    output: &mut (dyn Write + Send),
    threads: usize,
) -> Result<u64, WriteError> {
    let spellings = Spellings::new(table);
    let chunk_bytes = (TEXT_BYTES / table.longest().max(1)).min(64 << 10);
    let mut bits = 0;
    pipeline::run(
        threads,
        |chunk: &mut Chunk| Ok::<bool, WriteError>(chunk.bytes.refill(input, chunk_bytes)? > 0),
        |chunk| {
            chunk.length = spellings.spell(&chunk.bytes, &mut chunk.text)?;
            Ok(())
        },
        |chunk| {
            bits += chunk.length as u64;
            Ok(output.write_all(&chunk.text[..chunk.length])?)
        },
    )?;
    Ok(bits)
}

struct Chunk {
    bytes: ReadBuffer,
    text: Vec<u8>,
    /// How much of `text` is in use.
    length: usize,
}

impl Default for Chunk {
    fn default() -> Self {
        Self { bytes: ReadBuffer::default(), text: vec![0; TEXT_BYTES + STRIDE], length: 0 }
    }
}

/// Every code as text, ready to copy.
struct Spellings {
    whole: [String; 256],
    /// The code padded to one stride, with its length: 0 if it does not fit.
    short: [([u8; STRIDE], u8); 256],
}

impl Spellings {
    fn new(table: &CodeTable) -> Self {
        let whole: [String; 256] = std::array::from_fn(|symbol| {
            table.get(symbol as u8).map(ToString::to_string).unwrap_or_default()
        });
        let short = whole.each_ref().map(|code| {
            let mut padded = [0; STRIDE];
            let code = if code.len() <= STRIDE { code.as_bytes() } else { &[] };
            padded[..code.len()].copy_from_slice(code);
            (padded, code.len() as u8)
        });
        Self { whole, short }
    }

    /// Puts the codes of `bytes` at the start of `text`, and returns their length.
    fn spell(&self, bytes: &[u8], text: &mut [u8]) -> Result<usize, NoCode> {
        let mut end = 0;
        for &byte in bytes {
            let (padded, length) = &self.short[usize::from(byte)];
            if *length > 0 {
                text[end..end + STRIDE].copy_from_slice(padded);
                end += usize::from(*length);
            } else {
                let code = self.whole[usize::from(byte)].as_bytes();
                if code.is_empty() {
                    return Err(NoCode(byte));
                }
                text[end..end + code.len()].copy_from_slice(code);
                end += code.len();
            }
        }
        Ok(end)
    }
}
