//! A table under a header.

use super::header::{find, has_cells};
use super::{Layout, Reading, Standing, Wanted, most};
use crate::files::cell::is_blank;
use crate::files::cut::{Cut, Row};
use crate::files::heading::{self, Role};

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
    let is_all_known = header.names(Role::Symbol) && header.meanings.iter().all(Option::is_some);
    let is_sure = header.names(wanted.value)
        && (is_all_known || is_grid && width > 2 || headings[0].is_empty());
    let standing = if is_sure { Standing::SureHeader } else { Standing::Header };
    let needs_all = wanted.value == Role::Weight;
    let first = readings.first()?;
    let is_final =
        is_sure && header.words > 0 && is_grid && width > 2 && 2 * first.fit() >= body.len().max(1);
    // A guess would look in other columns, or could take a name's row for a title.
    let guess_may_err = [symbols[0], values[0]] != [0, 1] || wanted.names && first.misfit.is_none();
    // Whatever a wider header says, two columns can be read in one way if the second is no code.
    let is_no_code = |row: &Row| row.cell(1).text.iter().any(|digit| !b"01".contains(digit));
    let is_plain =
        width > 2 && body.iter().all(|row| row.cells.len() == 2) && body.iter().any(is_no_code);
    let bars_guesses =
        is_sure && header.words > 1 && !body.is_empty() && guess_may_err && !is_plain;
    Some(Layout { standing, readings, needs_all, is_final, bars_guesses, may_be_bare_list: false })
}
