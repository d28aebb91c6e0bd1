//! A table whose header says which column is which.

use super::{Layout, Reading, Standing, Wanted, most};
use crate::files::MAX_SYMBOLS;
use crate::files::cell::{Cell, is_blank};
use crate::files::cut::{Cut, Row};
use crate::files::heading::{self, Role};

/// A wider line is no header.
pub const MAX_COLUMNS: usize = 32;

/// No table has this many rows, so a long file's middle is not searched for a header.
const REACH: usize = 2 * MAX_SYMBOLS;

/// The layout that a header among `rows` gives to the rows below it.
pub fn layout<'a>(rows: &[Row<'a>], cut: Cut, wanted: Wanted) -> Option<Layout<'a>> {
    let is_grid = matches!(cut, Cut::Grid(_));
    let (at, header) = find(rows, is_grid, wanted)?;
    let headings = &rows[at].cells;
    // A header may be printed again on each page.
    let below = rows[at + 1..].iter().filter(|row| !has_cells(row, headings));
    let mut body: Vec<Row> = below.cloned().collect();
    let width = headings.len();
    // Over a single row, `Symbol x p` is the top of a sideways table.
    if width > 2 && body.len() < 2 && header.words < 2 {
        return None;
    }
    // Data frames are printed with no heading over their row numbers.
    let is_numbered = |row: &Row| row.cells.len() == width + 1 && row.cells[0].is_numeric();
    if !is_grid && rows[at].line.text.first().is_some_and(is_blank) && body.iter().all(is_numbered)
    {
        body.iter_mut().for_each(|row| _ = row.cells.remove(0));
    }

    let is_numeric = |&column: &usize| most(&body, |row| row.cell(column).is_numeric());
    let mut values = header.columns(wanted.value, |column| is_numeric(&column));
    let mut symbols = header.columns(Role::Symbol, |column| !values.contains(&column));
    // Beside a column of letters, an unnamed one of numbers counts the rows.
    if !header.names(Role::Symbol) && !symbols.iter().all(is_numeric) {
        symbols.retain(|column| !is_numeric(column));
    }
    if let (2, [symbol], []) = (width, &symbols[..], &values[..]) {
        values.push(1 - symbol);
    }
    // Counts are exact, where the shares beside them may be rounded.
    let is_whole =
        |column| body.iter().all(|row| row.cell(column).text.iter().all(u8::is_ascii_digit));
    values.sort_by_cached_key(|&column| !is_whole(column));

    let read = |columns: [usize; 2]| {
        // Between blanks, only remarks at the end can be longer or shorter.
        let ends_in_remarks = columns.iter().all(|&column| column < 2) && width > 2;
        let extra = |row: &Row<'a>| match row.cells.get(width) {
            _ if !is_grid && ends_in_remarks && !row.cell(2).is_numeric() => None,
            None if !is_grid && row.cells.len() < width => row.cells.last().copied(),
            cell => cell.copied(),
        };
        let notation = heading::notation(headings[columns[0]].text);
        Reading { notation, ..Reading::of(&body, columns, wanted.value, extra) }
    };
    let choices = symbols.iter().take(2).flat_map(|&s| values.iter().map(move |&v| [s, v]));
    let readings: Vec<Reading> = choices.map(read).collect();
    let is_sure = header.names(wanted.value)
        && (is_grid && width > 2 || header.meanings.iter().all(Option::is_some))
        && (header.names(Role::Symbol) || is_grid)
        || header.names(wanted.value) && headings[0].is_empty();
    let standing = if is_sure { Standing::SureHeader } else { Standing::Header };
    let needs_all = wanted.value == Role::Weight;
    let first = readings.first()?;
    let is_final =
        is_sure && header.words > 0 && is_grid && width > 2 && 2 * first.fit() >= body.len().max(1);
    let bars_guesses =
        is_sure && header.words > 1 && !body.is_empty() && [symbols[0], values[0]] != [0, 1];
    Some(Layout { standing, readings, needs_all, is_final, bars_guesses })
}

/// The last header before the rows begin. Whatever is above it is a title.
fn find(rows: &[Row<'_>], is_grid: bool, wanted: Wanted) -> Option<(usize, Header)> {
    let mut found: Option<(usize, Header)> = None;
    let mut numbers = 0;
    for (at, row) in rows.iter().enumerate() {
        if let Some((earlier, header)) = &found {
            // One line with a number may be `Lab 2`, but two are a table.
            numbers += usize::from(row.cells.iter().any(Cell::is_numeric) && !row.is_stray);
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

fn has_cells(row: &Row<'_>, cells: &[Cell<'_>]) -> bool {
    row.cells.iter().map(|cell| cell.text).eq(cells.iter().map(|cell| cell.text))
}

struct Header {
    /// Each column's role and rank, if its heading is known.
    meanings: Vec<Option<(Role, u8)>>,
    /// How many known headings are words. A letter such as `p` may be a symbol.
    words: usize,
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
                (letters == 0 && (words > 0 || cells[0].is_empty()))
                    && (is_grid
                        || cells[1].text.eq_ignore_ascii_case(b"value")
                        || is(0, Role::Symbol)
                        || is(1, wanted.value)
                        || cells[0].is_empty())
            }
        };
        is_header.then_some(header)
    }

    fn names(&self, role: Role) -> bool {
        self.meanings.iter().flatten().any(|&(own, _)| own == role)
    }

    /// The columns that best name `role`, or else the unnamed ones that `fit`.
    fn columns(&self, role: Role, fit: impl Fn(usize) -> bool) -> Vec<usize> {
        let named = self.meanings.iter().flatten().filter(|(own, _)| *own == role);
        let best = named.copied().min_by_key(|&(_, rank)| rank);
        let columns = (0..self.meanings.len()).filter(|&column| self.meanings[column] == best);
        columns.filter(|&column| best.is_some() || fit(column)).collect()
    }

    /// Whether `row` has a one-byte symbol and a number where this header has them.
    fn is_data(&self, row: &Row<'_>, wanted: Wanted) -> bool {
        let cells = |role| self.columns(role, |_| true).into_iter().map(|column| row.cell(column));
        // `n = 7` is a note.
        cells(Role::Symbol).any(|cell| (cell.is_byte() || cell.is_character()) && cell.text != b"=")
            && cells(wanted.value).any(|cell| cell.is_numeric())
    }
}
