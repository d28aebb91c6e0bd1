//! The first pass over an input: what is in it.

use anyhow::{Result, anyhow, ensure};
use encode::lab::count::count;
use huffman::cli::Input;
use huffman::{CodeTable, Counts, NoCode, ReadBuffer, Report, Weights};

const CHUNK_BYTES: usize = 64 << 10;

/// What one pass over an input found.
pub struct Survey {
    /// How often each byte occurs.
    pub counts: Counts,
    /// The first few bytes, for the report.
    pub head: Vec<u8>,
    /// Each byte that occurs with the offset of its first appearance, in that order.
    first_seen: Vec<(u8, u64)>,
    length: u64,
    last: Option<u8>,
}

impl Survey {
    /// Reads `input` to its end, counting with task C1.
    pub fn of(input: &mut Input) -> Result<Self> {
        let mut survey = Self {
            counts: [0; 256],
            head: Vec::new(),
            first_seen: Vec::new(),
            length: 0,
            last: None,
        };
        let mut buffer = ReadBuffer::default();
        input.show_progress("Counting");
        while buffer.refill(input, CHUNK_BYTES)? > 0 {
            survey.add(&buffer);
        }
        let counted: u64 = survey.counts.iter().sum();
        let read = survey.length;
        ensure!(counted == read, "{counted} of {read} bytes were counted; check task C1");
        Ok(survey)
    }

    fn add(&mut self, chunk: &[u8]) {
        let before = self.counts;
        count(chunk, &mut self.counts);
        for symbol in 0..=u8::MAX {
            if before[usize::from(symbol)] == 0 && self.counts[usize::from(symbol)] > 0 {
                let at = chunk.iter().position(|&byte| byte == symbol).unwrap_or(0);
                self.first_seen.push((symbol, self.length + at as u64));
            }
        }
        self.first_seen.sort_by_key(|&(_, offset)| offset);
        self.head.extend(chunk.iter().take(Report::HEAD_BYTES - self.head.len()));
        self.length += chunk.len() as u64;
        self.last = chunk.last().copied();
    }

    /// The counts as weights.
    pub fn weights(&self) -> Weights {
        let order: Vec<u8> = self.first_seen.iter().map(|&(symbol, _)| symbol).collect();
        Weights::from_counts(&self.counts, &order)
    }

    /// The number of bits that `table` will turn the input into, or an error
    /// that points at the first byte without a code.
    pub fn cost(&self, table: &CodeTable) -> Result<u64> {
        let uncoded = self.first_seen.iter().find(|&&(symbol, _)| table.get(symbol).is_none());
        let Some(&(symbol, offset)) = uncoded else {
            return Ok(table.cost(&self.counts)?);
        };
        let ends_the_input = match symbol {
            b'\n' => offset + 1 == self.length,
            b'\r' => offset + 2 == self.length && self.last == Some(b'\n'),
            _ => false,
        };
        let advice = if ends_the_input {
            "it is only the final newline, so remove that (printf, not echo) or use --text"
        } else {
            "add it to the table or the sample, or let encode count the input itself"
        };
        Err(anyhow!("offset {offset}: {}; {advice}", NoCode(symbol)))
    }
}
