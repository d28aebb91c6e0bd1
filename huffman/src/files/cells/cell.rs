//! Cells and rows, and what they look like before anything is decided.

use crate::files::error::{Cause, FileError, printable};
use crate::files::text::{Line, find, is_separator};
use crate::symbol::Notation;

/// Any quote closes any other of its family, for a PDF may curl both one way.
const QUOTE_FAMILIES: [&[&str]; 6] =
    [&["\""], &["'"], &["‘", "’"], &["“", "”", "„"], &["`"], &["**"]];

/// A cell holds no more quotes. Looking no further keeps the time linear.
const MAX_QUOTES: usize = 16;

/// What may follow a closing quote, besides any character beyond ASCII.
const AFTER_A_QUOTE: &[u8] = b" \t,;:=-|)]}";

const OPENING_BRACKETS: &[u8] = b"([{";
const CLOSING_BRACKETS: &[u8] = b")]}";

/// The text of a cell, without its quotes.
#[derive(Clone, Copy, Debug)]
pub struct Cell<'a> {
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
        let family = QUOTE_FAMILIES.into_iter().find(|it| after_quote(text, it).is_some())?;
        let (inside, rest) = up_to_closing_quote(after_quote(text, family)?, family)?;
        let contents = match inside {
            // CSV doubles a quote.
            [first, second] if *first == text[0] && first == second => &inside[..1],
            b"\r\n" => b"\n",
            // In `" 101 "x"` the first quote is the symbol.
            [first, _, ..] if is_separator(first) => return None,
            _ => inside,
        };
        Some((Self { line, text: contents, is_quoted: true }, rest))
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

    /// Whether it is one character, of any number of bytes.
    pub fn is_character(&self) -> bool {
        self.text.len() == 1 || str::from_utf8(self.text).is_ok_and(|it| it.chars().count() == 1)
    }

    /// Whether it spells a byte in some notation.
    pub fn is_byte(&self) -> bool {
        is_byte(self.text)
    }

    /// Whether it is a byte or a character, rather than a word.
    pub fn is_single_symbol(&self) -> bool {
        self.is_character() || self.is_byte()
    }

    /// Whether it could name a symbol, unlike the `a:` or `{a` of a wrong split.
    pub fn is_name(&self) -> bool {
        !self.is_empty() && (self.is_quoted || self.is_single_symbol() || !self.is_fragment())
    }

    /// Whether it has punctuation that should have been split off.
    fn is_fragment(&self) -> bool {
        let start = self.text.iter().position(|byte| !OPENING_BRACKETS.contains(byte));
        let after_brackets = &self.text[start.unwrap_or(0)..];
        self.text.iter().any(|byte| b":=,;|\t\"".contains(byte))
            || find(self.text, "->").is_some()
            || bracket_depth(self.text) != 0
            || QUOTE_FAMILIES.iter().any(|family| after_quote(after_brackets, family).is_some())
    }

    /// The error that blames this cell.
    pub fn fault(&self, cause: impl FnOnce(String) -> Cause) -> FileError {
        cause(printable(self.text)).at(self.line)
    }
}

/// The cells of a line, or of one pair on it.
#[derive(Clone, Debug)]
pub struct Row<'a> {
    pub line: Line<'a>,
    pub cells: Vec<Cell<'a>>,
    /// The line does not fit the split, and the cells are merely its words.
    pub is_stray: bool,
}

impl<'a> Row<'a> {
    pub fn new(line: Line<'a>, cells: Vec<Cell<'a>>) -> Self {
        Self { line, cells, is_stray: false }
    }

    /// A row that was never a line. Messages show it by its first cell.
    pub fn gathered(cells: Vec<Cell<'a>>) -> Self {
        let first = cells.iter().find(|cell| !cell.is_empty()).unwrap_or(&cells[0]);
        Self::new(Line { number: first.line, text: first.text, follows_empty: false }, cells)
    }

    /// The cell in `column`, which is empty if the row ends before it.
    pub fn cell(&self, column: usize) -> Cell<'a> {
        self.cells.get(column).copied().unwrap_or(Cell::bare(self.line.number, b""))
    }

    /// Whether its cells have the same texts as those of `other`.
    pub fn repeats(&self, other: &Row<'_>) -> bool {
        self.cells.iter().map(|cell| cell.text).eq(other.cells.iter().map(|cell| cell.text))
    }
}

/// What follows in `text`, if it begins with a quote of this `family`.
fn after_quote<'a>(text: &'a [u8], family: &[&str]) -> Option<&'a [u8]> {
    family.iter().find_map(|quote| text.strip_prefix(quote.as_bytes()))
}

/// What stands before the closing quote in `text`, and what after it.
fn up_to_closing_quote<'a>(text: &'a [u8], family: &[&str]) -> Option<(&'a [u8], &'a [u8])> {
    let mut quotes_inside = 0;
    for end in 0..text.len() {
        let Some(rest) = after_quote(&text[end..], family) else { continue };
        let ends_cell = rest.first().is_none_or(|it| AFTER_A_QUOTE.contains(it) || !it.is_ascii());
        // Within a long cell, quotes come in twos. A short one may be a quote itself.
        if ends_cell && (quotes_inside % 2 == 0 || end <= 2) {
            return Some((&text[..end], rest));
        }
        quotes_inside += 1;
        if quotes_inside == MAX_QUOTES {
            break;
        }
    }
    None
}

/// How many more brackets `text` opens than it closes.
pub fn bracket_depth(text: &[u8]) -> isize {
    let mut depth = 0;
    for byte in text {
        if OPENING_BRACKETS.contains(byte) {
            depth += 1;
        } else if CLOSING_BRACKETS.contains(byte) {
            depth -= 1;
        }
    }
    depth
}

/// Whether `word` begins with a digit, after any sign or point.
pub fn is_numeric(word: &[u8]) -> bool {
    let word = word.strip_prefix("−".as_bytes()).unwrap_or(word);
    word.iter().find(|byte| !b"+-.,".contains(byte)).is_some_and(u8::is_ascii_digit)
}

/// Whether `word` spells a byte in some notation.
pub fn is_byte(word: &[u8]) -> bool {
    Notation::ALL.iter().any(|notation| notation.read(word).is_some())
}
