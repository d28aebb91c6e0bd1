//! A row of symbols over rows of values, set upright.

use super::header::MAX_COLUMNS;
use super::{Wanted, most};
use crate::files::MAX_SYMBOLS;
use crate::files::cell::{Cell, is_numeric};
use crate::files::cut::{Row, has_pairs};
use crate::files::heading::has_known_word;

/// The columns of a table, as rows.
pub struct Turned<'a> {
    pub rows: Vec<Row<'a>>,
    /// Whether only its labels can tell it from an upright table gone wrong.
    pub needs_labels: bool,
}

/// The table at the end of `rows`, in each way that it can be parted from its titles.
pub fn all<'a>(rows: &[Row<'a>], wanted: Wanted) -> Vec<Turned<'a>> {
    let width = rows.last().map_or(0, |row| row.cells.len());
    let full = rows.iter().rev().take_while(|row| row.cells.len() == width).count();
    let mut heights = vec![full + 1, full, full.min(2)];
    heights.dedup();
    heights.retain(|height| (2..=rows.len().min(MAX_COLUMNS)).contains(height));
    let parted = heights.into_iter().map(|height| rows.split_at(rows.len() - height));
    parted.filter_map(|(titles, table)| turn(titles, table, wanted)).collect()
}

fn turn<'a>(titles: &[Row<'a>], table: &[Row<'a>], wanted: Wanted) -> Option<Turned<'a>> {
    let [top, .., bottom] = table else { return None };
    let width = bottom.cells.len();
    let is_labelled = !bottom.cells[0].is_numeric();
    // The corner above the labels may be left out.
    let may_lack_corner = is_labelled && !has_known_word(top.cells[0].text);
    let corner = width.checked_sub(top.cells.len()).filter(|&n| n <= may_lack_corner.into())?;
    let least = if is_labelled || !titles.is_empty() { 3 } else { 2 };
    if width < least
        || table.iter().any(|row| row.is_stray || hides_a_value(row.cells[0]))
        || !titles.iter().all(is_title)
    {
        return None;
    }

    let column = |at: usize| {
        let first =
            at.checked_sub(corner).map_or(Cell::bare(top.line.number, b""), |at| top.cell(at));
        Row::gathered(
            [first].into_iter().chain(table[1..].iter().map(|row| row.cell(at))).collect(),
        )
    };
    let needs_labels = if is_labelled {
        most(&top.cells[1..], Cell::is_numeric)
            || wanted.names && corner > 0 && !has_known_word(bottom.cells[0].text)
    } else {
        table.len() > 2
    };
    // There is room for the labels, a total, and one symbol too many.
    Some(Turned { rows: (0..width.min(MAX_SYMBOLS + 3)).map(column).collect(), needs_labels })
}

/// `Weight: 1, 2` cut at its commas has a value in its label.
fn hides_a_value(label: Cell<'_>) -> bool {
    label.text.split(|byte| b" \t:=".contains(byte)).skip(1).last().is_some_and(is_numeric)
}

/// Whether `row` is neither symbols nor values, of this table or one above it.
fn is_title(row: &Row<'_>) -> bool {
    let is_list = |test: fn(&Cell) -> bool| row.cells.len() > 2 && most(&row.cells[1..], test);
    !is_list(|cell| cell.is_numeric() || cell.is_character()) && !has_pairs(row.line)
}
