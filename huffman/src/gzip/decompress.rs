//! From any gzip file back to bytes.
//!
//! A file is a row of parts, as `cat a.gz b.gz` makes: each is either a whole
//! series of our members, or one member from another program.

use std::io::{Read, Write};

use flate2::bufread::GzDecoder;

use super::header::{OUR_SIGNATURE, is_gzip};
use super::input::Input;
use super::lanes::Buffer;
use super::member::{self, Member};
use super::{Damage, DecompressError, MEMBER_BYTES};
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
    let mut input = Input::new(input);
    let mut head = input.next_head()?;
    if !is_gzip(&head) {
        return Err(Damage::NotGzip.at(0));
    }
    let mut buffer = vec![0; BUFFER_BYTES];
    let mut bytes_written = 0;
    while is_gzip(&head) {
        bytes_written += if head == OUR_SIGNATURE {
            copy_series(&mut input, output, threads)?
        } else {
            copy_foreign(&head, &mut input, output, &mut buffer)?
        };
        head = input.next_head()?;
    }
    skip_padding(&head, &mut input)?;
    Ok(Decompressed { bytes_read: input.offset(), bytes_written })
}

/// Copies out the series whose first signature has been read, and gives the
/// size of its data.
fn copy_series(
    input: &mut Input<'_>,
    output: &mut (dyn Write + Send),
    threads: usize,
) -> Result<u64, DecompressError> {
    let mut reader = SeriesReader { input, members_read: 0, has_ended: false };
    let mut bytes = 0;
    pipeline::run(
        threads,
        |chunk| Ok(reader.read(chunk)),
        |chunk: &mut Chunk| {
            chunk.unpack();
            Ok(())
        },
        |chunk| {
            output.write_all(&chunk.data[..chunk.data_bytes])?;
            bytes += chunk.data_bytes as u64;
            match chunk.error.take() {
                Some(error) => Err(error),
                None => Ok(()),
            }
        },
    )?;
    Ok(bytes)
}

/// A chunk takes members until they, or their data, have this size. Were each
/// small member a chunk, the threads would mostly wait for their turn to write.
const CHUNK_BYTES: usize = MEMBER_BYTES;

/// What one thread works on at a time.
struct Chunk {
    members: Vec<Member>,
    /// Holds the members' blocks.
    packed: Vec<u8>,
    data: Vec<u8>,
    /// How much of `data` is in use.
    data_bytes: usize,
    /// What stopped the reading or the unpacking. The data before it is still written.
    error: Option<DecompressError>,
}

impl Default for Chunk {
    /// A chunk that is nearly full still has room for any member.
    fn default() -> Self {
        Self {
            members: Vec::new(),
            packed: vec![0; CHUNK_BYTES + member::MAX_BYTES],
            data: vec![0; CHUNK_BYTES + size_of::<Buffer>()],
            data_bytes: 0,
            error: None,
        }
    }
}

impl Chunk {
    fn unpack(&mut self) {
        self.data_bytes = 0;
        for member in &self.members {
            let rest = &mut self.data[self.data_bytes..];
            let room = rest.first_chunk_mut().expect("there is room for any member");
            if let Err(error) = member.unpack(&self.packed, room) {
                // This comes earlier in the file than any error in reading.
                self.error = Some(error);
                return;
            }
            self.data_bytes += member.data_bytes;
        }
    }
}

/// Reads one series, and makes sure that its members are in order.
struct SeriesReader<'a, 'b> {
    input: &'a mut Input<'b>,
    members_read: u64,
    has_ended: bool,
}

impl SeriesReader<'_, '_> {
    /// Gives `chunk` its members, or says that there are no more. An error goes into the chunk.
    fn read(&mut self, chunk: &mut Chunk) -> bool {
        if self.has_ended {
            return false;
        }
        if let Err(error) = self.read_members(chunk) {
            chunk.error = Some(error);
            self.has_ended = true;
        }
        true
    }

    fn read_members(&mut self, chunk: &mut Chunk) -> Result<(), DecompressError> {
        chunk.members.clear();
        let mut packed_bytes = 0;
        let mut data_bytes: usize = 0;
        while !self.has_ended && packed_bytes < CHUNK_BYTES && data_bytes < CHUNK_BYTES {
            let member = self.read_member(&mut chunk.packed, packed_bytes)?;
            packed_bytes += member.header.member_bytes as usize;
            data_bytes = data_bytes.saturating_add(member.data_bytes);
            self.has_ended = member.header.is_last;
            chunk.members.push(member);
        }
        Ok(())
    }

    fn read_member(&mut self, buffer: &mut [u8], start: usize) -> Result<Member, DecompressError> {
        // The index in a header wraps around.
        let expected = self.members_read as u32;
        if self.members_read > 0 && self.input.next_head()? != OUR_SIGNATURE {
            return Err(Damage::MissingMember(expected).at(self.input.member_offset()));
        }

        let member = Member::read(self.input, buffer, start)?;
        let found = member.header.index;
        if found != expected {
            return Err(Damage::OutOfOrder { expected, found }.at(self.input.member_offset()));
        }
        self.members_read += 1;
        Ok(member)
    }
}

/// Copies out the member that begins with `head`, and gives the size of its data.
fn copy_foreign(
    head: &[u8],
    input: &mut Input<'_>,
    output: &mut dyn Write,
    buffer: &mut [u8],
) -> Result<u64, DecompressError> {
    let mut decoder = GzDecoder::new(head.chain(input.rest()));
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
    Err(input.classify(error))
}

/// Reads to the end of the file. Like gunzip, this lets through the zeros with
/// which a tape or a disk image fills its last block.
fn skip_padding(head: &[u8], input: &mut Input<'_>) -> Result<(), DecompressError> {
    let offset = input.member_offset();
    for byte in head.chain(input.rest()).bytes() {
        if byte? != 0 {
            return Err(Damage::TrailingGarbage.at(offset));
        }
    }
    Ok(())
}
