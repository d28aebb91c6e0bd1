//! A table with no header to go by: a symbol and a value in each row.

use super::{Layout, Reading, Standing, Wanted, most, title};
use crate::files::cell::Cell;
use crate::files::cut::{Cut, Row};
use crate::files::heading::{self, Role};
use crate::files::number::Number;
use crate::symbol::Notation;

/// The layout of `rows`, less the titles above them.
pub fn layout<'a>(rows: &[Row<'a>], cut: Cut, wanted: Wanted) -> Option<Layout<'a>> {
    let mut rows = rows.to_vec();
    let is_value_first = |row: &Row| matches!(&row.cells[..], [first, second] if first.is_numeric() && !second.is_numeric());
    if most(&rows, is_value_first) {
        rows.iter_mut().for_each(|row| row.cells.reverse());
    }
    let rows = &rows[title::count(&rows, cut, wanted)..];
    if wanted.value == Role::Code && is_sideways(rows) {
        return None;
    }
    let mut readings = columns(rows, wanted.value);

    // With no header under it, `Lab 2` may be a title or a row.
    if let [first, rest @ ..] = rows {
        let is_apart = matches!(rest, [a, b, ..] if a.line.follows_empty && !b.line.follows_empty);
        let name = first.cells[0];
        let is_word = !name.is_byte() && !name.is_character() && !name.is_quoted;
        if is_word && (heading::begins_title(name.text) || wanted.names && is_apart) {
            readings.extend(columns(rest, wanted.value));
        }
    }
    Some(Layout {
        standing: Standing::Guess,
        readings,
        needs_all: false,
        is_final: false,
        bars_guesses: false,
        may_be_bare_list: false,
    })
}

fn columns<'a>(rows: &[Row<'a>], value: Role) -> Vec<Reading<'a>> {
    if value == Role::Weight {
        // A third cell may be the rest of `1 000` or of `0,5`, so it cannot be ignored.
        return vec![Reading::of(rows, [0, 1], value, |row| row.cells.get(2).copied())];
    }
    let has_third = |row: &Row| row.cell(2).is_numeric() || heading::is_total(row.cells[0].text);
    let all_have_a_third = rows.iter().all(has_third);
    // Among remarks or nothing, bits are more likely the rest of a code with a space in it.
    let extra = |row: &Row<'a>| {
        let third = row.cells.get(2).filter(|third| !all_have_a_third && third.is_bits());
        row.cells.get(3).or(third).copied()
    };
    let mut readings = vec![Reading::of(rows, [0, 1], value, extra)];
    // A weight may come before the code. But single bits in both columns are
    // what `--with-frequencies` writes when one symbol has all the weight.
    if all_have_a_third
        && rows.iter().all(|row| row.cell(1).is_numeric())
        && !rows.iter().all(has_single_bits)
    {
        readings.push(Reading::of(rows, [0, 2], value, extra));
        let count = |reading: &Reading| reading.values.iter().filter(|cell| cell.is_bits()).count();
        readings.sort_by_key(|reading| std::cmp::Reverse(count(reading)));
    }
    readings
}

/// Whether `rows` are three symbols over their codes, even if one of those is
/// wrong, rather than two rows that have a third column.
fn is_sideways(rows: &[Row]) -> bool {
    let [top, bottom] = rows else { return false };
    let [first, second, third] = bottom.cells[..] else { return false };
    let has_symbols_over_codes = top.cells.len() == 3
        && top.cells.iter().all(|cell| cell.is_character() || cell.is_byte())
        && most(&bottom.cells, Cell::is_bits);

    // Two symbols have codes of one bit, and a third column is a plain number.
    let is_a_number = |cell: Cell| Number::of(&cell).is_ok();
    let has_one_bit_codes = |column| rows.iter().all(|row| is_one_bit(&row.cell(column)));
    let is_upright = first.text.iter().all(u8::is_ascii_alphanumeric)
        && (first.is_character()
            || !first.is_bits() && Notation::Decimal.read(first.text).is_some())
        && is_a_number(second)
        && is_a_number(third)
        && (has_one_bit_codes(1) || has_one_bit_codes(2));
    has_symbols_over_codes && !is_upright && !rows.iter().all(has_single_bits)
}

/// Whether each cell after the symbol is a 0 or a 1.
fn has_single_bits(row: &Row) -> bool {
    row.cells[1..].iter().all(is_one_bit)
}

fn is_one_bit(cell: &Cell) -> bool {
    cell.text.len() == 1 && cell.is_bits()
}
