//! Task C2: how much the code saves.

/// Task C2: the input's size in bits, divided by the encoded size in bits.
///
/// A byte is 8 bits, so 100 bytes in 500 bits give 1.6. The result is not
/// rounded, and is below 1 if the code is a bad one. The sizes may be in the
/// trillions. With no encoded bits there is no ratio, and the result is `None`.
pub fn compression_ratio(input_bytes: u64, encoded_bits: u64) -> Option<f64> {
    // BEGIN SOLUTION C2
    if encoded_bits == 0 {
        return None;
    }
    Some(8.0 * input_bytes as f64 / encoded_bits as f64)
    // END SOLUTION
}
