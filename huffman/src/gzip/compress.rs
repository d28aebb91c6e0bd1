//! From a stream of bytes to a series of members.

use std::io::{self, Read, Write};

use super::block::Cost;
use super::histogram::Histogram;
use super::lanes::MAX_DATA_BYTES;
use super::member::Member;
use super::split::split;
use crate::{Counts, ReadBuffer, pipeline};

/// The input is read in chunks of this size, and no member spans two. With this
/// much, a member and its data stay in one core's cache from reading to writing.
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
    let mut total =
        Compressed { counts: [0; 256], encoded_bits: 0, longest_code: 0, bytes_written: 0 };
    let mut index = 0_u32;
    pipeline::run(
        threads,
        |chunk| reader.read(chunk),
        |chunk: &mut Chunk| {
            chunk.pack();
            Ok(())
        },
        |chunk| {
            for (member, counts, cost) in &mut chunk.members {
                member.header.index = index;
                index = index.wrapping_add(1);
                total.add(member, counts, *cost);
                member.write(output)?;
            }
            Ok::<(), io::Error>(())
        },
    )?;
    Ok(total)
}

impl Compressed {
    fn add(&mut self, member: &Member, counts: &Histogram, cost: Cost) {
        for (total, &count) in self.counts.iter_mut().zip(counts) {
            *total += u64::from(count);
        }
        self.encoded_bits += cost.bits as u64;
        self.longest_code = self.longest_code.max(cost.longest_code.into());
        self.bytes_written += u64::from(member.header.member_bytes);
    }
}

#[derive(Default)]
struct Chunk {
    data: ReadBuffer,
    is_last: bool,
    members: Vec<(Member, Histogram, Cost)>,
}

impl Chunk {
    /// Makes the members for the data. They do not know their indexes yet.
    fn pack(&mut self) {
        // Most chunks are one member, so the first one's memory is used again.
        let mut spare = self.members.drain(..).next().map(|(member, ..)| member);
        for part in split(&self.data) {
            let mut member = spare.take().unwrap_or_default();
            member.header.is_last = self.is_last && part.range.end == self.data.len();
            let cost = member.pack(&self.data[part.range], &part.counts);
            self.members.push((member, part.counts, cost));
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
