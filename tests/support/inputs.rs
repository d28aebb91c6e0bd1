//! Inputs made from a seed.

use fastrand::Rng;
use huffman::{Bit, Code};

/// `count` different bytes, in random order.
pub fn symbols(rng: &mut Rng, count: usize) -> Vec<u8> {
    let mut all: Vec<u8> = (0..=u8::MAX).collect();
    rng.shuffle(&mut all);
    all[..count].to_vec()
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

/// A book with counts 1, 1, 2, 3, 5, …, which give the longest codes possible.
pub fn fibonacci_book(distinct: u8) -> Vec<u8> {
    let counts = std::iter::successors(Some((1, 1)), |&(a, b)| Some((b, a + b)));
    (0..distinct).zip(counts).flat_map(|(index, (count, _))| vec![b'A' + index; count]).collect()
}

/// A complete prefix code for `count` symbols, 2 to 256, in dictionary order.
/// It grows by splitting a random code in two.
pub fn codes(rng: &mut Rng, count: usize) -> Vec<(u8, Code)> {
    let mut codes = vec![Code::new()];
    while codes.len() < count {
        let code = codes.swap_remove(rng.usize(..codes.len()));
        codes.extend([Bit::Zero, Bit::One].map(|bit| code.followed_by(bit)));
    }
    codes.sort();
    symbols(rng, count).into_iter().zip(codes).collect()
}

/// The deepest code for `count` symbols: 0, 10, 110, …, and all ones.
pub fn deepest_codes(rng: &mut Rng, count: usize) -> Vec<(u8, Code)> {
    let code = |ones: usize| (0..count - 1).take(ones + 1).map(|at| Bit::from(at < ones)).collect();
    symbols(rng, count).into_iter().zip((0..count).map(code)).collect()
}
