//! What can be wrong with a table's file.

use crate::TableError;
use crate::symbol::{Notation, name};

/// How the second of [`Cause::TwoReadings`] ends, when it is a bare list of values.
pub(super) const WITHOUT_SYMBOLS: &str = "without symbols";

/// A fault in a table's file, and where it is.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}{cause}", .line.map_or(String::new(), |line| format!("line {line}: ")))]
pub struct FileError {
    /// The line, counted from 1, unless the fault is the whole file's.
    pub line: Option<usize>,
    /// The fault.
    pub cause: Cause,
}

/// One kind of fault. A `String` here is the offending text, made printable.
///
/// # Upgrading
///
/// Commit 05c248a lacked the last five variants, from [`NotARow`](Self::NotARow)
/// on. If you wrote a `match` that lists all the others, add the arm
/// `other => other.to_string()`, or whatever suits its type. No more will be
/// added: a new kind of fault gets its own wording of the nearest variant.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[allow(missing_docs, reason = "each message says what its variant means")]
pub enum Cause {
    #[error("it is over 1 MiB, which is too large for a table; is it the right file?")]
    TooLarge,
    #[error("it begins as UTF-16 but does not go on so; save it again as UTF-8")]
    BrokenUtf16,
    #[error("it has no rows; each line should hold a symbol, a space and a value")]
    NoRows,
    #[error("'{0}' stands alone; a row is a symbol and a value (write a space as \\x20)")]
    OneColumn(String),
    #[error(
        "'{0}' is one column too many; keep one symbol and one value to a line, or add a \
         header that names every column"
    )]
    ExtraColumn(String),
    #[error("{}", not_a_symbol(.0, *.1))]
    NotASymbol(String, Notation),
    #[error(
        "'{0}' takes several bytes in UTF-8, but a symbol is one byte; write each byte as \\xNN \
         (only encode --table-only takes letters)"
    )]
    WideSymbol(String),
    #[error("the symbols fit both decimal and hex; choose with --symbols decimal or --symbols hex")]
    AmbiguousNotation,
    #[error("the symbol '{}' is repeated from line {}; keep one of the two", name(*.0), .1)]
    Repeated(u8, usize),
    #[error("'{0}' is not a code, which has only 0s and 1s (in a spreadsheet, format it as text)")]
    NotACode(String),
    #[error(transparent)]
    Table(TableError),
    #[error(
        "'{0}' is not a weight; write it like 1234, 0.25, 25% or 1/4, with no thousands separator"
    )]
    NotAWeight(String),
    #[error("the weight '{0}' is negative; weights are 0 or more")]
    Negative(String),
    #[error(
        "'{0}' could be thousands or a decimal; leave out the separator for thousands, \
         or add a 0 at the end for a decimal"
    )]
    AmbiguousNumber(String),
    #[error("'{0}' has no % sign, but other weights do; write them all one way")]
    MixedPercent(String),
    #[error("the weights need more than 38 digits to add up exactly; round '{0}'")]
    TooPrecise(String),
    #[error(
        "'{0}' does not give a symbol and a value as the other rows do; mend it, or move a note \
         above a header (write a space as \\x20)"
    )]
    NotARow(String),
    #[error("it reads both as '{}' and as '{}'; {}", .0, .1, how_to_choose(.1))]
    TwoReadings(String, String),
    #[error(
        "the total '{0}' is not the sum of the weights, {1}; look for a wrong or missing row, \
         or remove the total"
    )]
    WrongTotal(String, String),
    #[error("the symbol '{0}' is repeated from line {1}; keep one of the two")]
    RepeatedName(String, usize),
    #[error("'{0}' is one symbol too many; a table has at most 256")]
    TooManySymbols(String),
}

impl Cause {
    pub(super) fn at(self, line: usize) -> FileError {
        FileError { line: Some(line), cause: self }
    }
}

impl From<Cause> for FileError {
    fn from(cause: Cause) -> Self {
        Self { line: None, cause }
    }
}

fn not_a_symbol(word: &str, notation: Notation) -> String {
    if is_end_marker(word.as_bytes()) {
        return format!(
            "'{word}' is not a byte, but the end marker (pseudo-EOF) that many courses add. Here \
             the bits simply end, so delete this row, and the marker's code from the end of any bits"
        );
    }
    format!(
        "'{word}' is not a symbol in {notation} notation; a table spells all its symbols as single \
         characters (or \\n, \\xNN, space, LF), all in decimal or all in hex (only \
         encode --table-only takes names)"
    )
}

/// Whether `word` stands for a 257th symbol, which marks the end of the bits.
pub(super) fn is_end_marker(word: &[u8]) -> bool {
    let markers = ["256", "0x100", "EOF", "<EOF>", "PSEUDO_EOF", "pseudo-EOF"];
    markers.iter().any(|marker| word.eq_ignore_ascii_case(marker.as_bytes()))
}

/// The way out, given the `second` of two readings.
fn how_to_choose(second: &str) -> &'static str {
    if second.ends_with(WITHOUT_SYMBOLS) {
        "write a symbol before each, or give --symbols decimal to read the lines as pairs"
    } else {
        "keep only the rows and columns that you mean, under a header such as 'symbol weight code'"
    }
}

/// The start of `text`, safe to put in a message.
pub(super) fn printable(text: &[u8]) -> String {
    const LONGEST: usize = 40;
    let start = &text[..text.len().min(LONGEST)];
    let more = if text.len() > LONGEST { "..." } else { "" };
    match str::from_utf8(start) {
        Ok(start) if !start.contains(char::is_control) => format!("{start}{more}"),
        _ => format!("{}{more}", start.escape_ascii()),
    }
}
