//! Deciding, once for a whole table, how its symbols are spelled.

use std::borrow::Cow;

use super::cell::{Cell, is_numeric};
use super::reading::Reading;
use super::{Cause, FileError, MAX_SYMBOLS};
use crate::symbol::{self, Notation};

/// The different bytes that the symbols stand for, in the `chosen` notation or
/// else in the only one that fits them all.
pub(super) fn bytes(reading: &Reading, chosen: Option<Notation>) -> Result<Vec<u8>, FileError> {
    let cells = &reading.symbols;
    let bytes = read_as(cells, chosen.map_or_else(|| detect(reading), Ok)?)?;
    match repeat(&bytes) {
        Some((first, again)) => {
            Err(Cause::Repeated(bytes[again], cells[first].line).at(cells[again].line))
        }
        None => Ok(bytes),
    }
}

/// Whether the symbols can be nothing but bytes. Bare hex is not enough, for
/// `a1` is more often a name.
pub(super) fn are_bytes(reading: &Reading) -> bool {
    detect(reading).is_ok_and(|notation| {
        read_as(&reading.symbols, notation).is_ok()
            && (notation != Notation::Hex || reading.symbols.iter().all(has_prefix))
    })
}

/// The symbols as different names, kept as typed unless they cannot be seen.
pub(super) fn names(reading: &Reading) -> Result<Vec<String>, FileError> {
    let cells = &reading.symbols;
    if let Some(cell) = cells.get(MAX_SYMBOLS) {
        return Err(cell.fault(Cause::TooManySymbols));
    }
    let name = |cell: &Cell| match &*unescaped(cell) {
        &[byte] | &[b'\\', byte @ (b'\\' | b'\'' | b'"')] => Ok(symbol::name(byte)),
        _ if !cell.is_name() => Err(cell.fault(Cause::NotARow)),
        // `a 0` is what is left of `a 0,5`.
        [_, b' ', rest @ ..] if is_numeric(rest) && !cell.is_quoted => {
            Err(cell.fault(Cause::NotARow))
        }
        text => Ok(match str::from_utf8(text) {
            Ok(name) if !name.contains(char::is_control) => name.into(),
            _ => text.escape_ascii().to_string(),
        }),
    };
    let names = cells.iter().map(name).collect::<Result<Vec<String>, _>>()?;
    match repeat(&names) {
        Some((first, again)) => {
            Err(cells[again].fault(|name| Cause::RepeatedName(name, cells[first].line)))
        }
        None => Ok(names),
    }
}

/// The notation that fits. If none does, it is the likeliest, so that a row
/// that even this one cannot read is blamed.
fn detect(reading: &Reading) -> Result<Notation, FileError> {
    let cells = &reading.symbols;
    if let Some(suggested) = reading.notation.filter(|&one| read_as(cells, one).is_ok()) {
        return Ok(suggested);
    }
    // `FF` is the form feed only among symbols that cannot be hex.
    let has_ff = cells.iter().any(|cell| cell.text.eq_ignore_ascii_case(b"ff"));
    match Notation::ALL.map(|notation| read_as(cells, notation)) {
        [_, _, Ok(_)] if has_ff => Ok(Notation::Hex),
        [Ok(_), ..] => Ok(Notation::Text),
        [_, Ok(decimal), Ok(hex)] if decimal != hex => Err(Cause::AmbiguousNotation.into()),
        _ => {
            let misfits = |notation: &Notation| {
                cells.iter().filter(|cell| notation.read(&unescaped(cell)).is_none()).count()
            };
            Ok(Notation::ALL.into_iter().min_by_key(misfits).unwrap_or(Notation::Text))
        }
    }
}

fn read_as(cells: &[Cell], notation: Notation) -> Result<Vec<u8>, FileError> {
    let prefixed = cells.iter().any(has_prefix);
    let read = |cell: &Cell| {
        let text = &*unescaped(cell);
        // Beside `0x20`, a bare `a` is surely the letter and not the byte 10.
        let is_consistent = notation != Notation::Hex || has_prefix(cell) == prefixed;
        notation.read(text).filter(|_| is_consistent).ok_or_else(|| {
            if text.len() > 1 && (Cell { text, ..*cell }).is_character() {
                cell.fault(Cause::WideSymbol)
            } else {
                cell.fault(|word| Cause::NotASymbol(word, notation))
            }
        })
    };
    cells.iter().map(read).collect()
}

fn has_prefix(cell: &Cell) -> bool {
    matches!(cell.text, [b'0', b'x' | b'X', ..])
}

/// The text of `cell`, with JSON's escapes such as `\u0020` undone.
fn unescaped<'a>(cell: &Cell<'a>) -> Cow<'a, [u8]> {
    let parse = || serde_json::from_slice::<String>(&[b"\"", cell.text, b"\""].concat()).ok();
    let parsed = (cell.is_quoted && cell.text.contains(&b'\\')).then(parse).flatten();
    parsed.map_or(cell.text.into(), |text| text.into_bytes().into())
}

/// The places of the first item that comes twice.
fn repeat<T: PartialEq>(items: &[T]) -> Option<(usize, usize)> {
    let earlier = |again: usize| items[..again].iter().position(|item| *item == items[again]);
    (0..items.len()).find_map(|again| Some((earlier(again)?, again)))
}
