//! Tables that do not have a row for each symbol, rearranged so that they do.

use super::reading::{MAX_COLUMNS, MAX_SYMBOLS, Wanted, most};
use crate::files::cells::{Cell, Row, has_pairs, is_numeric};
use crate::files::headings;

/// A sideways table is read this far: its labels, every symbol, one too many, and a total.
const MAX_WIDTH: usize = MAX_SYMBOLS + 3;

// Sideways: a row of symbols over rows of values.

/// The columns of a table, as rows.
pub struct Turned<'a> {
    pub rows: Vec<Row<'a>>,
    /// Whether only its labels can tell it from an upright table gone wrong.
    pub needs_labels: bool,
}

/// The table at the end of `rows`, in each way that it can be parted from its titles.
pub fn from_sideways<'a>(rows: &[Row<'a>], wanted: Wanted) -> Vec<Turned<'a>> {
    let width = rows.last().map_or(0, |row| row.cells.len());
    let full_rows = rows.iter().rev().take_while(|row| row.cells.len() == width).count();
    // The top row may lack its corner, and a title may be as wide as the table.
    let mut heights = vec![full_rows + 1, full_rows, full_rows.min(2)];
    heights.dedup();

    let mut tables = Vec::new();
    for height in heights {
        if (2..=rows.len().min(MAX_COLUMNS)).contains(&height) {
            let (titles, table) = rows.split_at(rows.len() - height);
            tables.extend(turn(titles, table, wanted));
        }
    }
    tables
}

fn turn<'a>(titles: &[Row<'a>], table: &[Row<'a>], wanted: Wanted) -> Option<Turned<'a>> {
    let [top, .., bottom] = table else { return None };
    let width = bottom.cells.len();
    let is_labelled = !bottom.cells[0].is_numeric();
    // The corner above the labels may be left out.
    let lacks_corner =
        is_labelled && top.cells.len() + 1 == width && !headings::has_known_word(top.cells[0].text);
    let least_width = if is_labelled || !titles.is_empty() { 3 } else { 2 };
    if width < least_width
        || top.cells.len() != width && !lacks_corner
        || table.iter().any(|row| row.is_stray || hides_a_value(row.cells[0]))
        || !titles.iter().all(is_title)
    {
        return None;
    }

    let mut rows = Vec::new();
    for column in 0..width.min(MAX_WIDTH) {
        let mut cells = vec![match column {
            0 if lacks_corner => Cell::bare(top.line.number, b""),
            _ if lacks_corner => top.cell(column - 1),
            _ => top.cell(column),
        }];
        cells.extend(table[1..].iter().map(|row| row.cell(column)));
        rows.push(Row::gathered(cells));
    }

    let needs_labels = if is_labelled {
        let label_may_be_a_name =
            wanted.allows_names && !headings::has_known_word(bottom.cells[0].text);
        most(&top.cells[1..], Cell::is_numeric) || lacks_corner && label_may_be_a_name
    } else {
        table.len() > 2
    };
    Some(Turned { rows, needs_labels })
}

/// `Weight: 1, 2` split at its commas has a value in its label.
fn hides_a_value(label: Cell<'_>) -> bool {
    label.text.split(|byte| b" \t:=".contains(byte)).skip(1).last().is_some_and(is_numeric)
}

/// Whether `row` is neither symbols nor values, of this table or one above it.
fn is_title(row: &Row<'_>) -> bool {
    let is_item = |cell: &Cell| cell.is_numeric() || cell.is_character();
    let is_list = row.cells.len() > 2 && most(&row.cells[1..], is_item);
    !is_list && !has_pairs(row.line)
}

// One cell to a line.

/// There are two lines to a symbol, or as many as there are headings. The lines above
/// them become stray rows.
pub fn from_one_cell_to_a_line<'a>(rows: &[Row<'a>]) -> Option<Vec<Row<'a>>> {
    // JSON spreads a list of pairs in this way, among brackets and commas.
    let is_json = rows.first()?.line.text == b"[";
    let is_bracket = |row: &Row| matches!(row.line.text.trim_ascii(), b"[" | b"]" | b"],");
    let rows: Vec<&Row> = rows.iter().filter(|row| !(is_json && is_bracket(row))).collect();
    let mut cells: Vec<Cell> = rows.iter().rev().map_while(|row| only_cell(row, is_json)).collect();
    cells.reverse();

    let is_heading = |cell: &&Cell| !cell.is_character() && headings::meaning(cell.text).is_some();
    let width = cells.iter().take_while(is_heading).count().max(2);
    // What is left over at the top counts as a title.
    let cells = &cells[cells.len() % width..];
    if cells.is_empty() {
        return None;
    }
    let titles = rows[..rows.len() - cells.len()].iter().map(|row| Row::stray(row.line));
    let body = cells.chunks(width).map(|cells| Row::gathered(cells.into()));
    Some(titles.chain(body).collect())
}

/// The cell of `row`, if it has just one, which is a single word or a heading.
fn only_cell<'a>(row: &Row<'a>, is_json: bool) -> Option<Cell<'a>> {
    let [cell] = row.cells[..] else { return None };
    if is_json {
        let text = cell.text.strip_suffix(b",").unwrap_or(cell.text);
        return match Cell::quoted(cell.line, text) {
            Some((quoted, _)) => Some(quoted),
            None => Some(Cell { text, ..cell }),
        };
    }
    let is_sentence = cell.text.contains(&b' ') && headings::meaning(cell.text).is_none();
    if is_sentence { None } else { Some(cell) }
}

// Records.

/// `pairs` whose keys come round again, as in a JSON list of objects. The keys become a header.
pub fn from_records<'a>(pairs: &[Row<'a>]) -> Option<Vec<Row<'a>>> {
    let key = |pair: &Row<'a>| pair.cells[0].text;
    let width = (1..pairs.len()).find(|&index| key(&pairs[index]) == key(&pairs[0]))?;
    let keys_repeat =
        pairs.iter().zip(&pairs[width..]).all(|(pair, later)| key(pair) == key(later));
    if !keys_repeat || pairs.iter().any(|pair| pair.is_stray) {
        return None;
    }

    let mut rows = vec![Row::gathered(pairs[..width].iter().map(|pair| pair.cell(0)).collect())];
    for record in pairs.chunks(width) {
        rows.push(Row::gathered(record.iter().map(|pair| pair.cell(1)).collect()));
    }
    Some(rows)
}
