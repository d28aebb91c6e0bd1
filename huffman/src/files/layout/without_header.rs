//! A table with no header to go by: any titles, then a symbol and a value in each row.

use std::cmp::Reverse;

use super::reading::{Columns, Evidence, Layout, OnFault, Reading, Wanted, most};
use crate::files::cells::{Cell, Row, Split, has_link, has_pairs, is_byte};
use crate::files::error::is_end_marker;
use crate::files::headings::{self, Role};
use crate::files::number::Number;
use crate::symbol::Notation;

/// No spelling of a byte that may run into its value is longer: `space101`.
const LONGEST_SYMBOL: usize = 5;

/// The layout of `rows`, below any titles.
pub fn layout<'a>(rows: &[Row<'a>], split: Split, wanted: Wanted) -> Option<Layout<'a>> {
    let mut rows = rows.to_vec();
    if most(&rows, has_value_first) {
        for row in &mut rows {
            row.cells.reverse();
        }
    }
    let rows = &rows[Titles::above(&rows, split, wanted).count(&rows)..];
    if wanted.value == Role::Code && is_sideways(rows) {
        return None;
    }

    let mut readings = readings_of(rows, wanted.value);
    if first_may_be_a_title(rows, wanted) {
        readings.extend(readings_of(&rows[1..], wanted.value));
    }
    Some(Layout {
        split,
        evidence: Evidence::CellsAlone,
        readings,
        all_must_hold: false,
        on_fault: OnFault::TryAnyOther,
        may_be_only_values: false,
    })
}

fn has_value_first(row: &Row<'_>) -> bool {
    row.cells.len() == 2 && row.cells[0].is_numeric() && !row.cells[1].is_numeric()
}

/// With no header under it, `Lab 2` may be a title or a row.
fn first_may_be_a_title(rows: &[Row<'_>], wanted: Wanted) -> bool {
    let [first, rest @ ..] = rows else { return false };
    let name = first.cells[0];
    let is_word = !name.is_single_symbol() && !name.is_quoted;
    let is_set_apart = rest.len() > 1 && begins_after_a_gap(rest);
    is_word && (headings::begins_title(name.text) || wanted.allows_names && is_set_apart)
}

/// Whether an empty line stands above the first of `rows`, and not between them all.
fn begins_after_a_gap(rows: &[Row<'_>]) -> bool {
    let follows_empty = |index: usize| rows.get(index).is_some_and(|row| row.line.follows_empty);
    follows_empty(0) && !follows_empty(1)
}

fn readings_of<'a>(rows: &[Row<'a>], value: Role) -> Vec<Reading<'a>> {
    if value == Role::Weight {
        // A third cell may be the rest of `1 000` or of `0,5`, so it cannot be ignored.
        return vec![Reading::of(rows, Columns::USUAL, value, |row| row.cells.get(2).copied())];
    }

    let has_third = |row: &Row| row.cell(2).is_numeric() || headings::is_total(row.cells[0].text);
    let all_have_a_third = rows.iter().all(has_third);
    let extra_cell = |row: &Row<'a>| match row.cells[..] {
        [_, _, _, fourth, ..] => Some(fourth),
        // Among remarks or nothing, bits are more likely the rest of a code with a space in it.
        [_, _, third] if third.is_bits() && !all_have_a_third => Some(third),
        _ => None,
    };
    let mut readings = vec![Reading::of(rows, Columns::USUAL, value, extra_cell)];

    // A weight may come before the code. But single bits in both columns are
    // what `--with-frequencies` writes when one symbol has all the weight.
    let second_is_numeric = rows.iter().all(|row| row.cell(1).is_numeric());
    if all_have_a_third && second_is_numeric && !rows.iter().all(has_single_bits) {
        readings.push(Reading::of(rows, Columns { symbol: 0, value: 2 }, value, extra_cell));
        let codes = |reading: &Reading| reading.values.iter().filter(|it| it.is_bits()).count();
        readings.sort_by_key(|reading| Reverse(codes(reading)));
    }
    readings
}

