//! Which cells of a table are its symbols, and which its values.
//!
//! A layout is chosen by what the cells look like, not by whether they are
//! right. So a table with a wrong row is still seen for what it is, and refused.

mod bare;
mod header;
mod reshape;
mod title;

use super::cell::Cell;
use super::cut::{Cut, Row};
use super::heading::{self, Role};
use super::{Cause, FileError, MAX_SYMBOLS};
use crate::symbol::Notation;

/// The kind of table that is looked for.
#[derive(Clone, Copy, Debug)]
pub(super) struct Wanted {
    /// [`Role::Weight`] or [`Role::Code`].
    pub value: Role,
    /// Whether a symbol may be any name, rather than a byte.
    pub names: bool,
}

/// The symbols and values that a table may be taken to hold.
#[derive(Clone, Debug, Default)]
pub(super) struct Reading<'a> {
    pub symbols: Vec<Cell<'a>>,
    pub values: Vec<Cell<'a>>,
    /// The numbers in a last row that calls itself a total.
    pub totals: Vec<Cell<'a>>,
    /// The notation that the layout suggests.
    pub notation: Option<Notation>,
    /// The first row with too few cells or too many.
    pub misfit: Option<(usize, fn(String) -> Cause, &'a [u8])>,
}

/// How well founded a layout is, the best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Standing {
    /// A header that no title could be taken for.
    SureHeader,
    /// Some words that seem to name the columns.
    Header,
    /// The look of the cells alone.
    Guess,
}

/// One view of the whole file, with the readings that it leaves open.
#[derive(Debug)]
pub(super) struct Layout<'a> {
    pub standing: Standing,
    /// At least one, the likeliest first.
    pub readings: Vec<Reading<'a>>,
    /// Whether a fault in one reading refutes them all.
    pub needs_all: bool,
    /// Whether it has three columns or more between marks. No other cut may
    /// then be tried, for it could slip a cell into the place of an empty one.
    pub is_final: bool,
    /// Whether a header puts the columns where no guess would look for them.
    pub bars_guesses: bool,
}

/// Every layout that `rows` may have, the best founded first.
pub(super) fn all<'a>(rows: &[Row<'a>], cut: Cut, wanted: Wanted) -> Vec<Layout<'a>> {
    let upright = |rows: &[Row<'a>]| {
        header::layout(rows, cut, wanted).into_iter().chain(bare::layout(rows, cut, wanted))
    };
    let mut layouts: Vec<Layout> = upright(rows).collect();
    match cut {
        Cut::Plain => {}
        Cut::Pairs(_) => {
            layouts
                .extend(reshape::records(rows).and_then(|rows| header::layout(&rows, cut, wanted)));
        }
        _ => {
            for (rows, is_labelled) in reshape::sideways(rows, wanted) {
                let is_sure = |layout: &Layout| layout.standing == Standing::SureHeader;
                layouts.extend(upright(&rows).filter(|layout| !is_labelled || is_sure(layout)));
            }
        }
    }
    if cut == Cut::Gaps {
        for mut layout in reshape::stacked(rows).iter().flat_map(|rows| upright(rows)) {
            for reading in &mut layout.readings {
                let is_bare = reading.symbols.iter().all(|cell| !cell.is_quoted);
                reading.notation = reading.notation.or(is_bare.then_some(Notation::Decimal));
            }
            layouts.push(layout);
        }
    }
    layouts.sort_by_key(|layout| layout.standing);
    layouts
}

impl<'a> Reading<'a> {
    /// Two columns of `rows`. `extra` finds a cell that a row should not have.
    fn of(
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
            let (line, text) = (row.line.number, row.line.text);
            match row.cells.len() {
                1 => Some((line, Cause::OneColumn as fn(String) -> Cause, text)),
                _ if lacks || row.is_stray => Some((line, Cause::NotARow, text)),
                _ => extra(row).map(|cell| (cell.line, Cause::ExtraColumn as _, cell.text)),
            }
        });
        let column = |at| rows.iter().filter(|row| !row.is_stray).map(|row| row.cell(at)).collect();
        let totals = totals.iter().copied().filter(Cell::is_numeric).collect();
        Self { symbols: column(symbol), values: column(value), totals, notation: None, misfit }
    }

    /// Fails if a row has too few cells or too many, or if there are no rows.
    pub fn check(&self) -> Result<(), FileError> {
        match self.misfit {
            Some((line, cause, text)) => Err(Cell::bare(line, text).fault(cause)),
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

/// Whether more than half of `items` pass `test`.
fn most<T>(items: &[T], test: impl Fn(&T) -> bool) -> bool {
    2 * items.iter().filter(|item| test(item)).count() > items.len()
}
