//! Canonical codes (RFC 1951, 3.2.2), which the lengths alone determine.
//!
//! Sort the symbols by length and then by value, and count upward, adding a 0
//! at the end whenever the length grows.

/// The longest code that DEFLATE allows.
const MAX_LENGTH: usize = 15;

/// The code of each symbol, with its first bit in the lowest place, as DEFLATE
/// packs it. A length of 0 means that the symbol has no code.
///
/// Gives `None` unless the lengths are within `limit`, at most 15, and the code
/// is complete: every string of bits begins with exactly one of its words.
pub(super) fn codes<const N: usize>(lengths: &[u8; N], limit: u8) -> Option<[u16; N]> {
    let mut with_length = [0u32; MAX_LENGTH + 1];
    for &length in lengths {
        if length > limit {
            return None;
        }
        with_length[usize::from(length)] += 1;
    }

    let mut next_code = [0u32; MAX_LENGTH + 2];
    for length in 1..=MAX_LENGTH {
        next_code[length + 1] = (next_code[length] + with_length[length]) << 1;
    }
    // A complete code leaves no word free for a greater length.
    if next_code[MAX_LENGTH + 1] != 1 << (MAX_LENGTH + 1) {
        return None;
    }

    let mut codes = [0; N];
    for (code, &length) in codes.iter_mut().zip(lengths) {
        if length > 0 {
            let next = &mut next_code[usize::from(length)];
            *code = (next.reverse_bits() >> (32 - length)) as u16;
            *next += 1;
        }
    }
    Some(codes)
}

/// For every string of `SIZE.ilog2()` bits, the symbol whose code begins it.
/// Gives `None` unless the code is complete and no word is longer than that.
pub(super) fn symbols<const N: usize, const SIZE: usize>(lengths: &[u8; N]) -> Option<[u16; SIZE]> {
    let codes = codes(lengths, SIZE.ilog2() as u8)?;
    let mut table = [0; SIZE];
    for symbol in (0..N).filter(|&symbol| lengths[symbol] > 0) {
        for bits in (codes[symbol].into()..SIZE).step_by(1 << lengths[symbol]) {
            table[bits] = symbol as u16;
        }
    }
    Some(table)
}

#[cfg(test)]
mod tests {
    use super::codes;

    #[test]
    fn the_example_in_rfc_1951() {
        // The RFC has 010 011 100 101 110 00 1110 1111, first bit first.
        let reversed = [0b010, 0b110, 0b001, 0b101, 0b011, 0b00, 0b0111, 0b1111];
        assert_eq!(codes(&[3, 3, 3, 3, 3, 2, 4, 4], 4), Some(reversed));
    }

    #[test]
    fn too_few_too_many_and_too_long_words_are_refused() {
        for lengths in [[0, 0, 0, 0], [1, 2, 0, 0], [1, 1, 2, 0], [1, 2, 3, 3]] {
            assert_eq!(codes(&lengths, 2), None, "{lengths:?}");
        }
    }
}
