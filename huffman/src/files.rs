//! Code tables and frequency tables as files.
//!
//! People paste tables from anywhere, and every separator is also a possible symbol,
//! so no line can be understood alone. Both kinds of table are read in the same
//! steps, each of which looks at the whole file:
//!
//! 1. `text` decodes the bytes, and keeps the lines that say something.
//! 2. `cells` splits the lines into cells, in each way that the text allows.
//! 3. `layout` finds which cells may be the symbols, and which their values. Each
//!    possibility is a *reading*. `headings` has the words that help.
//! 4. `symbols` and `values` turn a reading into a table, or find its fault. `number`
//!    reads a single weight.
//! 5. `choose` takes the table of the best layout that has no fault.
//!
//! A new form of table is a new way to split, in step 2, or a new layout, in step 3.

mod cells;
mod choose;
mod error;
mod headings;
mod layout;
mod number;
mod symbols;
mod text;
mod values;

pub use error::{Cause, FileError};
pub(crate) use text::Encoding;

use crate::symbol::{Notation, spell};
use crate::{CodeTable, Weights};
use choose::Table;
use headings::Role;
use layout::{Reading, Wanted};

/// The largest table that is read. A real one has at most 256 rows.
pub const MAX_BYTES: usize = 1 << 20;

/// The text of code.txt. With `weights`, a third column gives each share.
pub fn format_code(table: &CodeTable, weights: Option<&Weights>) -> String {
    let mut text = String::new();
    for (symbol, code) in table.iter() {
        text += &match weights {
            Some(weights) => format!("{} {code} {}\n", spell(symbol), weights.share(symbol)),
            None => format!("{} {code}\n", spell(symbol)),
        };
    }
    text
}

/// Reads a code table. Without a `notation`, the symbols' spelling is detected.
pub fn parse_code(file: &[u8], notation: Option<Notation>) -> Result<CodeTable, FileError> {
    let wanted =
        Wanted { value: Role::Code, allows_names: false, has_notation: notation.is_some() };
    read(file, wanted, |reading| values::codes(reading, &symbols::bytes(reading, notation)?))
}

/// Reads a frequency table, scaling all its weights alike to whole numbers.
/// Without a `notation`, the symbols' spelling is detected.
pub fn parse_frequencies(file: &[u8], notation: Option<Notation>) -> Result<Weights, FileError> {
    let has_notation = notation.is_some();
    let wanted = Wanted { value: Role::Weight, allows_names: false, has_notation };
    read(file, wanted, |reading| values::weights(reading, &symbols::bytes(reading, notation)?))
}

/// Like [`parse_frequencies`], but without a `notation` a symbol may be any
/// name. Unless all are bytes, they are numbered from 0 in the file's order.
pub fn parse_named_frequencies(
    file: &[u8],
    notation: Option<Notation>,
) -> Result<Weights, FileError> {
    if notation.is_some() {
        return parse_frequencies(file, notation);
    }
    let wanted = Wanted { value: Role::Weight, allows_names: true, has_notation: false };
    read(file, wanted, |reading| {
        let is_numbered = !symbols::are_bytes(reading);
        let bytes =
            if is_numbered { (0..=u8::MAX).collect() } else { symbols::bytes(reading, None)? };
        let names = bytes.iter().copied().zip(symbols::names(reading)?).collect();
        Ok(Weights { names, is_numbered, ..values::weights(reading, &bytes)? })
    })
}

/// The table in `file`. `to_table` is step 4.
fn read<T: Table>(
    file: &[u8],
    wanted: Wanted,
    to_table: impl Fn(&Reading) -> Result<T, FileError>,
) -> Result<T, FileError> {
    if file.len() > MAX_BYTES {
        return Err(Cause::TooLarge.into());
    }
    let text = text::decode(file)?;
    let error = match read_text(&text, wanted, &to_table) {
        Ok(table) => return Ok(table),
        Err(error) => error,
    };

    // A high byte may be a symbol, so only now is it tried as punctuation.
    let Some(text) = text::from_windows_1252(&text) else { return Err(error) };
    // If both fail, the one that got further has found the real fault.
    read_text(&text, wanted, &to_table)
        .map_err(|other| if other.line > error.line { other } else { error })
}

fn read_text<T: Table>(
    text: &[u8],
    wanted: Wanted,
    to_table: impl Fn(&Reading) -> Result<T, FileError>,
) -> Result<T, FileError> {
    let lines = cells::without_distant_notes(text::lines(text))?;
    if cells::are_all_empty(&lines) {
        return Ok(T::default());
    }
    let mut layouts = Vec::new();
    for split in cells::splits_for(text) {
        layouts.extend(layout::all(&split.rows(&lines), split, wanted));
    }
    choose::table(layouts, wanted, to_table)
}
