//! Inputs made from a seed.

use fastrand::Rng;
use huffman::Code;

use crate::Tree;

/// `count` different bytes, in random order.
pub fn symbols(rng: &mut Rng, count: usize) -> Vec<u8> {
    let mut all: Vec<u8> = (0..=u8::MAX).collect();
    rng.shuffle(&mut all);
    all[..count].to_vec()
}

/// `count` different letters, up to 26, in random order.
pub fn letters(rng: &mut Rng, count: usize) -> Vec<u8> {
    symbols(rng, 256).into_iter().filter(u8::is_ascii_lowercase).take(count).collect()
}

/// `length` bytes from an alphabet of `distinct`, some far commoner than others.
pub fn book(rng: &mut Rng, distinct: usize, length: usize) -> Vec<u8> {
    let alphabet = symbols(rng, distinct);
    let mut pick = || {
        let rarest = rng.usize(..distinct);
        alphabet[rng.usize(..=rarest)]
    };
    (0..length).map(|_| pick()).collect()
}

/// Bytes that a program for text would change or skip: line ends, byte-order
/// marks, an old end-of-file mark, blanks, capitals, escapes and broken UTF-8.
/// Each comes alone, at the start, in the middle and at the end.
pub fn tempting_texts() -> Vec<Vec<u8>> {
    let pieces: [&[u8]; 18] = [
        b"\r\n",
        b"\n\r",
        b"\r",
        b"\n",
        b"\n\n\n",
        b"\xef\xbb\xbf",
        b"\xff\xfe",
        b"\xfe\xff",
        b"\x1a",
        b"  \t",
        b" \n",
        b"\0\0",
        b"Aa",
        b"\\n",
        b"\x08\x7f\x1b[0m",
        b"\xc3\xa9",
        b"\xc2\xa0",
        b"\xc3",
    ];
    let placed = |piece: &[u8]| {
        [
            piece.to_vec(),
            [piece, b"ab"].concat(),
            [b"a", piece, b"b"].concat(),
            [b"ab", piece].concat(),
        ]
    };
    pieces.into_iter().flat_map(placed).collect()
}

/// A book with counts 1, 1, 2, 3, 5, …, which give the longest codes possible.
pub fn fibonacci_book(distinct: u8) -> Vec<u8> {
    let mut book = Vec::new();
    let (mut count, mut next_count) = (1, 1);
    for index in 0..distinct {
        book.extend(vec![b'A' + index; count]);
        (count, next_count) = (next_count, count + next_count);
    }
    book
}

/// A complete prefix code for `count` symbols, 2 to 256, in dictionary order.
#[doc(hidden)]
pub fn codes(rng: &mut Rng, count: usize) -> Vec<(u8, Code)> {
    Tree::of_bytes(rng, count).codes
}

/// The deepest code for `count` symbols.
#[doc(hidden)]
pub fn deepest_codes(rng: &mut Rng, count: usize) -> Vec<(u8, Code)> {
    Tree::deepest(rng, count).codes
}
