//! One book, and what a student's programs must do with it. No trial reads their code.txt,
//! so none depends on how it is spelled.

use anyhow::Result;
use grader::marking::{Details, Failure};
use support::Tree;
use support::check::quoted;
use support::oracle::optimal_bits;

use super::programs::{Encoded, Programs, Ran};
use crate::publish::other_languages::LAB_COUNTS;

/// A difference within this many bytes is shown from the start of the file.
const BYTES_IN_VIEW: usize = 40;

pub struct Trial {
    demand: Demand,
    book: Vec<u8>,
    /// What a failure is taken to show, unless it shows something else.
    mistake: Option<&'static str>,
}

pub enum Demand {
    /// `decode` reads these in the lab's code. The book is one that has that code.
    DecodesTheLabsCode {
        messages: Vec<Vec<u8>>,
    },
    /// `encode` gives the book the lab's code.
    HasTheLabsCode,
    HasTheFewestBits,
    ComesBack,
    /// It comes back, and with its halves exchanged when those of its bits are.
    FollowsTheBits,
}

impl Trial {
    pub fn new(demand: Demand, book: impl Into<Vec<u8>>) -> Self {
        Self { demand, book: book.into(), mistake: None }
    }

    /// This, for a book that differs from an earlier one in just the way that exposes `mistake`.
    pub fn showing(self, mistake: &'static str) -> Self {
        Self { mistake: Some(mistake), ..self }
    }

    pub fn run(&self, programs: &Programs<'_>) -> Result<Ran<()>> {
        let book = &self.book;
        let ran = match &self.demand {
            Demand::DecodesTheLabsCode { messages } => {
                return decodes_the_labs_code(programs, messages, book);
            }
            Demand::HasTheLabsCode => {
                programs.encode(book)?.and_then(|it| has_the_labs_code(book, &it))
            }
            Demand::HasTheFewestBits => {
                programs.encode(book)?.and_then(|it| has_the_fewest_bits(book, &it))
            }
            Demand::ComesBack => round_trip(programs, book)?.map(drop),
            Demand::FollowsTheBits => follows_the_bits(programs, book)?,
        };
        Ok(ran.map_err(|failure| self.described(failure)))
    }

    /// `failure`, with the input and the mistake of this trial.
    fn described(&self, mut failure: Box<Failure>) -> Box<Failure> {
        let book = quoted(&self.book);
        failure.details.input = Some(match self.demand {
            Demand::HasTheLabsCode => format!("a to g, {LAB_COUNTS:?} times each: {book}"),
            _ => format!("the book {book}"),
        });
        failure.mistake = failure.mistake.take().or(self.mistake.map(String::from));
        failure
    }
}

fn decodes_the_labs_code(
    programs: &Programs<'_>,
    messages: &[Vec<u8>],
    lab_book: &[u8],
) -> Result<Ran<()>> {
    let with_our_table = decodes_each(programs, messages, &programs.data("code.txt")?)?;
    // The decoder may know only its own encoder's spelling of the same table.
    if with_our_table.is_err()
        && let Ok(own) = programs.encode(lab_book)?
        && decodes_each(programs, messages, &own.code)?.is_ok()
    {
        return Ok(Ok(()));
    }
    Ok(with_our_table)
}

fn decodes_each(programs: &Programs<'_>, messages: &[Vec<u8>], code: &[u8]) -> Result<Ran<()>> {
    for message in messages {
        let bits = Tree::lab().bits(message).to_string();
        let decoded = programs.decode(code, bits.as_bytes())?;
        // The original lab prints this message with a newline after it.
        if let Err(mut failure) = decoded.and_then(|it| compare_books(message, it.trim_ascii_end()))
        {
            failure.details.input = Some(format!("the lab's table, and the bits {bits}"));
            return Ok(Err(failure));
        }
    }
    Ok(Ok(()))
}

fn has_the_labs_code(book: &[u8], Encoded { bits, .. }: &Encoded) -> Ran<()> {
    let tree = Tree::lab();
    let expected = tree.bits(book).to_string().into_bytes();
    let mirrored: Vec<u8> =
        expected.iter().map(|&bit| if bit == b'0' { b'1' } else { b'0' }).collect();
    let mut each_reversed = Vec::new();
    for &symbol in book {
        each_reversed.extend(tree.bits(&[symbol]).to_string().bytes().rev());
    }
    let mistake = if *bits == mirrored {
        Some("left-and-right-swapped")
    } else if *bits == each_reversed {
        Some("codes-reversed")
    } else {
        None
    };
    compare("encoded.txt", &expected, bits, mistake)
}

fn has_the_fewest_bits(book: &[u8], Encoded { bits, .. }: &Encoded) -> Ran<()> {
    let fewest = optimal_bits(book);
    if bits.len() as u64 == fewest {
        return Ok(());
    }
    let mut failure = Failure::new("encoded.txt does not have the optimal length.");
    failure.details.expected = Some(format!("{fewest} bits"));
    failure.details.came = Some(format!("{} bits", bits.len()));
    Err(failure.into())
}

/// What `book` was encoded as, if it comes back from that.
fn round_trip(programs: &Programs<'_>, book: &[u8]) -> Result<Ran<Encoded>> {
    let encoded = match programs.encode(book)? {
        Ok(encoded) => encoded,
        Err(failure) => return Ok(Err(failure)),
    };
    let decoded = programs.decode(&encoded.code, &encoded.bits)?;
    Ok(decoded.and_then(|decoded| compare_books(book, &decoded)).map(|()| encoded))
}

fn follows_the_bits(programs: &Programs<'_>, book: &[u8]) -> Result<Ran<()>> {
    let Encoded { code, bits } = match round_trip(programs, book)? {
        Ok(encoded) => encoded,
        Err(failure) => return Ok(Err(failure)),
    };
    let expected = with_halves_exchanged(book);
    let decoded = programs.decode(&code, &with_halves_exchanged(&bits))?;
    let mistake = Some("does-not-decode-the-bits");
    Ok(decoded.and_then(|decoded| compare("decoded.txt", &expected, &decoded, mistake)))
}

fn with_halves_exchanged(bytes: &[u8]) -> Vec<u8> {
    let (first, second) = bytes.split_at(bytes.len() / 2);
    [second, first].concat()
}

fn compare_books(expected: &[u8], actual: &[u8]) -> Ran<()> {
    let lacks_the_last = expected
        .split_last()
        .is_some_and(|(last, rest)| last.is_ascii_alphabetic() && rest == actual);
    let mistake = if lacks_the_last { Some("last-symbol-dropped") } else { None };
    compare("decoded.txt", expected, actual, mistake)
}

fn compare(file: &str, expected: &[u8], actual: &[u8], mistake: Option<&str>) -> Ran<()> {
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
    let mistake = mistake.map(String::from);
    Err(Failure { details, mistake, ..Failure::new(format!("{file} is wrong.")) }.into())
}
