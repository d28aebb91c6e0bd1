//! The checks for programs in any language. None reads the student's code.txt,
//! so none depends on how it is spelled.

use anyhow::{Result, anyhow};
use fastrand::Rng;
use grader::marking::{Details, Failure};
use support::check::quoted;
use support::oracle::optimal_bits;
use support::{Tree, inputs};

use super::programs::{Encoded, Programs};
use super::stop::{Step, settle};
use crate::publish::other_languages::{self, LAB_COUNTS};

/// What a program for text would change: a byte-order mark, line ends, and an old end-of-file mark.
const TEMPTING_TEXT: &[u8] = b"\xef\xbb\xbfAa\r\n\r\r\n\n\x1a\xc3\xa9  b \n";

/// A difference within this many bytes is shown from the start of the file.
const BYTES_IN_VIEW: usize = 40;

/// Runs the check named `test`.
pub fn run(test: &str, programs: &Programs<'_>, rng: &mut Rng) -> Step<()> {
    let mut trip = |mistake: Option<&str>, half: &[u8]| round_trip(programs, rng, half, mistake);
    match test {
        "a_the_example_bits" => the_example_bits(programs, rng),
        "b_the_reference_bits" => the_reference_bits(programs, rng),
        "c_really_decodes_the_bits" => {
            trip(None, b"abbac")?;
            trip(None, b"abbacafebad")
        }
        "c_lossless" => {
            trip(None, b"abbac")?;
            trip(Some("unprintable-bytes-filtered"), b"a b\r\nb\n")?;
            trip(Some("high-bytes"), b"caf\xe9")?;
            comes_back(programs, TEMPTING_TEXT, "taken-for-text")?;
            let half = prose(programs, rng)?;
            round_trip(programs, rng, &half, None)
        }
        "c_optimal" => {
            optimal(programs, b"abbacafebad", None)?;
            optimal(programs, &prose(programs, rng)?, None)?;
            let book = [vec![b'e'; 65_536], b"abbacafebad".repeat(rng.usize(5..20))].concat();
            optimal(programs, &book, Some("counts-too-narrow"))
        }
        "edge_empty_book" => edge(programs, rng, b"", "empty-input"),
        "edge_one_symbol" => {
            let half = vec![rng.u8(b'a'..=b'z'); rng.usize(2..6)];
            edge(programs, rng, &half, "lone-symbol")
        }
        "edge_byte_0" => edge(programs, rng, b"aa\0aab", "nul-skipped"),
        "edge_byte_255" => edge(programs, rng, b"ab\xffc", "ff-taken-for-the-end"),
        "edge_long_codes" => {
            edge(programs, rng, &inputs::fibonacci_book(24), "code-buffer-too-short")
        }
        _ => Err(anyhow!(
            "rubric.toml names the check {test}, which staff/src/score/other_languages/checks.rs lacks"
        ).into()),
    }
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

/// Runs `steps`. Their failure gets its `input`, and `mistake` if it names none.
fn on_input(input: String, mistake: Option<&str>, steps: impl FnOnce() -> Step<()>) -> Step<()> {
    let Err(mut failure) = settle(steps())? else { return Ok(()) };
    failure.details.input = Some(input);
    failure.mistake = failure.mistake.or(mistake.map(String::from));
    Err(failure.into())
}

fn compare(file: &str, expected: &[u8], actual: &[u8], mistake: Option<&str>) -> Step<()> {
    if actual == expected {
        return Ok(());
    }
    let same = expected.iter().zip(actual).take_while(|(a, b)| a == b).count();
    let from = if same < BYTES_IN_VIEW { 0 } else { same };
    let show = |bytes: &[u8]| match from {
        0 => Some(quoted(bytes)),
        _ => Some(format!("from offset {from}, {}", quoted(&bytes[from..]))),
    };
    let details = Details { expected: show(expected), came: show(actual), ..Details::default() };
    Err(Failure {
        details,
        mistake: mistake.map(String::from),
        ..Failure::new(format!("{file} is wrong."))
    }
    .into())
}

fn compare_books(expected: &[u8], actual: &[u8]) -> Step<()> {
    let lacks_the_last = expected
        .split_last()
        .is_some_and(|(last, rest)| last.is_ascii_alphabetic() && rest == actual);
    let mistake = if lacks_the_last { Some("last-symbol-dropped") } else { None };
    compare("decoded.txt", expected, actual, mistake)
}

fn the_reference_bits(programs: &Programs<'_>, rng: &mut Rng) -> Step<()> {
    let book = lab_book(rng);
    let input = format!("a to g, {LAB_COUNTS:?} times each: {}", quoted(&book));
    on_input(input, None, || {
        let bits = programs.encode(&book)?.bits;
        let tree = Tree::lab();
        let expected = tree.bits(&book).to_string().into_bytes();
        let mirrored: Vec<u8> =
            expected.iter().map(|&bit| if bit == b'0' { b'1' } else { b'0' }).collect();
        let mut each_reversed = Vec::new();
        for &symbol in &book {
            each_reversed.extend(tree.bits(&[symbol]).to_string().bytes().rev());
        }
        let mistake = if bits == mirrored {
            Some("left-and-right-swapped")
        } else if bits == each_reversed {
            Some("codes-reversed")
        } else {
            None
        };
        compare("encoded.txt", &expected, &bits, mistake)
    })
}

fn the_example_bits(programs: &Programs<'_>, rng: &mut Rng) -> Step<()> {
    let tree = Tree::lab();
    let messages = [b"abbacafebad".to_vec(), tree.message(rng, 40)];
    let decode_with = |code: &[u8]| {
        for message in &messages {
            let bits = tree.bits(message).to_string();
            on_input(format!("the lab's table, and the bits {bits}"), None, || {
                let book = programs.decode(code, bits.as_bytes())?;
                // The original lab prints this message with a newline after it.
                compare_books(message, book.trim_ascii_end())
            })?;
        }
        Ok(())
    };
    let Err(failure) = settle(decode_with(&programs.data("code.txt")?))? else {
        return Ok(());
    };
    // The decoder may know only its own encoder's spelling of the same table.
    let own = programs.encode(&lab_book(rng)).and_then(|encoded| decode_with(&encoded.code));
    settle(own)?.map_err(|_| failure.into())
}

/// The book is `half` and then `half` shuffled, so that its bits divide exactly
/// in the middle. Only a decoder that follows the bits gets the halves exchanged
/// when theirs are.
fn round_trip(
    programs: &Programs<'_>,
    rng: &mut Rng,
    half: &[u8],
    mistake: Option<&str>,
) -> Step<()> {
    let mut other = half.to_vec();
    rng.shuffle(&mut other);
    let book = [&other, half].concat();
    on_input(format!("the book {}", quoted(&book)), mistake, || {
        let Encoded { code, mut bits } = programs.encode(&book)?;
        compare_books(&book, &programs.decode(&code, &bits)?)?;
        let middle = bits.len() / 2;
        bits.rotate_left(middle);
        let exchanged = programs.decode(&code, &bits)?;
        compare(
            "decoded.txt",
            &[half, &other].concat(),
            &exchanged,
            Some("does-not-decode-the-bits"),
        )
    })
}

fn comes_back(programs: &Programs<'_>, book: &[u8], mistake: &str) -> Step<()> {
    on_input(format!("the book {}", quoted(book)), Some(mistake), || {
        let Encoded { code, bits } = programs.encode(book)?;
        compare_books(book, &programs.decode(&code, &bits)?)
    })
}

fn optimal(programs: &Programs<'_>, book: &[u8], mistake: Option<&str>) -> Step<()> {
    on_input(format!("the book {}", quoted(book)), mistake, || {
        let fewest = optimal_bits(book);
        let bits = programs.encode(book)?.bits.len() as u64;
        if bits == fewest {
            return Ok(());
        }
        let mut failure = Failure::new("encoded.txt does not have the optimal length.");
        failure.details.expected = Some(format!("{fewest} bits"));
        failure.details.came = Some(format!("{bits} bits"));
        Err(failure.into())
    })
}

/// An edge case counts only for programs that manage an ordinary book.
fn edge(programs: &Programs<'_>, rng: &mut Rng, half: &[u8], mistake: &str) -> Step<()> {
    round_trip(programs, rng, b"abbacafebad", None)?;
    round_trip(programs, rng, half, Some(mistake))
}
