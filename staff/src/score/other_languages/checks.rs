//! The checks for programs in any language. Each is a list of trials, and fails with the
//! first of them that does.

use anyhow::{Result, bail};
use fastrand::Rng;
use support::{Tree, inputs};

use super::programs::Programs;
use super::trial::{Demand, Trial};
use crate::publish::other_languages;

/// What a program for text would change: a byte-order mark, line ends, and an old end-of-file mark.
const TEMPTING_TEXT: &[u8] = b"\xef\xbb\xbfAa\r\n\r\r\n\n\x1a\xc3\xa9  b \n";

/// The trials of the check named `test`, in order.
pub fn trials(test: &str, programs: &Programs<'_>, rng: &mut Rng) -> Result<Vec<Trial>> {
    let trials = match test {
        "a_the_example_bits" => {
            let messages = vec![b"abbacafebad".to_vec(), Tree::lab().message(rng, 40)];
            vec![Trial::new(Demand::DecodesTheLabsCode { messages }, lab_book(rng))]
        }
        "b_the_reference_bits" => vec![Trial::new(Demand::HasTheLabsCode, lab_book(rng))],
        "c_really_decodes_the_bits" => vec![halves(b"abbac", rng), halves(b"abbacafebad", rng)],
        "c_lossless" => vec![
            halves(b"abbac", rng),
            halves(b"a b\r\nb\n", rng).showing("unprintable-bytes-filtered"),
            halves(b"caf\xe9", rng).showing("high-bytes"),
            Trial::new(Demand::ComesBack, TEMPTING_TEXT).showing("taken-for-text"),
            halves(&prose(programs, rng)?, rng),
        ],
        "c_optimal" => vec![
            Trial::new(Demand::HasTheFewestBits, b"abbacafebad"),
            Trial::new(Demand::HasTheFewestBits, prose(programs, rng)?),
            Trial::new(Demand::HasTheFewestBits, large_count(rng)).showing("counts-too-narrow"),
        ],
        "edge_empty_book" => edge(b"", "empty-input", rng),
        "edge_one_symbol" => {
            let half = vec![rng.u8(b'a'..=b'z'); rng.usize(2..6)];
            edge(&half, "lone-symbol", rng)
        }
        "edge_byte_0" => edge(b"aa\0aab", "nul-skipped", rng),
        "edge_byte_255" => edge(b"ab\xffc", "ff-taken-for-the-end", rng),
        "edge_long_codes" => edge(&inputs::fibonacci_book(24), "code-buffer-too-short", rng),
        _ => bail!(
            "rubric.toml names the check {test}, which staff/src/score/other_languages/checks.rs lacks"
        ),
    };
    Ok(trials)
}

/// Whether the check named `test` needs `program`.
pub fn needs(test: &str, program: &str) -> bool {
    match test {
        "a_the_example_bits" => program == "decode",
        "b_the_reference_bits" | "c_optimal" => program == "encode",
        _ => true,
    }
}

/// The book is `half` shuffled and then `half`, so that its bits divide exactly in the middle.
fn halves(half: &[u8], rng: &mut Rng) -> Trial {
    let mut other = half.to_vec();
    rng.shuffle(&mut other);
    Trial::new(Demand::FollowsTheBits, [&other, half].concat())
}

/// An edge case counts only for programs that manage an ordinary book.
fn edge(half: &[u8], mistake: &'static str, rng: &mut Rng) -> Vec<Trial> {
    vec![halves(b"abbacafebad", rng), halves(half, rng).showing(mistake)]
}

/// A book in which one count needs more than 16 bits.
fn large_count(rng: &mut Rng) -> Vec<u8> {
    [vec![b'e'; 65_536], b"abbacafebad".repeat(rng.usize(5..20))].concat()
}

/// The kit's book in shuffled lines with CRLF, and some bytes above 127.
fn prose(programs: &Programs<'_>, rng: &mut Rng) -> Result<Vec<u8>> {
    let text = String::from_utf8_lossy(&programs.data("book.txt")?).into_owned();
    let mut lines: Vec<&str> = text.lines().collect();
    rng.shuffle(&mut lines);
    let mut book = lines[..lines.len().min(200)].join("\r\n").into_bytes();
    book.retain(|byte| ![0, 0xff].contains(byte));
    book.extend((0..40).map(|_| rng.u8(0xa0..0xff)));
    Ok(book)
}

/// The book of Part B, in an order of its own.
fn lab_book(rng: &mut Rng) -> Vec<u8> {
    let mut book = other_languages::lab_book();
    rng.shuffle(&mut book);
    book
}