/// Whether `rows` are three symbols over their codes, even if one of those is
/// wrong, rather than two rows that have a third column.
///
/// ```text
/// sideways:  a  b   c      upright:  a  7  0
///            0  10  11               b  1  1
/// ```
fn is_sideways(rows: &[Row<'_>]) -> bool {
    let [top, bottom] = rows else { return false };
    let [first, second, third] = bottom.cells[..] else { return false };
    let has_symbols_over_codes = top.cells.len() == 3
        && top.cells.iter().all(Cell::is_single_symbol)
        && most(&bottom.cells, Cell::is_bits);

    // If it is upright, it has two symbols, so their codes have one bit.
    let is_decimal_byte = !first.is_bits() && Notation::Decimal.read(first.text).is_some();
    let begins_with_symbol = first.text.iter().all(u8::is_ascii_alphanumeric)
        && (first.is_character() || is_decimal_byte);
    let has_one_bit_codes = |column: usize| rows.iter().all(|row| is_one_bit(&row.cell(column)));
    let is_upright = begins_with_symbol
        && Number::of(&second).is_ok()
        && Number::of(&third).is_ok()
        && (has_one_bit_codes(1) || has_one_bit_codes(2));
    has_symbols_over_codes && !is_upright && !rows.iter().all(has_single_bits)
}

/// Whether each cell after the symbol is a 0 or a 1.
fn has_single_bits(row: &Row<'_>) -> bool {
    row.cells[1..].iter().all(is_one_bit)
}

fn is_one_bit(cell: &Cell<'_>) -> bool {
    cell.text.len() == 1 && cell.is_bits()
}

/// What it takes to tell a title from a row gone wrong, above one table.
struct Titles {
    split: Split,
    allows_names: bool,
    /// How many cells the table's rows have.
    width: usize,
    /// Whether its symbols are words, so that any word could be one.
    has_words_as_symbols: bool,
}

impl Titles {
    fn above(rows: &[Row<'_>], split: Split, wanted: Wanted) -> Self {
        let is_ordinary = |row: &&Row| !row.is_stray && row.cell(1).is_numeric();
        let ordinary: Vec<&Row> = rows.iter().filter(is_ordinary).collect();
        let begins_with_word = |row: &&Row| {
            let first = row.cells[0];
            !first.is_character()
                && !first.text.eq_ignore_ascii_case(b"space")
                && !headings::is_total(first.text)
        };
        // The first may be a title such as `Lab 2`, so it shows nothing.
        let may_have_words = ordinary.len() == 1 || ordinary.iter().skip(1).any(begins_with_word);
        Self {
            split,
            allows_names: wanted.allows_names,
            width: ordinary.last().map_or(2, |row| row.cells.len()),
            has_words_as_symbols: wanted.allows_names && may_have_words,
        }
    }

    /// How many of the first `rows` are titles. To skip a faulty row would give a wrong
    /// table, so a title must both look like one and be unlike a row.
    fn count(&self, rows: &[Row<'_>]) -> usize {
        let (possible, table) =
            rows.split_at(rows.iter().take_while(|it| self.may_be_title(it)).count());
        let is_set_apart = begins_after_a_gap(table);
        possible.iter().take_while(|row| self.is_surely_title(row, is_set_apart)).count()
    }

    /// Whether `row` looks like a title, as `Letter frequencies` does and `a: lots` does not.
    fn may_be_title(&self, row: &Row<'_>) -> bool {
        if !self.is_words(row) || has_pairs(row.line) {
            return false;
        }
        if let Split::Pairs(link) = self.split
            && has_link(row.line, link)
        {
            return false;
        }
        // A line that could be a row must say that it is not.
        !self.could_be_a_row(row) || is_comment(row) || headings::has_known_word(row.line.text)
    }

    /// Whether `row` is words, rather than symbols and numbers.
    fn is_words(&self, row: &Row<'_>) -> bool {
        if row.cells.iter().all(Cell::is_single_symbol) {
            return false;
        }
        match &row.cells[..] {
            [first, rest @ ..] if first.is_byte() => {
                rest.len() >= 2 && !rest[..2].iter().any(|cell| has_digit(cell.text))
            }
            [only] => !is_row_without_separator(only.text),
            [first, second, ..] => {
                let is_longer = row.cells.len() > self.width || row.is_stray;
                is_longer || !first.is_empty() && !second.is_numeric()
            }
            [] => false,
        }
    }

    /// Whether `row` is words that could still be a symbol and its value, as `new line, 3` is.
    fn could_be_a_row(&self, row: &Row<'_>) -> bool {
        let ends_in_number = row.cells.last().is_some_and(Cell::is_numeric);
        if !self.allows_names {
            return ends_in_number && self.split != Split::Plain;
        }
        let has_a_rows_shape = row.cells.len() <= self.width || row.cell(1).is_numeric();
        let begins_with_symbol = self.has_words_as_symbols || row.cells[0].is_character();
        ends_in_number || has_a_rows_shape && begins_with_symbol
    }

    /// Whether `row` could not be a symbol with words for its value, as `a not known` is.
    /// It `is_set_apart` if an empty line parts it from the table.
    fn is_surely_title(&self, row: &Row<'_>, is_set_apart: bool) -> bool {
        let first = row.cells[0];
        let line = row.line.text;
        // Excel names its separator in a first line.
        if is_comment(row) || line.starts_with(b"sep=") || headings::has_title_word(line) {
            return true;
        }
        if first.is_single_symbol() || is_end_marker(first.text) {
            return false;
        }
        let is_announced = is_set_apart || line.ends_with(b":") || headings::has_known_word(line);
        let begins_in_lower_case = first.text.first().is_some_and(u8::is_ascii_lowercase);
        is_announced || !begins_in_lower_case && !self.has_words_as_symbols
    }
}

fn is_comment(row: &Row<'_>) -> bool {
    matches!(row.cells[0].text, b"//" | b"#")
}

/// Whether `word` is like `a101` or `space101`.
fn is_row_without_separator(word: &[u8]) -> bool {
    (1..word.len()).take(LONGEST_SYMBOL).any(|length| {
        let (symbol, value) = word.split_at(length);
        is_byte(symbol) && has_digit(value) && !value.iter().any(u8::is_ascii_alphabetic)
    })
}

fn has_digit(word: &[u8]) -> bool {
    word.iter().any(u8::is_ascii_digit)
}
