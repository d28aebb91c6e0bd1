//! Telling a title from a row gone wrong, where no header stands between them.

use super::Wanted;
use crate::files::cell::{Cell, is_byte};
use crate::files::cut::{Cut, Row, has_link, has_pairs};
use crate::files::error::is_end_marker;
use crate::files::heading;

/// How many of the first `rows` are titles.
pub fn count(rows: &[Row<'_>], cut: Cut, wanted: Wanted) -> usize {
    let is_ordinary = |row: &&Row| !row.is_stray && row.cell(1).is_numeric();
    let ordinary: Vec<&Row> = rows.iter().filter(is_ordinary).collect();
    let width = ordinary.last().map_or(2, |row| row.cells.len());
    let is_word = |cell: &Cell| !cell.is_character() && !cell.text.eq_ignore_ascii_case(b"space");
    let is_name = |row: &&Row| is_word(&row.cells[0]) && !heading::is_total(row.cells[0].text);
    let has_long_names = ordinary.len() == 1 || ordinary.iter().skip(1).any(is_name);

    // Where any word may be a symbol, a line that could be a row must say that it is not.
    let could_be_row = |row: &Row| {
        let ends_in_number = row.cells.last().is_some_and(Cell::is_numeric);
        let is_like_rows = row.cells.len() <= width || row.cell(1).is_numeric();
        let begins_as_rows = has_long_names && is_like_rows || row.cells[0].is_character();
        ends_in_number && (wanted.names || cut != Cut::Plain)
            || wanted.names && begins_as_rows && is_like_rows
    };
    let is_title = |row: &&Row| {
        let is_comment = matches!(row.cells[0].text, b"//" | b"#");
        is_prose(row, width)
            && !matches!(cut, Cut::Pairs(link) if has_link(row.line, link))
            && (!could_be_row(row) || is_comment || heading::has_known_word(row.line.text))
    };
    let (titles, table) = rows.split_at(rows.iter().take_while(is_title).count());
    let has_gap = |index: usize| table.get(index).is_some_and(|row| row.line.follows_empty);
    let is_apart = has_gap(0) && !has_gap(1);
    let any_word_is_a_symbol = wanted.names && has_long_names;
    titles.iter().take_while(|row| shows_it_is_a_title(row, is_apart, any_word_is_a_symbol)).count()
}

/// Whether `row` could not be a symbol with words for its value, as `a not known` is.
/// It `is_apart` if an empty line parts it from the table.
fn shows_it_is_a_title(row: &Row<'_>, is_apart: bool, any_word_is_a_symbol: bool) -> bool {
    let first = row.cells[0];
    let line = row.line.text;
    // Excel names its separator in a first line.
    if matches!(first.text, b"//" | b"#")
        || line.starts_with(b"sep=")
        || heading::has_title_word(line)
    {
        return true;
    }
    if first.is_byte() || first.is_character() || is_end_marker(first.text) {
        return false;
    }
    let is_announced = is_apart || line.ends_with(b":") || heading::has_known_word(line);
    let begins_in_lower_case = first.text.first().is_some_and(u8::is_ascii_lowercase);
    is_announced || !begins_in_lower_case && !any_word_is_a_symbol
}

/// Whether `row` is words, above rows that are `width` cells wide.
fn is_prose(row: &Row<'_>, width: usize) -> bool {
    let has_digit = |word: &[u8]| word.iter().any(u8::is_ascii_digit);
    let is_words = match &row.cells[..] {
        cells if cells.iter().all(|cell| cell.is_byte() || cell.is_character()) => false,
        [first, rest @ ..] if first.is_byte() => {
            rest.len() >= 2 && !rest[..2].iter().any(|cell| has_digit(cell.text))
        }
        // Not `a101` or `space101`, which are rows that lack a separator.
        [Cell { text, .. }] => {
            let mut splits = (1..text.len().min(6)).map(|at| text.split_at(at));
            !splits.any(|(symbol, value)| {
                is_byte(symbol) && has_digit(value) && !value.iter().any(u8::is_ascii_alphabetic)
            })
        }
        [first, second, ..] => {
            let is_longer = row.cells.len() > width || row.is_stray;
            !first.is_empty() && !second.is_numeric() || is_longer
        }
        [] => false,
    };
    is_words && !has_pairs(row.line)
}
