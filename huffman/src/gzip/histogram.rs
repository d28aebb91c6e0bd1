//! How often each byte occurs in a part of the input.

/// A count for each byte, in under 4 GiB of data.
pub(super) type Histogram = [u32; 256];

/// Counts data that comes in pieces.
pub(super) struct Counter {
    /// With one tally, each repeat of a byte would wait for the store before it.
    tallies: [Histogram; 8],
}

impl Counter {
    pub fn new() -> Self {
        Self { tallies: [[0; 256]; 8] }
    }

    pub fn add(&mut self, piece: &[u8]) {
        let (groups, rest) = piece.as_chunks::<8>();
        for group in groups {
            for (tally, &byte) in self.tallies.iter_mut().zip(group) {
                tally[usize::from(byte)] += 1;
            }
        }
        for &byte in rest {
            self.tallies[0][usize::from(byte)] += 1;
        }
    }

    /// The counts of all the pieces so far.
    pub fn counts(&self) -> Histogram {
        std::array::from_fn(|byte| self.tallies.iter().map(|tally| tally[byte]).sum())
    }
}
