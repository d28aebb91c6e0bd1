//! A damaged file gives an error or the right data, and nothing else.

use huffman::gzip::{Damage, MEMBER_BYTES};

use crate::layout::{BLOCKS, CRC16, ENTRIES, LAST, SIZE, field, forge, series};
use crate::samples::{noise, text};
use crate::{compress, decompress, foreign, inflate};

/// A coded, a stored and another coded member.
fn members() -> Vec<Vec<u8>> {
    series(&[&text(400), &noise(30), &[b'a'; 100]])
}

fn flipped(file: &[u8], bit: usize) -> Vec<u8> {
    let mut file = file.to_vec();
    file[bit / 8] ^= 1 << (bit % 8);
    file
}

#[test]
fn a_cut_at_any_byte_is_an_error() {
    for file in [members().concat(), foreign(&text(400))] {
        for length in 2..file.len() {
            let result = decompress(&file[..length]);
            let is_cut = matches!(result, Err((_, Damage::Truncated | Damage::MissingMember(_))));
            assert!(is_cut, "cut to {length} bytes: {result:?}");
        }
    }
}

#[test]
fn a_cut_between_members_names_the_missing_one() {
    let file = compress(&text(MEMBER_BYTES + 1));
    let first = &file[..field(&file, SIZE) as usize];
    for instead in [Vec::new(), vec![0; 100], foreign(b"other")] {
        let result = decompress(&[first, &instead].concat());
        assert_eq!(result, Err((first.len(), Damage::MissingMember(1))));
    }
}

#[test]
fn members_are_not_dropped_repeated_or_moved() {
    let members = members();
    let cases: [(&[usize], u32); 5] =
        [(&[1], 0), (&[0, 2], 1), (&[0, 0], 1), (&[0, 1, 1], 2), (&[0, 1, 2, 2], 0)];
    for (order, expected) in cases {
        let (&found, before) = order.split_last().unwrap();
        let offset = before.iter().map(|&index| members[index].len()).sum();
        let file: Vec<u8> = order.iter().flat_map(|&index| members[index].clone()).collect();
        let damage = Damage::OutOfOrder { expected, found: found as u32 };
        assert_eq!(decompress(&file), Err((offset, damage)));
    }
}

#[test]
fn no_flipped_bit_gives_wrong_data() {
    for file in [members().concat(), foreign(&text(400))] {
        let data = inflate(&file);
        for bit in 0..8 * file.len() {
            let result = decompress(&flipped(&file, bit));
            assert!(result.is_err() || result.as_ref() == Ok(&data), "bit {bit}");
        }
    }
}

#[test]
fn no_flipped_bit_in_the_header_hides_a_cut() {
    let first = &members()[0];
    for bit in 0..8 * BLOCKS {
        assert!(decompress(&flipped(first, bit)).is_err(), "bit {bit}");
    }
}

#[test]
fn a_false_size_or_entry_is_an_error() {
    let member = compress(&text(400));
    let isize_at = member.len() - 4;
    for at in ENTRIES.into_iter().chain([SIZE, isize_at]) {
        let truth = field(&member, at);
        let far = [0, 1, 51, 52, 1 << 20, (1 << 20) + 1, 1 << 31, u32::MAX];
        for lie in (truth - 40..truth + 40).chain(far).filter(|&lie| lie != truth) {
            let forged = forge(&member, at, &lie.to_le_bytes());
            assert!(decompress(&forged).is_err(), "{lie} for {truth} at {at}");
        }
    }
}

/// In both files the lanes give the right data, but they do not cover the bits
/// that gunzip reads.
#[test]
fn lanes_must_join_up_even_if_the_checksum_holds() {
    let member = compress(&b"abcd".repeat(100));
    let first_entry = field(&member, ENTRIES[0]);
    let overlapping = forge(&member, ENTRIES[1], &first_entry.to_le_bytes());
    assert_eq!(decompress(&overlapping), Err((0, Damage::Entry)));

    let mut padded = forge(&member, SIZE, &(member.len() as u32 + 1).to_le_bytes());
    padded.insert(member.len() - 8, 0);
    assert_eq!(decompress(&padded), Err((0, Damage::Length)));
}

#[test]
fn each_kind_of_damage_is_named_with_its_offset() {
    let coded = compress(&text(400));
    let stored = compress(b"abc");
    let recorded = field(&stored, stored.len() - 8);
    let cases = [
        (flipped(&coded, 8 * CRC16), Damage::Header),
        (forge(&coded, LAST, &[2]), Damage::Header),
        (forge(&coded, SIZE, &[0xff; 4]), Damage::Size),
        (forge(&coded, coded.len() - 4, &[0xff; 4]), Damage::Size),
        (flipped(&coded, 8 * BLOCKS), Damage::BlockHeader),
        (flipped(&stored, 8 * (BLOCKS + 3)), Damage::BlockHeader),
        // Here each length takes one bit, from bit 74 on. This gives byte 0 a code.
        (flipped(&compress(&[b'a'; 100]), 8 * BLOCKS + 74), Damage::CodeLengths),
        (flipped(&stored, 8 * (stored.len() - 4)), Damage::Length),
        (
            flipped(&stored, 8 * (stored.len() - 8)),
            Damage::Checksum { recorded: recorded ^ 1, computed: recorded },
        ),
        (b"\n".to_vec(), Damage::TrailingGarbage),
        ([vec![0; 20_000], stored.clone()].concat(), Damage::TrailingGarbage),
    ];
    for (member, damage) in cases {
        assert_eq!(decompress(&[stored.clone(), member].concat()), Err((stored.len(), damage)));
    }
}

#[test]
fn damage_to_a_foreign_member_is_named_too() {
    let file = foreign(b"abc");
    let result = decompress(&flipped(&file, 8 * (file.len() - 8)));
    assert!(matches!(result, Err((0, Damage::Foreign(_)))), "{result:?}");
}

#[test]
fn other_files_are_not_gzip() {
    for file in [b"".as_slice(), b"\x1f", b"0110", &[0; 100]] {
        assert_eq!(decompress(file), Err((0, Damage::NotGzip)));
    }
}
