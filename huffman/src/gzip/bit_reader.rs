//! Taking bits out of bytes, lowest place first (RFC 1951, 3.1.1).

/// Reads bits from any position in some bytes.
///
/// Past their end it finds zeros. That spares every read an error path: the
/// caller checks once, when it is done, that `position` is where it should be.
pub(super) struct BitReader<'a> {
    pub bytes: &'a [u8],
    /// How many bits come before the next one.
    pub position: usize,
}

impl BitReader<'_> {
    /// At least the next 57 bits, which stay unread.
    #[inline]
    pub fn peek(&self) -> u64 {
        let at = self.position / 8;
        let word = match self.bytes.get(at..at + 8).and_then(<[u8]>::first_chunk) {
            Some(&eight) => u64::from_le_bytes(eight),
            None => last_word(self.bytes, at),
        };
        word >> (self.position % 8)
    }

    /// The number in the next `bits` bits.
    pub fn read(&mut self, bits: u32) -> u64 {
        let value = self.peek() & ((1 << bits) - 1);
        self.position += bits as usize;
        value
    }
}

/// The fewer than eight bytes from `at` on, as a little-endian number.
#[cold]
fn last_word(bytes: &[u8], at: usize) -> u64 {
    let rest = bytes.get(at..).unwrap_or_default();
    let mut word = [0; 8];
    word[..rest.len()].copy_from_slice(rest);
    u64::from_le_bytes(word)
}
