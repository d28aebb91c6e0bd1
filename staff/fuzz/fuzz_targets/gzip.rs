//! The gzip reader never panics, and flate2 agrees with it on all it accepts.

#![no_main]

use std::io::Read;

use flate2::bufread::GzDecoder;
use huffman::gzip::{self, Damage, DecompressError};

/// Where the fields of our header are; see docs/formats.md.
const SIZE_AT: usize = 22;
const CRC16_AT: usize = 42;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // Chance never gets past a checksum, so mend each one that is in the way.
    let mut file = bytes.to_vec();
    for _ in 0..8 {
        match decompress(&file) {
            Ok(data) => assert_eq!(data, inflate(&file)),
            Err(DecompressError::Damaged { offset, damage }) => {
                if mend(&mut file[offset as usize..], &damage) {
                    continue;
                }
            }
            Err(DecompressError::Io(error)) => panic!("memory cannot fail: {error}"),
        }
        break;
    }

    let mut file = Vec::new();
    gzip::compress(&mut &*bytes, &mut file, 1).expect("memory cannot fail");
    assert_eq!(decompress(&file).expect("our own file is sound"), bytes);
    assert_eq!(inflate(&file), bytes);
});

fn decompress(mut file: &[u8]) -> Result<Vec<u8>, DecompressError> {
    let mut data = Vec::new();
    gzip::decompress(&mut file, &mut data, 1).map(|_| data)
}

fn inflate(mut file: &[u8]) -> Vec<u8> {
    let mut data = Vec::new();
    while file.iter().any(|&byte| byte != 0) {
        GzDecoder::new(&mut file).read_to_end(&mut data).expect("flate2 accepts it too");
    }
    data
}

/// Puts a checksum right, if that is the `damage` to `member`.
fn mend(member: &mut [u8], damage: &Damage) -> bool {
    match *damage {
        Damage::Header => {
            let crc16 = crc32fast::hash(&member[..CRC16_AT]) as u16;
            member[CRC16_AT..][..2].copy_from_slice(&crc16.to_le_bytes());
        }
        Damage::Checksum { computed, .. } => {
            let size = member[SIZE_AT..].first_chunk().expect("the header is whole");
            let crc32_at = u32::from_le_bytes(*size) as usize - 8;
            member[crc32_at..][..4].copy_from_slice(&computed.to_le_bytes());
        }
        _ => return false,
    }
    true
}
