//! A member's header (RFC 1952, 2.3), with our extra field.

use super::Damage;
use super::lanes::{Entries, LANES};

/// ID1 and ID2.
const MAGIC: [u8; 2] = [0x1f, 0x8b];

/// The version, the last-member flag, the index, the size and the entries.
const SUBFIELD_BYTES: u8 = 1 + 1 + 4 + 4 + 4 * LANES as u8;

/// How each of our members begins. This is shorter than any whole member, so it
/// can be read before knowing whose member it is.
#[rustfmt::skip]
pub(super) const OUR_SIGNATURE: [u8; 17] = [
    MAGIC[0], MAGIC[1],
    8,                     // CM: DEFLATE
    0b110,                 // FLG: FEXTRA and FHCRC
    0, 0, 0, 0,            // MTIME: none, so that equal inputs give equal files
    0,                     // XFL
    255,                   // OS: unknown
    4 + SUBFIELD_BYTES, 0, // XLEN
    b'H', b'L',            // SI1 and SI2
    SUBFIELD_BYTES, 0,     // LEN
    1,                     // the version
];

/// The rest of the subfield, and CRC16.
pub(super) const REST_BYTES: usize = SUBFIELD_BYTES as usize - 1 + 2;

/// The size of a whole header.
pub(super) const BYTES: usize = OUR_SIGNATURE.len() + REST_BYTES;

/// Whether a file that begins with `head`, two bytes or more, is gzip.
pub fn is_gzip(head: &[u8]) -> bool {
    head.starts_with(&MAGIC)
}

/// What the extra field says about its member.
#[derive(Clone, Copy, Default)]
pub(super) struct Header {
    pub is_last: bool,
    /// How many members of the series come before it.
    pub index: u32,
    /// Its size, from ID1 to ISIZE.
    pub member_bytes: u32,
    pub entries: Entries,
}

impl Header {
    pub fn to_bytes(self) -> Vec<u8> {
        let mut bytes = OUR_SIGNATURE.to_vec();
        bytes.push(self.is_last.into());
        let numbers = [self.index, self.member_bytes].into_iter().chain(self.entries);
        bytes.extend(numbers.flat_map(u32::to_le_bytes));
        let crc16 = crc32fast::hash(&bytes) as u16;
        bytes.extend(crc16.to_le_bytes());
        bytes
    }

    /// Reads what follows the [`OUR_SIGNATURE`].
    pub fn parse(rest: &[u8; REST_BYTES]) -> Result<Self, Damage> {
        let (numbers, _crc16) = rest[1..].as_chunks();
        let [index, member_bytes, entries @ ..]: [u32; 2 + LANES] =
            std::array::from_fn(|at| u32::from_le_bytes(numbers[at]));
        let header = Self { is_last: rest[0] == 1, index, member_bytes, entries };
        // Writing it again checks both the flag and CRC16.
        if header.to_bytes().ends_with(rest) { Ok(header) } else { Err(Damage::Header) }
    }
}
