//! Packing bits into bytes, lowest place first (RFC 1951, 3.1.1).

/// How far past the last byte of its output a [`BitWriter`] may scribble.
pub(super) const SLACK_BYTES: usize = 8;

/// Writes bits into a buffer that has room for them and [`SLACK_BYTES`] more.
pub(super) struct BitWriter<'a> {
    buffer: &'a mut [u8],
    /// How many bytes of `buffer` are finished.
    finished: usize,
    /// The bits after those bytes, and how many there are.
    pending: u64,
    pending_bits: u32,
}

impl<'a> BitWriter<'a> {
    pub fn new(buffer: &'a mut [u8]) -> Self {
        Self { buffer, finished: 0, pending: 0, pending_bits: 0 }
    }

    /// Appends `value`, which fits in `bits` bits: 56 at most.
    #[inline]
    pub fn write(&mut self, value: u64, bits: u32) {
        self.pending |= value << self.pending_bits;
        self.pending_bits += bits;
        // Storing all eight bytes is one instruction and needs no branch. The
        // next store overwrites those that were not finished.
        self.buffer[self.finished..self.finished + 8].copy_from_slice(&self.pending.to_le_bytes());
        self.finished += self.pending_bits as usize / 8;
        self.pending >>= self.pending_bits & !7;
        self.pending_bits %= 8;
    }

    /// How many bits have been written. They are all in the buffer, with zeros
    /// up to the end of the last byte.
    pub fn position(&self) -> usize {
        8 * self.finished + self.pending_bits as usize
    }
}
