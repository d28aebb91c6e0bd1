//! From a stream of bytes to a series of members.

use std::io::{self, Read, Write};

use super::lanes::MAX_DATA_BYTES;
use super::member::Packed;
use super::split::{Part, split};
use crate::{Counts, ReadBuffer, pipeline};

/// The most data that we put in one member, which is half of what a reader accepts. The
/// input is read in chunks of this size, which stay in one core's cache until written.
pub const MEMBER_BYTES: usize = MAX_DATA_BYTES / 2;

/// What [`compress`] did. A stored byte counts as a code of 8 bits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Compressed {
    /// How often each byte occurs in the whole input.
    pub counts: Counts,
    /// The bits spent on the input's symbols.
    pub encoded_bits: u64,
    /// The length of the longest code that any byte was given.
    pub longest_code: usize,
    /// The size of the gzip file.
    pub bytes_written: u64,
}

/// Writes `input` as a gzip file, which is the same for any number of `threads`.
pub fn compress(
    input: &mut (dyn Read + Send),
    output: &mut (dyn Write + Send),
    threads: usize,
) -> io::Result<Compressed> {
    let mut reader = ChunkReader { input, ahead: None, has_ended: false };
    let total = Compressed { counts: [0; 256], encoded_bits: 0, longest_code: 0, bytes_written: 0 };
    let mut writer = ChunkWriter { output, next_index: 0, total };
    pipeline::run(
        threads,
        |chunk| reader.read(chunk),
        |chunk: &mut Chunk| {
            chunk.pack();
            Ok(())
        },
        |chunk| writer.write(chunk),
    )?;
    Ok(writer.total)
}

/// What one thread works on at a time.
#[derive(Default)]
struct Chunk {
    data: ReadBuffer,
    is_last: bool,
    parts: Vec<Part>,
    /// One for each part.
    members: Vec<Packed>,
    /// The bytes of the members, end to end.
    packed: Vec<u8>,
}

impl Chunk {
    fn pack(&mut self) {
        self.parts = split(&self.data);
        self.members.clear();
        self.packed.clear();
        for part in &self.parts {
            let data = &self.data[part.range.clone()];
            self.members.push(Packed::new(data, &part.counts, &mut self.packed));
        }
    }
}

/// Reads the input, one chunk after another.
struct ChunkReader<'a> {
    input: &'a mut (dyn Read + Send),
    /// The next chunk's first byte. Only by reading it can we know, from a
    /// pipe, that the chunk before it is not the last.
    ahead: Option<u8>,
    has_ended: bool,
}

impl ChunkReader<'_> {
    /// Gives `chunk` its data. Even empty input fills one chunk.
    fn read(&mut self, chunk: &mut Chunk) -> io::Result<bool> {
        if self.has_ended {
            return Ok(false);
        }
        let mut rest = self.ahead.as_slice().chain(&mut self.input);
        chunk.data.refill(&mut rest, MEMBER_BYTES + 1)?;
        self.ahead = chunk.data.get(MEMBER_BYTES).copied();
        self.has_ended = self.ahead.is_none();
        chunk.data.truncate(MEMBER_BYTES);
        chunk.is_last = self.has_ended;
        Ok(true)
    }
}

/// Numbers the members, writes them and adds up their figures.
struct ChunkWriter<'a> {
    output: &'a mut (dyn Write + Send),
    next_index: u32,
    total: Compressed,
}

impl ChunkWriter<'_> {
    fn write(&mut self, chunk: &mut Chunk) -> io::Result<()> {
        for (part, member) in chunk.parts.iter().zip(&chunk.members) {
            let is_last = chunk.is_last && part.range.end == chunk.data.len();
            member.write_header(self.next_index, is_last, &mut chunk.packed);
            self.next_index = self.next_index.wrapping_add(1);

            for (total, &count) in self.total.counts.iter_mut().zip(&part.counts) {
                *total += u64::from(count);
            }
            self.total.encoded_bits += member.cost.bits as u64;
            self.total.longest_code = self.total.longest_code.max(member.cost.longest_code.into());
        }

        self.total.bytes_written += chunk.packed.len() as u64;
        self.output.write_all(&chunk.packed)
    }
}
