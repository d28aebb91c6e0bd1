//! A table with no header to go by: a symbol and a value in each row.

use super::{Layout, Reading, Standing, Wanted, most, title};
use crate::files::cell::Cell;
use crate::files::cut::{Cut, Row};
use crate::files::heading::{self, Role};

/// The layout of `rows`, less the titles above them.
pub fn layout<'a>(rows: &[Row<'a>], cut: Cut, wanted: Wanted) -> Option<Layout<'a>> {
    let mut rows = rows.to_vec();
    let is_value_first = |row: &Row| matches!(&row.cells[..], [first, second] if first.is_numeric() && !second.is_numeric());
    if most(&rows, is_value_first) {
        rows.iter_mut().for_each(|row| row.cells.reverse());
    }
    let rows = &rows[title::count(&rows, cut, wanted)..];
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
    })
}

fn columns<'a>(rows: &[Row<'a>], value: Role) -> Vec<Reading<'a>> {
    if value == Role::Weight {
        // A third cell may be the rest of `1 000` or of `0,5`, so it cannot be ignored.
        return vec![Reading::of(rows, [0, 1], value, |row| row.cells.get(2).copied())];
    }
    let is_bits = |cell: &Cell| cell.text.iter().all(|byte| b"01".contains(byte));
    let has_third = |row: &Row| row.cell(2).is_numeric() || heading::is_total(row.cells[0].text);
    let all_have_a_third = rows.iter().all(has_third);
    // Among remarks or nothing, bits are more likely the rest of a code with a space in it.
    let extra = |row: &Row<'a>| {
        let third = row.cells.get(2).filter(|third| !all_have_a_third && is_bits(third));
        row.cells.get(3).or(third).copied()
    };
    let mut readings = vec![Reading::of(rows, [0, 1], value, extra)];
    // A weight may come before the code. But single bits in both columns are
    // what `--with-frequencies` writes when one symbol has all the weight.
    let has_shares =
        |row: &Row| row.cells[1..].iter().all(|cell| cell.text.len() == 1 && is_bits(cell));
    if all_have_a_third
        && rows.iter().all(|row| row.cell(1).is_numeric())
        && !rows.iter().all(has_shares)
    {
        readings.push(Reading::of(rows, [0, 2], value, extra));
        let count = |reading: &Reading| reading.values.iter().filter(|cell| is_bits(cell)).count();
        readings.sort_by_key(|reading| std::cmp::Reverse(count(reading)));
    }
    readings
}
