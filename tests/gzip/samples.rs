//! Data of every kind that has tripped up a Huffman coder.

use fastrand::Rng;
use huffman::gzip::MEMBER_BYTES;
use support::inputs::{book, fibonacci_book};

/// Each sample, with its name.
pub fn all() -> Vec<(String, Vec<u8>)> {
    let kinds = [
        ("nothing", Vec::new()),
        ("one byte", vec![0]),
        ("one symbol", vec![b'a'; MEMBER_BYTES + 1000]),
        ("all 256 once", (0..=u8::MAX).collect()),
        ("all 256, skewed", book(&mut Rng::with_seed(1), 256, 50_000)),
        ("all 256, one common", (0..=u8::MAX).chain([0; 50_000]).collect()),
        ("Fibonacci counts", fibonacci_book(25)),
        ("a bitmap", bitmap(400, 300)),
        ("the book", support::data("book.txt")),
        ("a mixture", mixture().concat()),
        ("text, noise, text", [text(MEMBER_BYTES), noise(MEMBER_BYTES), text(999)].concat()),
    ];
    let mut samples: Vec<_> = kinds.map(|(name, data)| (name.to_owned(), data)).into();

    // Sizes around those at which a member or a stored block is full.
    for limit in [MEMBER_BYTES, 2 * MEMBER_BYTES] {
        for size in limit - 1..=limit + 1 {
            samples.push((format!("{size} bytes of text"), text(size)));
        }
    }
    for limit in [u16::MAX.into(), MEMBER_BYTES] {
        for size in limit - 1..=limit + 1 {
            samples.push((format!("{size} bytes of noise"), noise(size)));
        }
    }
    samples
}

/// Stretches of different kinds, as a program has them, and over a chunk in all.
pub fn mixture() -> Vec<Vec<u8>> {
    let mut rng = Rng::with_seed(3);
    let round = |_| [text(90_000), book(&mut rng, 200, 70_000), noise(50_000), bitmap(160, 160)];
    (0..2).flat_map(round).collect()
}

/// Bytes that shrink.
pub fn text(length: usize) -> Vec<u8> {
    support::data("book.txt").into_iter().cycle().take(length).collect()
}

/// Bytes that do not.
pub fn noise(length: usize) -> Vec<u8> {
    let mut bytes = vec![0; length];
    Rng::with_seed(2).fill(&mut bytes);
    bytes
}

/// A 24-bit BMP of a shaded disc on white. `width` is a multiple of 4.
fn bitmap(width: u32, height: u32) -> Vec<u8> {
    let size = 3 * width * height;
    let header = [54 + size, 0, 54, 40, width, height, 24 << 16 | 1, 0, size, 2835, 2835, 0, 0];
    let pixels = (0..width * height).flat_map(|at| {
        let (x, y) = (at % width, at / width);
        let distance = (x.abs_diff(width / 2).pow(2) + y.abs_diff(height / 2).pow(2)).isqrt();
        if distance < height / 3 { [x as u8, y as u8, distance as u8] } else { [255; 3] }
    });

    let mut file = b"BM".to_vec();
    file.extend(header.into_iter().flat_map(u32::to_le_bytes));
    file.extend(pixels);
    file
}
