//! One cell of a table, and what it looks like before anything is decided.

use super::error::printable;
use super::{Cause, FileError};
use crate::symbol::Notation;

/// Any quote closes any other of its family, for a PDF may curl both one way.
const QUOTES: [&[&str]; 6] = [&["\""], &["'"], &["‘", "’"], &["“", "”", "„"], &["`"], &["**"]];

/// A cell holds no more quotes. Looking no further keeps the time linear.
const MAX_QUOTES: usize = 16;

/// The text of a cell, without its quotes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cell<'a> {
    pub line: usize,
    pub text: &'a [u8],
    pub is_quoted: bool,
}

impl<'a> Cell<'a> {
    pub fn bare(line: usize, text: &'a [u8]) -> Self {
        Self { line, text, is_quoted: false }
    }

    /// The quoted cell that `text` begins with, and what follows it.
    pub fn quoted(line: usize, text: &'a [u8]) -> Option<(Self, &'a [u8])> {
        let after = |family: &[&str], text: &'a [u8]| {
            family.iter().find_map(|quote| text.strip_prefix(quote.as_bytes()))
        };
        let (family, rest) =
            QUOTES.iter().find_map(|family| Some((family, after(family, text)?)))?;
        let ends_cell = |byte: &u8| b" \t,;:=-|)]}".contains(byte) || !byte.is_ascii();
        let quotes =
            (0..rest.len()).filter_map(|at| Some((&rest[..at], after(family, &rest[at..])?)));
        // Within a long cell, quotes come in twos.
        let (_, (inside, rest)) =
            quotes.take(MAX_QUOTES).enumerate().find(|(seen, (inside, rest))| {
                rest.first().is_none_or(ends_cell) && (seen % 2 == 0 || inside.len() <= 2)
            })?;
        let text = match inside {
            [a, b] if *a == text[0] && a == b => &inside[..1],
            b"\r\n" => b"\n",
            // In `" 101 "x"` the first quote is the symbol.
            [first, _, ..] if is_separator(first) => return None,
            _ => inside,
        };
        Some((Self { line, text, is_quoted: true }, rest))
    }

    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    /// Whether it begins as a code or a weight would.
    pub fn is_numeric(&self) -> bool {
        is_numeric(self.text)
    }

    /// Whether it has only 0s and 1s.
    pub fn is_bits(&self) -> bool {
        self.text.iter().all(|byte| b"01".contains(byte))
    }

    /// Whether it spells a byte in some notation.
    pub fn is_byte(&self) -> bool {
        is_byte(self.text)
    }

    /// Whether it is one character, of any number of bytes.
    pub fn is_character(&self) -> bool {
        self.text.len() == 1 || str::from_utf8(self.text).is_ok_and(|s| s.chars().count() == 1)
    }

    /// Whether it could name a symbol, unlike the `a:` or `{a` of a wrong cut.
    pub fn is_name(&self) -> bool {
        let is_whole = || {
            let unbracketed = self.text.iter().position(|byte| !b"([{".contains(byte)).unwrap_or(0);
            let is_quote = |quote: &&str| self.text[unbracketed..].starts_with(quote.as_bytes());
            !self.text.iter().any(|byte| b":=,;|\t\"".contains(byte))
                && depth(self.text) == 0
                && !QUOTES.into_iter().flatten().any(is_quote)
                && !self.text.windows(2).any(|two| two == b"->")
        };
        !self.is_empty() && (self.is_quoted || self.is_character() || self.is_byte() || is_whole())
    }

    /// The error that blames this cell.
    pub fn fault(&self, cause: impl FnOnce(String) -> Cause) -> FileError {
        cause(printable(self.text)).at(self.line)
    }
}

/// How many more brackets `text` opens than it closes.
pub(super) fn depth(text: &[u8]) -> isize {
    text.iter()
        .map(|byte| isize::from(b"([{".contains(byte)) - isize::from(b")]}".contains(byte)))
        .sum()
}

pub(super) fn is_blank(byte: &u8) -> bool {
    matches!(byte, b' ' | b'\t')
}

pub(super) fn is_separator(byte: &u8) -> bool {
    is_blank(byte) || matches!(byte, b',' | b';')
}

pub(super) fn is_numeric(word: &[u8]) -> bool {
    let word = word.strip_prefix("−".as_bytes()).unwrap_or(word);
    word.iter().find(|byte| !b"+-.,".contains(byte)).is_some_and(u8::is_ascii_digit)
}

pub(super) fn is_byte(word: &[u8]) -> bool {
    Notation::ALL.iter().any(|notation| notation.read(word).is_some())
}
