//! Deciding, once for a whole table, how its symbols are spelled.

use super::error::printable;
use super::{Cause, FileError};
use crate::symbol::Notation;

/// The symbol for each (line, word), in the `chosen` notation or else in the
/// only one that fits them all.
pub(super) fn read_all(
    words: &[(usize, &[u8])],
    chosen: Option<Notation>,
) -> Result<Vec<u8>, FileError> {
    if let Some(notation) = chosen {
        return read_as(words, notation);
    }
    match Notation::ALL.map(|notation| read_as(words, notation)) {
        [Ok(text), ..] => Ok(text),
        [_, Ok(decimal), Ok(hex)] if decimal != hex => Err(Cause::AmbiguousNotation.into()),
        // If even the likeliest notation does not fit, a row that it cannot read is blamed.
        _ => {
            let misfits = |notation: &Notation| {
                words.iter().filter(|(_, word)| notation.read(word).is_none()).count()
            };
            let likeliest = Notation::ALL.into_iter().min_by_key(misfits);
            read_as(words, likeliest.unwrap_or(Notation::Text))
        }
    }
}

fn read_as(words: &[(usize, &[u8])], notation: Notation) -> Result<Vec<u8>, FileError> {
    let has_prefix = |word: &[u8]| matches!(word, [b'0', b'x' | b'X', ..]);
    let prefixed = words.iter().any(|(_, word)| has_prefix(word));
    let read = |&(line, word): &(usize, &[u8])| {
        // Beside `0x20`, a bare `a` is surely the letter and not the byte 10.
        let is_consistent = notation != Notation::Hex || has_prefix(word) == prefixed;
        notation.read(word).filter(|_| is_consistent).ok_or_else(|| {
            let is_one_character = str::from_utf8(word).is_ok_and(|w| w.chars().count() == 1);
            if is_one_character && !word.is_ascii() {
                Cause::WideSymbol(printable(word)).at(line)
            } else {
                Cause::NotASymbol(printable(word), notation).at(line)
            }
        })
    };
    words.iter().map(read).collect()
}
