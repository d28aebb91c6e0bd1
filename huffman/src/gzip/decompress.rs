//! From any gzip file back to bytes.
//!
//! A file is a row of parts, as `cat a.gz b.gz` makes: each is either a whole
//! series of our members, or one member from another program.

use std::io::{Read, Write};

use flate2::bufread::GzDecoder;

use super::header::{SIGNATURE, is_gzip};
use super::lanes::Buffer;
use super::member::Member;
use super::source::Source;
use super::{Damage, DecompressError};
use crate::pipeline;

/// How much of a foreign member's data is written at a time.
const BUFFER_BYTES: usize = 128 << 10;

/// What [`decompress`] did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Decompressed {
    /// The size of the gzip file.
    pub bytes_read: u64,
    /// The size of the data in it.
    pub bytes_written: u64,
}

/// Writes the data in the gzip file `input`. After an error, what was written
/// is not to be trusted. Both are the same for any number of `threads`.
pub fn decompress(
    input: &mut (dyn Read + Send),
    output: &mut (dyn Write + Send),
    threads: usize,
) -> Result<Decompressed, DecompressError> {
    let mut source = Source::new(input);
    let mut head = source.next_head()?;
    if !is_gzip(&head) {
        return Err(Damage::NotGzip.at(0));
    }
    let mut buffer = vec![0; BUFFER_BYTES];
    let mut bytes_written = 0;
    while is_gzip(&head) {
        bytes_written += if head == SIGNATURE {
            copy_series(&mut source, output, threads)?
        } else {
            copy_foreign(&head, &mut source, output, &mut buffer)?
        };
        head = source.next_head()?;
    }
    skip_padding(&head, &mut source)?;
    Ok(Decompressed { bytes_read: source.offset(), bytes_written })
}

struct Chunk {
    member: Member,
    /// Where in the file the member begins.
    offset: u64,
    data: Box<Buffer>,
    /// How much of `data` is in use.
    length: usize,
}

impl Default for Chunk {
    fn default() -> Self {
        // `Box::new` would build it on the stack first.
        let data = vec![0; size_of::<Buffer>()].try_into().expect("the size is right");
        Self { member: Member::default(), offset: 0, data, length: 0 }
    }
}

/// Copies out the series whose first signature has been read, and gives the
/// size of its data.
fn copy_series(
    source: &mut Source<'_>,
    output: &mut (dyn Write + Send),
    threads: usize,
) -> Result<u64, DecompressError> {
    let (mut members, mut has_ended, mut bytes) = (0u64, false, 0);
    pipeline::run(
        threads,
        |chunk: &mut Chunk| {
            if has_ended {
                return Ok(false);
            }
            // The index in a header wraps around.
            let expected = members as u32;
            if members > 0 && source.next_head()? != SIGNATURE {
                return Err(Damage::MissingMember(expected).at(source.member_offset()));
            }
            chunk.offset = source.member_offset();
            chunk.member.read(source)?;
            let found = chunk.member.header.index;
            if found != expected {
                return Err(Damage::OutOfOrder { expected, found }.at(chunk.offset));
            }
            members += 1;
            has_ended = chunk.member.header.is_last;
            Ok(true)
        },
        |chunk| {
            let unpacked = chunk.member.unpack(&mut chunk.data);
            chunk.length = unpacked.map_err(|damage| damage.at(chunk.offset))?;
            Ok(())
        },
        |chunk| {
            bytes += chunk.length as u64;
            Ok(output.write_all(&chunk.data[..chunk.length])?)
        },
    )?;
    Ok(bytes)
}

/// Copies out the member that begins with `head`, and gives the size of its data.
fn copy_foreign(
    head: &[u8],
    source: &mut Source<'_>,
    output: &mut dyn Write,
    buffer: &mut [u8],
) -> Result<u64, DecompressError> {
    let mut decoder = GzDecoder::new(head.chain(source.rest()));
    let mut bytes = 0;
    let error = loop {
        match pipeline::fill(&mut decoder, buffer) {
            Ok(0) => return Ok(bytes),
            Ok(length) => {
                output.write_all(&buffer[..length])?;
                bytes += length as u64;
            }
            Err(error) => break error,
        }
    };
    drop(decoder);
    Err(source.blame(error))
}

/// Reads to the end of the file. Like gunzip, this lets through the zeros with
/// which a tape or a disk image fills its last block.
fn skip_padding(head: &[u8], source: &mut Source<'_>) -> Result<(), DecompressError> {
    let offset = source.member_offset();
    for byte in head.chain(source.rest()).bytes() {
        if byte? != 0 {
            return Err(Damage::TrailingGarbage.at(offset));
        }
    }
    Ok(())
}
