//! Step 3: finding which cells are the symbols, and which their values.
//!
//! A layout is chosen by what the cells look like, not by whether they are right. So
//! a table with a wrong row is still seen for what it is, and refused.

mod reading;
mod rearranged;
mod with_header;
mod without_header;

pub(super) use reading::{Evidence, Layout, MAX_SYMBOLS, OnFault, Reading, Wanted};

use super::cells::{Cell, Row, Split};
use super::headings::Role;
use super::number::Number;
use crate::symbol::Notation;

/// Every layout that `rows` may have, upright ones first.
pub(super) fn all<'a>(rows: &[Row<'a>], split: Split, wanted: Wanted) -> Vec<Layout<'a>> {
    let mut layouts = upright(rows, split, wanted);
    match split {
        Split::Plain => {}
        Split::Pairs(_) => {
            if let Some(rows) = rearranged::from_records(rows) {
                layouts.extend(with_header::layout(&rows, split, wanted));
            }
        }
        _ => layouts.extend(sideways(rows, split, wanted)),
    }
    if split == Split::AtGaps {
        layouts.extend(one_cell_to_a_line(rows, split, wanted));
    }
    layouts
}

/// The layouts with a row for each symbol.
fn upright<'a>(rows: &[Row<'a>], split: Split, wanted: Wanted) -> Vec<Layout<'a>> {
    let with = with_header::layout(rows, split, wanted);
    let without = without_header::layout(rows, split, wanted);
    [with, without].into_iter().flatten().collect()
}

/// The layouts with a column for each symbol.
fn sideways<'a>(rows: &[Row<'a>], split: Split, wanted: Wanted) -> Vec<Layout<'a>> {
    let mut layouts = Vec::new();
    for turned in rearranged::from_sideways(rows, wanted) {
        for layout in upright(&turned.rows, split, wanted) {
            if !turned.needs_labels || layout.evidence == Evidence::SureHeader {
                layouts.push(layout);
            }
        }
    }
    layouts
}

/// The layouts with a line for each cell. A symbol there is a decimal number, unless quoted.
fn one_cell_to_a_line<'a>(rows: &[Row<'a>], split: Split, wanted: Wanted) -> Vec<Layout<'a>> {
    let Some(rows) = rearranged::from_one_cell_to_a_line(rows) else { return Vec::new() };
    let mut layouts = upright(&rows, split, wanted);
    for layout in &mut layouts {
        for reading in &mut layout.readings {
            if reading.symbols.iter().all(|cell| !cell.is_quoted) {
                reading.notation.get_or_insert(Notation::Decimal);
            }
        }
        layout.may_be_only_values = !wanted.has_notation
            && layout.evidence != Evidence::SureHeader
            && look_like_values(&layout.readings[0].symbols, wanted.value);
    }
    layouts
}

/// Whether `symbols`, which are every other line of a list, could be weights or codes.
fn look_like_values(symbols: &[Cell], value: Role) -> bool {
    if follow_the_alphabet(symbols) {
        return false;
    }
    match value {
        Role::Code => symbols.iter().all(|cell| cell.is_bits() && !cell.is_quoted),
        _ => reading::most(symbols, |cell| Number::of(cell).is_ok() && !cell.is_quoted),
    }
}

/// Whether `symbols` are rising bytes with a run of letters, such as 97, 98, 99.
fn follow_the_alphabet(symbols: &[Cell]) -> bool {
    let bytes = symbols.iter().map(|cell| Notation::Decimal.read(cell.text));
    let Some(bytes) = bytes.collect::<Option<Vec<u8>>>() else { return false };
    let is_run = |three: &[u8]| three[0].is_ascii_alphabetic() && three[2] == three[0] + 2;
    bytes.is_sorted_by(|a, b| a < b) && bytes.windows(3).any(is_run)
}
