//! Taking members apart and forging them, by the offsets in docs/formats.md.

use crate::compress;

pub const VERSION: usize = 16;
pub const LAST: usize = 17;
pub const INDEX: usize = 18;
pub const SIZE: usize = 22;
pub const ENTRIES: [usize; 4] = [26, 30, 34, 38];
pub const CRC16: usize = 42;
pub const BLOCKS: usize = 44;

/// The 32-bit field that begins `at` bytes into `member`.
pub fn field(member: &[u8], at: usize) -> u32 {
    u32::from_le_bytes(*member[at..].first_chunk().unwrap())
}

/// `member` with other `bytes` at one place, and a header CRC to match.
pub fn forge(member: &[u8], at: usize, bytes: &[u8]) -> Vec<u8> {
    let mut member = member.to_vec();
    member[at..][..bytes.len()].copy_from_slice(bytes);
    let mut crc = flate2::Crc::new();
    crc.update(&member[..CRC16]);
    member[CRC16..BLOCKS].copy_from_slice(&crc.sum().to_le_bytes()[..2]);
    member
}

/// A series with one member for each of `parts`, however small they are.
pub fn series(parts: &[&[u8]]) -> Vec<Vec<u8>> {
    let mut members = Vec::new();
    for (index, part) in parts.iter().enumerate() {
        let is_last = index == parts.len() - 1;
        let member = forge(&compress(part), LAST, &[is_last.into()]);
        members.push(forge(&member, INDEX, &(index as u32).to_le_bytes()));
    }
    members
}

/// A whole series of one member that stores `data`. It can be larger than any that we write.
pub fn stored_member(data: &[u8]) -> Vec<u8> {
    let mut member = compress(b"")[..BLOCKS].to_vec();
    let mut left = data.len();
    for block in data.chunks(u16::MAX.into()) {
        left -= block.len();
        let length = block.len() as u16;
        member.push(u8::from(left == 0));
        member.extend(length.to_le_bytes());
        member.extend((!length).to_le_bytes());
        member.extend(block);
    }

    let mut crc = flate2::Crc::new();
    crc.update(data);
    member.extend(crc.sum().to_le_bytes());
    member.extend((data.len() as u32).to_le_bytes());
    forge(&member, SIZE, &(member.len() as u32).to_le_bytes())
}
