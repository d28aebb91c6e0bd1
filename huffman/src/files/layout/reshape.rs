//! Tables that spread a symbol's row over several lines or pairs, gathered again.

use crate::files::cell::Cell;
use crate::files::cut::Row;
use crate::files::heading;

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
    let body = cells[count - whole..].chunks(width).map(|cells| Row::gathered(cells.into()));
    (whole > 0).then(|| titles.chain(body).collect())
}

/// Pairs whose keys come round again, as in a JSON list of objects.
pub fn records<'a>(rows: &[Row<'a>]) -> Option<Vec<Row<'a>>> {
    let key = |row: &Row<'a>| row.cells[0].text;
    let width = 1 + rows.get(1..)?.iter().position(|row| key(row) == key(&rows[0]))?;
    let repeats = rows.iter().zip(&rows[width..]).all(|(row, next)| key(row) == key(next));
    let part = |rows: &[Row<'a>], at| Row::gathered(rows.iter().map(|row| row.cell(at)).collect());
    let body = rows.chunks(width).map(|record| part(record, 1));
    (repeats && rows.iter().all(|row| !row.is_stray))
        .then(|| [part(&rows[..width], 0)].into_iter().chain(body).collect())
}
