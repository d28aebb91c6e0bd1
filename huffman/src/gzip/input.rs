//! The bytes of a gzip file, and how far into them we are.

use std::io::{self, BufRead, BufReader, Read};

use super::header::OUR_SIGNATURE;
use super::{Damage, DecompressError};
use crate::pipeline;

/// A gzip file, read once from start to end.
pub(super) struct Input<'a> {
    reader: BufReader<Metered<'a>>,
    member_offset: u64,
}

impl<'a> Input<'a> {
    pub fn new(input: &'a mut (dyn Read + Send)) -> Self {
        let metered = Metered { input, bytes: 0, has_failed: false };
        Self { reader: BufReader::new(metered), member_offset: 0 }
    }

    /// Takes enough of the next member to tell whose it is: less at the end of
    /// the file.
    pub fn next_head(&mut self) -> io::Result<Vec<u8>> {
        self.member_offset = self.offset();
        let mut head = vec![0; OUR_SIGNATURE.len()];
        let length = pipeline::fill(&mut self.reader, &mut head)?;
        head.truncate(length);
        Ok(head)
    }

    /// Takes bytes that the member must have.
    pub fn fill_exactly(&mut self, buffer: &mut [u8]) -> Result<(), DecompressError> {
        if pipeline::fill(&mut self.reader, buffer)? < buffer.len() {
            return Err(Damage::Truncated.at(self.member_offset));
        }
        Ok(())
    }

    /// Takes the next `N` bytes, which the member must have.
    pub fn take<const N: usize>(&mut self) -> Result<[u8; N], DecompressError> {
        let mut bytes = [0; N];
        self.fill_exactly(&mut bytes)?;
        Ok(bytes)
    }

    /// All that has not been taken yet.
    pub fn rest(&mut self) -> &mut impl BufRead {
        &mut self.reader
    }

    /// How many bytes have been taken.
    pub fn offset(&self) -> u64 {
        self.reader.get_ref().bytes - self.reader.buffer().len() as u64
    }

    /// Where the latest head began.
    pub fn member_offset(&self) -> u64 {
        self.member_offset
    }

    /// Sorts out an error from flate2, which has one type for a bad disk and a
    /// bad file.
    pub fn classify(&self, error: io::Error) -> DecompressError {
        if self.reader.get_ref().has_failed {
            DecompressError::Io(error)
        } else if error.kind() == io::ErrorKind::UnexpectedEof {
            Damage::Truncated.at(self.member_offset)
        } else {
            Damage::Foreign(error.to_string()).at(self.member_offset)
        }
    }
}

/// A reader that counts its bytes, and remembers whether it failed.
struct Metered<'a> {
    input: &'a mut (dyn Read + Send),
    bytes: u64,
    has_failed: bool,
}

impl Read for Metered<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let result = self.input.read(buffer);
        self.has_failed = result.is_err();
        let length = result?;
        self.bytes += length as u64;
        Ok(length)
    }
}
