//! Finding the line that says which column is which.

use super::Wanted;
use crate::files::MAX_SYMBOLS;
use crate::files::cell::Cell;
use crate::files::cut::Row;
use crate::files::heading::{self, Role};

/// A wider line is no header.
pub const MAX_COLUMNS: usize = 32;

/// No table has this many rows, so a long file's middle is not searched for a header.
const REACH: usize = 2 * MAX_SYMBOLS;

/// The last header before the rows begin. Whatever is above it is a title.
pub fn find(rows: &[Row<'_>], is_grid: bool, wanted: Wanted) -> Option<(usize, Header)> {
    let mut found: Option<(usize, Header)> = None;
    let mut numbers = 0;
    for (at, row) in rows.iter().enumerate() {
        if let Some((earlier, header)) = &found {
            // One name with a number may be `Lab 2`, but two are a table.
            let is_full = header.names(Role::Symbol) && header.names(wanted.value);
            let has_number = !row.is_stray && row.cells.iter().any(Cell::is_numeric);
            numbers += usize::from(wanted.names && is_full && has_number);
            if header.is_data(row, wanted) || numbers == 2 || has_cells(row, &rows[*earlier].cells)
            {
                break;
            }
        }
        let is_near_an_end = at < REACH || at + REACH >= rows.len();
        if let Some(header) = is_near_an_end.then(|| Header::of(row, is_grid, wanted)).flatten() {
            (found, numbers) = (Some((at, header)), 0);
        }
    }
    found.filter(|(at, header)| !rows[..*at].iter().any(|row| header.is_data(row, wanted)))
}

pub fn has_cells(row: &Row<'_>, cells: &[Cell<'_>]) -> bool {
    row.cells.iter().map(|cell| cell.text).eq(cells.iter().map(|cell| cell.text))
}

/// What a line of headings says.
pub struct Header {
    /// Each column's role and rank, if its heading is known.
    pub meanings: Vec<Option<(Role, u8)>>,
    /// How many known headings are words. A letter such as `p` may be a symbol.
    pub words: usize,
}

impl Header {
    fn of(row: &Row<'_>, is_grid: bool, wanted: Wanted) -> Option<Self> {
        let cells = &row.cells;
        if !(2..=MAX_COLUMNS).contains(&cells.len())
            || cells.iter().any(Cell::is_numeric)
            || is_grid && row.is_stray
        {
            return None;
        }
        let meanings: Vec<_> = cells.iter().map(|cell| heading::meaning(cell.text)).collect();
        let words = cells.iter().filter(|cell| heading::has_known_word(cell.text)).count();
        let unknown = cells.iter().zip(&meanings).filter(|(_, meaning)| meaning.is_none());
        let letters = unknown.filter(|(cell, _)| cell.is_character()).count();
        let header = Self { meanings, words };
        let is = |column: usize, role| header.meanings[column].is_some_and(|(own, _)| own == role);
        let is_header = match (header.names(Role::Symbol), header.names(wanted.value)) {
            (true, true) => letters == 0 || letters < words,
            (false, false) => false,
            // With one name it may be a title, `Code table`, so it may not turn the columns round.
            _ => {
                let is_in_order = is(0, Role::Symbol) || is(1, wanted.value);
                let is_no_title = is_grid || cells[1].text.eq_ignore_ascii_case(b"value");
                letters == 0 && (cells[0].is_empty() || words > 0 && (is_in_order || is_no_title))
            }
        };
        is_header.then_some(header)
    }

    pub fn names(&self, role: Role) -> bool {
        self.meanings.iter().flatten().any(|&(own, _)| own == role)
    }

    /// The columns that best name `role`, or else the unnamed ones that `fit`.
    pub fn columns(&self, role: Role, fit: impl Fn(usize) -> bool) -> Vec<usize> {
        let named = self.meanings.iter().flatten().filter(|(own, _)| *own == role);
        let best = named.copied().min_by_key(|&(_, rank)| rank);
        let columns = (0..self.meanings.len()).filter(|&column| self.meanings[column] == best);
        columns.filter(|&column| best.is_some() || fit(column)).collect()
    }

    /// Whether `row` has a one-byte symbol and a number where this header has them.
    fn is_data(&self, row: &Row<'_>, wanted: Wanted) -> bool {
        let cells = |role| self.columns(role, |_| true).into_iter().map(|column| row.cell(column));
        // `n = 7` is a note, and so is `* 2 rows are rounded`.
        let is_prose = row.cells.len() > self.meanings.len() + 1;
        !is_prose
            && cells(Role::Symbol)
                .any(|cell| (cell.is_byte() || cell.is_character()) && cell.text != b"=")
            && cells(wanted.value).any(|cell| cell.is_numeric())
    }
}
