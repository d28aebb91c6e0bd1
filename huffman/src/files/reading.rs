//! The symbols and values that a table may be taken to hold, still as text.

use super::cell::Cell;
use super::cut::Row;
use super::heading::{self, Role};
use super::{Cause, FileError, MAX_SYMBOLS};
use crate::symbol::Notation;

/// A symbol and a value for each row.
#[derive(Debug)]
pub(super) struct Reading<'a> {
    pub symbols: Vec<Cell<'a>>,
    pub values: Vec<Cell<'a>>,
    /// The numbers in a last row that calls itself a total.
    pub totals: Vec<Cell<'a>>,
    /// The notation that the layout suggests.
    pub notation: Option<Notation>,
    /// The first row with too few cells or too many.
    pub misfit: Option<(Cell<'a>, Fault)>,
}

type Fault = fn(String) -> Cause;

impl<'a> Reading<'a> {
    /// Two columns of `rows`. `extra` finds a cell that a row should not have.
    pub fn of(
        rows: &[Row<'a>],
        [symbol, value]: [usize; 2],
        role: Role,
        extra: impl Fn(&Row<'a>) -> Option<Cell<'a>>,
    ) -> Self {
        let is_total = |row: &Row| {
            let label = row.cells.iter().find(|cell| !cell.is_empty());
            label.is_some_and(|cell| heading::is_total(cell.text))
                || heading::is_total(row.cell(symbol).text)
                // A sum needs no label, for it is checked.
                || role == Role::Weight && row.cell(symbol).is_empty() && row.cell(value).is_numeric()
        };
        let (rows, totals) = match rows {
            [rows @ .., last] if !rows.is_empty() && is_total(last) => (rows, &last.cells[..]),
            _ => (rows, &[][..]),
        };
        // One row too many is enough to be refused.
        let rows = &rows[..rows.len().min(MAX_SYMBOLS + 1)];
        let misfit = rows.iter().find_map(|row| {
            let lacks = row.cell(symbol).is_empty() || row.cell(value).is_empty();
            let line = Cell::bare(row.line.number, row.line.text);
            match row.cells.len() {
                1 => Some((line, Cause::OneColumn as Fault)),
                _ if lacks || row.is_stray => Some((line, Cause::NotARow)),
                _ => extra(row).map(|cell| (cell, Cause::ExtraColumn as Fault)),
            }
        });
        let column = |at| rows.iter().filter(|row| !row.is_stray).map(|row| row.cell(at)).collect();
        let totals = totals.iter().copied().filter(Cell::is_numeric).collect();
        Self { symbols: column(symbol), values: column(value), totals, notation: None, misfit }
    }

    /// Fails if a row has too few cells or too many, or if there are no rows.
    pub fn check(&self) -> Result<(), FileError> {
        match self.misfit {
            Some((cell, cause)) => Err(cell.fault(cause)),
            None if self.symbols.is_empty() => Err(Cause::NoRows.into()),
            None => Ok(()),
        }
    }

    /// How many rows look like a symbol and a value.
    pub fn fit(&self) -> usize {
        let rows = self.symbols.iter().zip(&self.values);
        rows.filter(|(symbol, value)| symbol.is_name() && value.is_numeric()).count()
    }
}
