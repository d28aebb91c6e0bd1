//! Tables that lie otherwise than a symbol to a row, set upright.

use super::header::MAX_COLUMNS;
use super::{Wanted, most};
use crate::files::MAX_SYMBOLS;
use crate::files::cell::{Cell, is_numeric};
use crate::files::cut::{Row, has_pairs};
use crate::files::heading;
use crate::files::lines::Line;

/// A row of symbols over rows of values, in each way that it can be parted from
/// its titles. The flag says that only its labels can prove it to be sideways.
pub fn sideways<'a>(rows: &[Row<'a>], wanted: Wanted) -> Vec<(Vec<Row<'a>>, bool)> {
    let width = rows.last().map_or(0, |row| row.cells.len());
    let full = rows.iter().rev().take_while(|row| row.cells.len() == width).count();
    let turn = |height: usize| {
        let (titles, block) = rows.split_at(rows.len().checked_sub(height)?);
        let (top, bottom) = (block.first()?, block.last()?);
        let is_labelled = !bottom.cells[0].is_numeric();
        // The corner above the labels may be left out.
        let may_lack_corner = is_labelled && !heading::has_known_word(top.cells[0].text);
        let corner = width.checked_sub(top.cells.len()).filter(|&n| n <= may_lack_corner.into())?;
        let is_whole = titles.iter().all(is_title) && block.iter().all(|row| !row.is_stray);
        let least = if is_labelled || !titles.is_empty() { 3 } else { 2 };
        // `Weight: 1, 2` cut at its commas would lose a value in the label.
        let hides_a_value = |row: &Row| {
            let mut words = row.cells[0].text.split(|byte| b" \t:=".contains(byte));
            words.nth(1).is_some_and(|second| is_numeric(words.next_back().unwrap_or(second)))
        };
        if !is_whole
            || block.iter().any(hides_a_value)
            || !(2..=MAX_COLUMNS).contains(&height)
            || width < least
        {
            return None;
        }
        let column = |at: usize| {
            let empty = Cell::bare(top.line.number, b"");
            let first = at.checked_sub(corner).map_or(empty, |at| top.cell(at));
            row_of([first].into_iter().chain(block[1..].iter().map(|row| row.cell(at))).collect())
        };
        let has_long_labels =
            wanted.names && is_labelled && !heading::has_known_word(bottom.cells[0].text);
        let has_numbers = is_labelled && most(&top.cells[1..], Cell::is_numeric);
        let needs_labels =
            height > 2 && !is_labelled || has_numbers || has_long_labels && corner > 0;
        Some(((0..width.min(MAX_SYMBOLS + 3)).map(column).collect(), needs_labels))
    };
    let mut heights = vec![full + 1, full, full.min(2)];
    heights.dedup();
    heights.into_iter().filter_map(turn).collect()
}

/// Whether `row` is neither symbols nor values, of this table or one above it.
fn is_title(row: &Row<'_>) -> bool {
    let is_list = |test: fn(&Cell) -> bool| row.cells.len() > 2 && most(&row.cells[1..], test);
    !is_list(|cell| cell.is_numeric() || cell.is_character()) && !has_pairs(row.line)
}

/// A cell on each line: two to a symbol, or as many as there are headings.
pub fn stacked<'a>(rows: &[Row<'a>]) -> Option<Vec<Row<'a>>> {
    // JSON spreads a list of pairs in this way, among brackets and commas.
    let is_json = rows.first()?.line.text == b"[";
    let is_bracket = |row: &Row| matches!(row.line.text.trim_ascii(), b"[" | b"]" | b"],");
    let rows: Vec<&Row> = rows.iter().filter(|row| !(is_json && is_bracket(row))).collect();
    let only_cell = |row: &&Row<'a>| match row.cells[..] {
        [cell] if is_json => {
            let text = cell.text.strip_suffix(b",").unwrap_or(cell.text);
            Some(Cell::quoted(cell.line, text).map_or(Cell { text, ..cell }, |(cell, _)| cell))
        }
        [cell] if !cell.text.contains(&b' ') || heading::meaning(cell.text).is_some() => Some(cell),
        _ => None,
    };
    let mut cells: Vec<Cell> = rows.iter().rev().map_while(only_cell).collect();
    cells.reverse();
    let count = cells.len();
    let is_heading = |cell: &&Cell| !cell.is_character() && heading::meaning(cell.text).is_some();
    let width = cells.iter().take_while(is_heading).count().max(2);
    let whole = count - count % width;
    let titles = rows[..rows.len() - whole].iter().map(|row| Row::stray(row.line));
    let body = cells[count - whole..].chunks(width).map(|cells| row_of(cells.into()));
    (whole > 0).then(|| titles.chain(body).collect())
}

/// Pairs whose keys come round again, as in a JSON list of objects.
pub fn records<'a>(rows: &[Row<'a>]) -> Option<Vec<Row<'a>>> {
    let key = |row: &Row<'a>| row.cells[0].text;
    let width = 1 + rows.get(1..)?.iter().position(|row| key(row) == key(&rows[0]))?;
    let repeats = rows.iter().zip(&rows[width..]).all(|(row, next)| key(row) == key(next));
    let part = |rows: &[Row<'a>], at| row_of(rows.iter().map(|row| row.cell(at)).collect());
    let body = rows.chunks(width).map(|record| part(record, 1));
    (repeats && rows.iter().all(|row| !row.is_stray))
        .then(|| [part(&rows[..width], 0)].into_iter().chain(body).collect())
}

/// A row that was never a line. Messages show it by its first cell.
fn row_of(cells: Vec<Cell<'_>>) -> Row<'_> {
    let first = cells.iter().find(|cell| !cell.is_empty()).unwrap_or(&cells[0]);
    Row::new(Line { number: first.line, text: first.text, follows_empty: false }, cells)
}
