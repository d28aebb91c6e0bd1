//! Memory to read a large input into, a chunk at a time.

use std::io::{self, Read};
use std::ops::{Deref, DerefMut, Range};

use crate::pipeline;

/// A large `Vec` tends to begin 16 bytes into a page, and some AMD processors
/// copy from a file to there at a quarter of their speed. A cache line is fine.
const ALIGNMENT: usize = 64;

/// The bytes of the latest read, which begin at the start of a cache line.
#[derive(Default)]
pub struct ReadBuffer {
    memory: Vec<u8>,
    filled: Range<usize>,
}

impl ReadBuffer {
    /// Becomes the next `most` bytes of `input`, or all that are left, and says how many.
    pub fn refill(&mut self, input: &mut (impl Read + ?Sized), most: usize) -> io::Result<usize> {
        if self.memory.len() < most + ALIGNMENT {
            // A debug build would take milliseconds over `resize`, which writes each zero.
            self.memory = vec![0; most + ALIGNMENT];
        }
        let start = self.memory.as_ptr().addr().wrapping_neg() % ALIGNMENT;
        self.filled = start..start;
        self.filled.end += pipeline::fill(input, &mut self.memory[start..start + most])?;
        Ok(self.len())
    }

    /// Keeps only the first `length` bytes.
    pub fn truncate(&mut self, length: usize) {
        self.filled.end = self.filled.start + length.min(self.len());
    }
}

impl Deref for ReadBuffer {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.memory[self.filled.clone()]
    }
}

impl DerefMut for ReadBuffer {
    fn deref_mut(&mut self) -> &mut [u8] {
        &mut self.memory[self.filled.clone()]
    }
}
