//! Step 4, for the symbols of a reading. One way to spell them holds for a whole table.

use std::borrow::Cow;

use super::cells::{Cell, is_numeric};
use super::error::{Cause, FileError};
use super::layout::{MAX_SYMBOLS, Reading};
use crate::symbol::{self, Notation};

/// The different bytes that the symbols stand for, in the `chosen` notation or
/// else in the only one that fits them all.
pub(super) fn bytes(reading: &Reading, chosen: Option<Notation>) -> Result<Vec<u8>, FileError> {
    let cells = &reading.symbols;
    let notation = match chosen {
        Some(notation) => notation,
        None => detect(reading)?,
    };
    let bytes = read_as(cells, notation)?;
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
    let names = cells.iter().map(name).collect::<Result<Vec<String>, _>>()?;
    match repeat(&names) {
        Some((first, again)) => {
            Err(cells[again].fault(|name| Cause::RepeatedName(name, cells[first].line)))
        }
        None => Ok(names),
    }
}

fn name(cell: &Cell) -> Result<String, FileError> {
    let text = &*unescaped(cell);
    if let &[byte] | &[b'\\', byte @ (b'\\' | b'\'' | b'"')] = text {
        return Ok(symbol::name(byte));
    }
    // `a 0` is what is left of `a 0,5`.
    let has_a_value_in_it =
        !cell.is_quoted && matches!(text, [_, b' ', rest @ ..] if is_numeric(rest));
    if !cell.is_name() || has_a_value_in_it {
        return Err(cell.fault(Cause::NotARow));
    }
    match str::from_utf8(text) {
        Ok(name) if !name.contains(char::is_control) => Ok(name.into()),
        _ => Ok(text.escape_ascii().to_string()),
    }
}

/// The notation that fits. If none does, it is the likeliest, so that a row
/// that even this one cannot read is blamed.
fn detect(reading: &Reading) -> Result<Notation, FileError> {
    let cells = &reading.symbols;
    if let Some(suggested) = reading.notation
        && read_as(cells, suggested).is_ok()
    {
        return Ok(suggested);
    }
    let as_hex = read_as(cells, Notation::Hex);
    // `FF` is the form feed only among symbols that cannot be hex.
    if as_hex.is_ok() && cells.iter().any(|cell| cell.text.eq_ignore_ascii_case(b"ff")) {
        return Ok(Notation::Hex);
    }
    if read_as(cells, Notation::Text).is_ok() {
        return Ok(Notation::Text);
    }
    if let (Ok(decimal), Ok(hex)) = (read_as(cells, Notation::Decimal), as_hex)
        && decimal != hex
    {
        return Err(Cause::AmbiguousNotation.into());
    }
    let unreadable = |notation: &Notation| {
        cells.iter().filter(|cell| notation.read(&unescaped(cell)).is_none()).count()
    };
    Ok(Notation::ALL.into_iter().min_by_key(unreadable).unwrap_or(Notation::Text))
}

fn read_as(cells: &[Cell], notation: Notation) -> Result<Vec<u8>, FileError> {
    let any_has_prefix = cells.iter().any(has_prefix);
    let mut bytes = Vec::new();
    for cell in cells {
        let text = &*unescaped(cell);
        // Beside `0x20`, a bare `a` is surely the letter and not the byte 10.
        let lacks_prefix = notation == Notation::Hex && any_has_prefix && !has_prefix(cell);
        match notation.read(text) {
            Some(byte) if !lacks_prefix => bytes.push(byte),
            _ if text.len() > 1 && Cell::bare(cell.line, text).is_character() => {
                return Err(cell.fault(Cause::WideSymbol));
            }
            _ => return Err(cell.fault(|word| Cause::NotASymbol(word, notation))),
        }
    }
    Ok(bytes)
}

fn has_prefix(cell: &Cell) -> bool {
    matches!(cell.text, [b'0', b'x' | b'X', ..])
}

/// The text of `cell`, with JSON's escapes such as `\u0020` undone.
fn unescaped<'a>(cell: &Cell<'a>) -> Cow<'a, [u8]> {
    if cell.is_quoted
        && cell.text.contains(&b'\\')
        && let Ok(text) = serde_json::from_slice::<String>(&[b"\"", cell.text, b"\""].concat())
    {
        return text.into_bytes().into();
    }
    cell.text.into()
}

/// The two indexes of the first item that comes twice.
fn repeat<T: PartialEq>(items: &[T]) -> Option<(usize, usize)> {
    for (again, item) in items.iter().enumerate() {
        if let Some(first) = items[..again].iter().position(|earlier| earlier == item) {
            return Some((first, again));
        }
    }
    None
}
