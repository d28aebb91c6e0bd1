//! From a stream of bytes to a series of members.

use std::io::{self, Read, Write};

use super::block::Cost;
use super::histogram::histogram;
use super::lanes::MAX_DATA_BYTES;
use super::member::Member;
use crate::{Counts, ReadBuffer, pipeline};

/// How much of the input goes into each member but the last. With this much, a
/// member and its data stay in one core's cache from reading to writing.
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
    let mut cutter = Cutter { input, index: 0, ahead: None, has_ended: false };
    let mut total =
        Compressed { counts: [0; 256], encoded_bits: 0, longest_code: 0, bytes_written: 0 };
    pipeline::run(
        threads,
        |chunk| cutter.read(chunk),
        |chunk: &mut Chunk| {
            chunk.counts = histogram(&chunk.data);
            chunk.cost = chunk.member.pack(&chunk.data, &chunk.counts);
            Ok(())
        },
        |chunk| {
            total.add(chunk);
            chunk.member.write(output)
        },
    )?;
    Ok(total)
}

impl Compressed {
    fn add(&mut self, chunk: &Chunk) {
        for (total, count) in self.counts.iter_mut().zip(chunk.counts) {
            *total += u64::from(count);
        }
        self.encoded_bits += chunk.cost.bits as u64;
        self.longest_code = self.longest_code.max(chunk.cost.longest_code.into());
        self.bytes_written += u64::from(chunk.member.header.member_bytes);
    }
}

struct Chunk {
    data: ReadBuffer,
    counts: [u32; 256],
    member: Member,
    cost: Cost,
}

impl Default for Chunk {
    fn default() -> Self {
        Self {
            data: ReadBuffer::default(),
            counts: [0; 256],
            member: Member::default(),
            cost: Cost::default(),
        }
    }
}

/// Cuts the input into the data of one member after another.
struct Cutter<'a> {
    input: &'a mut (dyn Read + Send),
    index: u32,
    /// The next member's first byte. Only by reading it can we know, from a
    /// pipe, that the member before it is not the last.
    ahead: Option<u8>,
    has_ended: bool,
}

impl Cutter<'_> {
    /// Gives `chunk` its data and its place. Even empty input fills one chunk.
    fn read(&mut self, chunk: &mut Chunk) -> io::Result<bool> {
        if self.has_ended {
            return Ok(false);
        }
        let mut rest = self.ahead.as_slice().chain(&mut self.input);
        chunk.data.refill(&mut rest, MEMBER_BYTES + 1)?;
        self.ahead = chunk.data.get(MEMBER_BYTES).copied();
        self.has_ended = self.ahead.is_none();
        chunk.data.truncate(MEMBER_BYTES);

        chunk.member.header.index = self.index;
        chunk.member.header.is_last = self.has_ended;
        self.index = self.index.wrapping_add(1);
        Ok(true)
    }
}
