//! The start of a block with dynamic Huffman codes (RFC 1951, 3.2.7).
//!
//! It lists the length of each symbol's code. That list is Huffman-coded too,
//! and the lengths of *that* code come first, in three bits each.

use super::bit_reader::BitReader;
use super::bit_writer::BitWriter;
use super::{canonical, package_merge};

/// The symbol that follows the 256 literal bytes.
pub(super) const END_OF_BLOCK: usize = 256;

/// The length of the code of each literal byte, and of [`END_OF_BLOCK`].
pub(super) type Lengths = [u8; END_OF_BLOCK + 1];

/// No header is longer: 74 bits, then 259 lengths of up to 7 bits.
pub(super) const MAX_BYTES: usize = 236;

/// The fields that are the same in all our blocks, with their widths in bits.
const FIXED_FIELDS: [(u64, u32); 5] = [
    (1, 1),  // BFINAL: the member's last block
    (2, 2),  // BTYPE: dynamic Huffman codes
    (0, 5),  // HLIT: 257 literal/length codes, so none for matches
    (1, 5),  // HDIST: 2 distance codes
    (15, 4), // HCLEN: 19 code length codes
];

/// No distance is ever coded, but some inflaters insist on a complete code.
const DISTANCE_LENGTHS: [u8; 2] = [1, 1];

/// The order in which the code length code's own lengths are listed.
const ORDER: [usize; 19] = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

/// The longest code length code, since three bits must hold its length.
const LIMIT: u8 = 7;

/// Writes the header of a block whose code has these `lengths`.
pub(super) fn write(writer: &mut BitWriter<'_>, lengths: &Lengths) {
    let list = || lengths.iter().chain(&DISTANCE_LENGTHS).map(|&length| usize::from(length));
    let mut counts = [0; ORDER.len()];
    for length in list() {
        counts[length] += 1;
    }
    let widths = package_merge::code_lengths(&counts, LIMIT);
    let codes = canonical::codes(&widths, LIMIT).expect("package-merge makes a complete code");

    for (value, bits) in FIXED_FIELDS {
        writer.write(value, bits);
    }
    for length in ORDER {
        writer.write(widths[length].into(), 3);
    }
    for length in list() {
        writer.write(codes[length].into(), widths[length].into());
    }
}

/// The lengths in a header, if it has the form that [`write()`] gives it. They
/// are not checked, and the repeat symbols 16 to 18 come back as lengths.
pub(super) fn read(reader: &mut BitReader<'_>) -> Option<Lengths> {
    if FIXED_FIELDS.iter().any(|&(value, bits)| reader.read(bits) != value) {
        return None;
    }
    let mut widths = [0; ORDER.len()];
    for length in ORDER {
        widths[length] = reader.read(3) as u8;
    }
    let table: [u16; 1 << LIMIT] = canonical::symbols(&widths)?;

    let mut lengths = [0; END_OF_BLOCK + 1];
    let mut distance_lengths = [0; DISTANCE_LENGTHS.len()];
    for length in lengths.iter_mut().chain(&mut distance_lengths) {
        *length = table[reader.peek() as usize % table.len()] as u8;
        reader.position += usize::from(widths[usize::from(*length)]);
    }
    if distance_lengths != DISTANCE_LENGTHS {
        return None;
    }
    Some(lengths)
}
