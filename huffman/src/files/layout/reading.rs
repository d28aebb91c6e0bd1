//! What step 3 gives: layouts, and the readings that each leaves open.

use crate::files::cells::{Cell, Row, Split};
use crate::files::error::{Cause, FileError};
use crate::files::headings::{self, Role};
use crate::symbol::Notation;

/// Symbols go through the lab's code as bytes, so there can be no more.
pub const MAX_SYMBOLS: usize = 256;

/// A wider line is no header.
pub const MAX_COLUMNS: usize = 32;

/// The kind of table that is looked for.
#[derive(Clone, Copy, Debug)]
pub struct Wanted {
    /// [`Role::Weight`] or [`Role::Code`].
    pub value: Role,
    /// Whether a symbol may be any name, rather than a byte.
    pub allows_names: bool,
    /// Whether the user has said how the symbols are spelled.
    pub has_notation: bool,
}

/// One view of the whole file.
#[derive(Debug)]
pub struct Layout<'a> {
    /// How its lines were split.
    pub split: Split,
    pub evidence: Evidence,
    /// At least one, the likeliest first.
    pub readings: Vec<Reading<'a>>,
    /// Whether a fault in one reading refutes them all.
    pub all_must_hold: bool,
    pub on_fault: OnFault,
    /// Whether its symbols may as well be more values, in a list that has no symbols.
    pub may_be_only_values: bool,
}

/// What a layout rests on, the best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Evidence {
    /// A header that no title could be taken for.
    SureHeader,
    /// Some words that seem to name the columns.
    LikelyHeader,
    /// The look of the cells alone.
    CellsAlone,
}

/// What to do if a layout turns out to have a fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OnFault {
    TryAnyOther,
    TryOnlyOtherHeaders,
    Refuse,
}

/// The columns of the symbols and of their values, counted from 0.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Columns {
    pub symbol: usize,
    pub value: usize,
}

impl Columns {
    /// As in code.txt.
    pub const USUAL: Self = Self { symbol: 0, value: 1 };
}

/// A symbol and a value for each row, still as text.
#[derive(Debug)]
pub struct Reading<'a> {
    pub symbols: Vec<Cell<'a>>,
    pub values: Vec<Cell<'a>>,
    /// The numbers in a last row that calls itself a total.
    pub totals: Vec<Cell<'a>>,
    /// The notation that the layout suggests.
    pub notation: Option<Notation>,
    /// The first row with too few cells or too many.
    pub misfit: Option<Misfit<'a>>,
}

/// A cell to blame, and the kind of its fault.
#[derive(Clone, Copy, Debug)]
pub struct Misfit<'a> {
    cell: Cell<'a>,
    cause: fn(String) -> Cause,
}

impl<'a> Reading<'a> {
    /// Two `columns` of `rows`. `extra_cell` finds one that a row should not have.
    pub fn of(
        mut rows: &[Row<'a>],
        columns: Columns,
        role: Role,
        extra_cell: impl Fn(&Row<'a>) -> Option<Cell<'a>>,
    ) -> Self {
        let mut totals = Vec::new();
        if let [others @ .., last] = rows
            && !others.is_empty()
            && is_total(last, columns, role)
        {
            totals = last.cells.iter().copied().filter(Cell::is_numeric).collect();
            rows = others;
        }
        // One row too many is enough to be refused.
        let rows = &rows[..rows.len().min(MAX_SYMBOLS + 1)];

        let column = |index: usize| {
            rows.iter().filter(|row| !row.is_stray).map(|row| row.cell(index)).collect()
        };
        Self {
            symbols: column(columns.symbol),
            values: column(columns.value),
            totals,
            notation: None,
            misfit: rows.iter().find_map(|row| misfit(row, columns, &extra_cell)),
        }
    }

    /// Fails if a row has too few cells or too many, or if there are no rows.
    pub fn check_rows(&self) -> Result<(), FileError> {
        match self.misfit {
            Some(Misfit { cell, cause }) => Err(cell.fault(cause)),
            None if self.symbols.is_empty() => Err(Cause::NoRows.into()),
            None => Ok(()),
        }
    }

    /// How many rows look like a symbol and a value.
    pub fn plausible_rows(&self) -> usize {
        let rows = self.symbols.iter().zip(&self.values);
        rows.filter(|(symbol, value)| symbol.is_name() && value.is_numeric()).count()
    }
}

fn is_total(row: &Row<'_>, columns: Columns, role: Role) -> bool {
    let symbol = row.cell(columns.symbol);
    let first_filled = row.cells.iter().find(|cell| !cell.is_empty());
    // A sum needs no label, for it is checked.
    let is_bare_sum =
        role == Role::Weight && symbol.is_empty() && row.cell(columns.value).is_numeric();
    first_filled.is_some_and(|cell| headings::is_total(cell.text))
        || headings::is_total(symbol.text)
        || is_bare_sum
}

fn misfit<'a>(
    row: &Row<'a>,
    columns: Columns,
    extra_cell: impl Fn(&Row<'a>) -> Option<Cell<'a>>,
) -> Option<Misfit<'a>> {
    let whole_line = Cell::bare(row.line.number, row.line.text);
    if row.cells.len() == 1 {
        return Some(Misfit { cell: whole_line, cause: Cause::OneColumn });
    }
    if row.is_stray || row.cell(columns.symbol).is_empty() || row.cell(columns.value).is_empty() {
        return Some(Misfit { cell: whole_line, cause: Cause::NotARow });
    }
    extra_cell(row).map(|cell| Misfit { cell, cause: Cause::ExtraColumn })
}

/// Whether more than half of `items` pass `test`.
pub fn most<T>(items: &[T], test: impl Fn(&T) -> bool) -> bool {
    2 * items.iter().filter(|item| test(item)).count() > items.len()
}
