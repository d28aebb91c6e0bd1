//! How small the files are, and what the summary says about them.

use huffman::gzip::{self, Compressed, MEMBER_BYTES};
use huffman::{Profile, Summary};
use support::oracle::optimal_bits;

use crate::compress;
use crate::layout::{SIZE, field};
use crate::samples::{self, noise, text};

fn figures(mut data: &[u8]) -> Compressed {
    gzip::compress(&mut data, &mut std::io::sink(), 2).unwrap()
}

#[test]
fn the_book_is_within_a_fifth_of_a_percent_of_its_unlimited_code() {
    let book = support::data("book.txt");
    let best = optimal_bits(&book);
    let ours = figures(&book);
    assert!((best..best + best / 500).contains(&ours.encoded_bits), "{ours:?} against {best}");
    assert!(ours.bytes_written - ours.encoded_bits / 8 < 150);
}

#[test]
fn joined_data_takes_little_more_than_its_parts_apart() {
    let by_turns = (0..16).flat_map(|_| [text(16 << 10), noise(16 << 10)]).collect();
    for parts in [samples::mixture(), by_turns] {
        let apart: usize = parts.iter().map(|part| compress(part).len()).sum();
        let joined = compress(&parts.concat()).len();
        assert!(joined < apart + apart / 40, "{joined} bytes against {apart}");
    }
}

#[test]
fn text_is_not_cut_within_a_chunk() {
    let file = compress(&text(MEMBER_BYTES));
    assert_eq!(field(&file, SIZE) as usize, file.len());
}

#[test]
fn noise_grows_by_less_than_a_thousandth() {
    for size in [100_000, MEMBER_BYTES + 1, 5 * MEMBER_BYTES] {
        assert!(compress(&noise(size)).len() < size + size / 1000, "{size} bytes");
    }
}

#[test]
fn codes_are_cut_to_12_bits_and_stored_bytes_count_as_8() {
    // Shuffled, so that one code serves it all.
    let mut skewed = support::inputs::fibonacci_book(25);
    fastrand::Rng::with_seed(4).shuffle(&mut skewed);
    assert_eq!(figures(&skewed).longest_code, 12);
    let stored = figures(&noise(1000));
    assert_eq!((stored.longest_code, stored.encoded_bits), (8, 8000));
    assert_eq!(figures(b"").longest_code, 0);
}

#[test]
fn the_summary_accounts_for_every_byte_on_disk() {
    let ratio = |bytes, bits| if bits == 0 { None } else { Some(8.0 * bytes as f64 / bits as f64) };
    for (name, data) in samples::all() {
        let mut counts = [0; 256];
        for &byte in &data {
            counts[usize::from(byte)] += 1;
        }
        let on_disk = compress(&data).len() as u64;
        let summary = Summary::of_gzip(&figures(&data), ratio);

        assert_eq!(summary.profile, Profile::of(&counts), "{name}");
        assert_eq!(summary.output_bytes, on_disk, "{name}");
        assert_eq!(summary.table_bytes + summary.encoded_bits.div_ceil(8), on_disk, "{name}");
        let net = if data.is_empty() { None } else { ratio(data.len() as u64, 8 * on_disk) };
        assert_eq!(summary.ratio_with_table, net, "{name}");
    }
}
