//! A table under a header, which says which column is which.

use super::reading::{
    Columns, Evidence, Layout, MAX_COLUMNS, MAX_SYMBOLS, OnFault, Reading, Wanted, most,
};
use crate::files::cells::{Cell, Row, Split};
use crate::files::headings::{self, Meaning, Role};
use crate::files::text::is_blank;

/// No table has this many rows, so a long file's middle is not searched for a header.
const REACH: usize = 2 * MAX_SYMBOLS;

/// The layout that a header among `rows` gives to the rows below it.
pub fn layout<'a>(rows: &[Row<'a>], split: Split, wanted: Wanted) -> Option<Layout<'a>> {
    let header = Header::find(rows, split, wanted)?;
    let body = header.rows_below(rows);
    // Over a single row, `Symbol x p` is the top of a sideways table.
    if header.width() > 2 && body.len() < 2 && header.known_words < 2 {
        return None;
    }

    let choices = header.choices_of_columns(&body);
    let readings: Vec<Reading> = choices.iter().map(|&it| header.reading(&body, it)).collect();
    let likeliest = readings.first()?;
    let (evidence, on_fault) = if header.is_sure() {
        (Evidence::SureHeader, header.on_fault(&body, choices[0], likeliest))
    } else {
        (Evidence::LikelyHeader, OnFault::TryAnyOther)
    };
    Some(Layout {
        split,
        evidence,
        readings,
        // Counts and the shares beside them must agree.
        all_must_hold: wanted.value == Role::Weight,
        on_fault,
        may_be_only_values: false,
    })
}

/// A line of headings.
struct Header<'r, 'a> {
    row: &'r Row<'a>,
    /// Its place among the rows.
    index: usize,
    /// For each column, if its heading is known.
    meanings: Vec<Option<Meaning>>,
    /// How many known headings are words. A letter such as `p` may be a symbol.
    known_words: usize,
    /// Whether marks stand between the columns, so that an empty cell shows.
    has_marks: bool,
    wanted: Wanted,
}

// Finding it.
impl<'r, 'a> Header<'r, 'a> {
    /// The last header before the table's own rows begin. Whatever is above it is a title.
    fn find(rows: &'r [Row<'a>], split: Split, wanted: Wanted) -> Option<Self> {
        let mut found: Option<Self> = None;
        let mut named_numbers = 0;
        for (index, row) in rows.iter().enumerate() {
            if let Some(header) = &found {
                let has_number = !row.is_stray && row.cells.iter().any(Cell::is_numeric);
                if wanted.allows_names && header.names_both() && has_number {
                    named_numbers += 1;
                }
                // One name with a number may be `Lab 2`, but two are a table.
                if header.is_data(row) || named_numbers == 2 || row.repeats(header.row) {
                    break;
                }
            }
            let is_near_an_end = index < REACH || index + REACH >= rows.len();
            if is_near_an_end && let Some(header) = Self::of(row, index, split, wanted) {
                found = Some(header);
                named_numbers = 0;
            }
        }
        let header = found?;
        let has_data_above = rows[..header.index].iter().any(|row| header.is_data(row));
        if has_data_above { None } else { Some(header) }
    }

    /// `row`, if it could be a header.
    fn of(row: &'r Row<'a>, index: usize, split: Split, wanted: Wanted) -> Option<Self> {
        let cells = &row.cells;
        let has_marks = matches!(split, Split::AtMarks(_));
        if !(2..=MAX_COLUMNS).contains(&cells.len())
            || cells.iter().any(Cell::is_numeric)
            || has_marks && row.is_stray
        {
            return None;
        }
        let meanings = cells.iter().map(|cell| headings::meaning(cell.text)).collect();
        let known_words = cells.iter().filter(|cell| headings::has_known_word(cell.text)).count();
        let header = Self { row, index, meanings, known_words, has_marks, wanted };
        if header.says_enough() { Some(header) } else { None }
    }

    /// Whether its words tell it from a title, and from a row of symbols.
    fn says_enough(&self) -> bool {
        let cells = &self.row.cells;
        let unknown = cells.iter().zip(&self.meanings).filter(|(_, meaning)| meaning.is_none());
        let unknown_letters = unknown.filter(|(cell, _)| cell.is_character()).count();
        if self.names_both() {
            return unknown_letters == 0 || unknown_letters < self.known_words;
        }
        let names_one = self.names(Role::Symbol) || self.names(self.wanted.value);
        if !names_one || unknown_letters > 0 {
            return false;
        }
        // With one name it may be a title, such as `Code table`, so it may not turn the columns round.
        let is_in_usual_order =
            self.role_of(0) == Some(Role::Symbol) || self.role_of(1) == Some(self.wanted.value);
        let is_no_title = self.has_marks || cells[1].text.eq_ignore_ascii_case(b"value");
        cells[0].is_empty() || self.known_words > 0 && (is_in_usual_order || is_no_title)
    }

    /// Whether `row` has a single symbol and a number where this header has them.
    fn is_data(&self, row: &Row<'_>) -> bool {
        // `* 2 rows are rounded` is a note, and so is `n = 7`.
        if row.cells.len() > self.width() + 1 {
            return false;
        }
        let is_symbol = |cell: Cell| cell.is_single_symbol() && cell.text != b"=";
        let cells =
            |role: Role| self.columns_for(role, |_| true).into_iter().map(|it| row.cell(it));
        cells(Role::Symbol).any(is_symbol) && cells(self.wanted.value).any(|it| it.is_numeric())
    }

    fn width(&self) -> usize {
        self.meanings.len()
    }

    fn role_of(&self, column: usize) -> Option<Role> {
        self.meanings[column].map(|meaning| meaning.role)
    }

    fn names(&self, role: Role) -> bool {
        (0..self.width()).any(|column| self.role_of(column) == Some(role))
    }

    fn names_both(&self) -> bool {
        self.names(Role::Symbol) && self.names(self.wanted.value)
    }

    /// The columns that best name `role`. If none does, the unnamed ones that `fit`.
    fn columns_for(&self, role: Role, fit: impl Fn(usize) -> bool) -> Vec<usize> {
        let columns = 0..self.width();
        let named = self.meanings.iter().flatten().filter(|meaning| meaning.role == role);
        match named.min_by_key(|meaning| meaning.rank) {
            Some(&best) => columns.filter(|&it| self.meanings[it] == Some(best)).collect(),
            None => columns.filter(|&it| self.meanings[it].is_none() && fit(it)).collect(),
        }
    }
}

// Reading the rows below it.
impl<'a> Header<'_, 'a> {
    fn rows_below(&self, rows: &[Row<'a>]) -> Vec<Row<'a>> {
        // A header may be printed again on each page.
        let below = rows[self.index + 1..].iter().filter(|row| !row.repeats(self.row));
        let mut body: Vec<Row> = below.cloned().collect();

        // Data frames are printed with no heading over their row numbers.
        let is_indented = !self.has_marks && self.row.line.text.first().is_some_and(is_blank);
        let is_numbered =
            |row: &Row| row.cells.len() == self.width() + 1 && row.cells[0].is_numeric();
        if is_indented && body.iter().all(is_numbered) {
            for row in &mut body {
                row.cells.remove(0);
            }
        }
        body
    }

    /// Where the symbols and the values of `body` may be, the likeliest first.
    fn choices_of_columns(&self, body: &[Row<'_>]) -> Vec<Columns> {
        let is_numeric = |column: usize| most(body, |row| row.cell(column).is_numeric());
        let mut values = self.columns_for(self.wanted.value, is_numeric);
        let mut symbols = self.columns_for(Role::Symbol, |column| !values.contains(&column));
        // Beside a column of letters, an unnamed one of numbers counts the rows.
        if !self.names(Role::Symbol) && !symbols.iter().all(|&column| is_numeric(column)) {
            symbols.retain(|&column| !is_numeric(column));
        }
        if self.width() == 2 && symbols.len() == 1 && values.is_empty() {
            let other_column = 1 - symbols[0];
            values.push(other_column);
        }
        // Counts are exact, where the shares beside them may be rounded.
        let has_digits_only = |column: usize| {
            body.iter().all(|row| row.cell(column).text.iter().all(u8::is_ascii_digit))
        };
        values.sort_by_cached_key(|&column| !has_digits_only(column));

        let mut choices = Vec::new();
        for &symbol in symbols.iter().take(2) {
            choices.extend(values.iter().map(|&value| Columns { symbol, value }));
        }
        choices
    }

    fn reading(&self, body: &[Row<'a>], columns: Columns) -> Reading<'a> {
        let extra_cell = |row: &Row<'a>| self.extra_cell(row, columns);
        let mut reading = Reading::of(body, columns, self.wanted.value, extra_cell);
        reading.notation = headings::notation(self.row.cells[columns.symbol].text);
        reading
    }

    /// The cell to blame, if `row` does not have the header's columns.
    fn extra_cell(&self, row: &Row<'a>, columns: Columns) -> Option<Cell<'a>> {
        if !self.has_marks {
            // Between blanks, only remarks at the end can be longer or shorter.
            let has_more_columns = self.width() > 2 && columns.symbol < 2 && columns.value < 2;
            if has_more_columns && !row.cell(2).is_numeric() {
                return None;
            }
            if row.cells.len() < self.width() {
                return row.cells.last().copied();
            }
        }
        row.cells.get(self.width()).copied()
    }

    /// Whether no title could be taken for it.
    fn is_sure(&self) -> bool {
        let knows_all = self.names(Role::Symbol) && self.meanings.iter().all(Option::is_some);
        let is_wide_spreadsheet = self.has_marks && self.width() > 2;
        let has_empty_corner = self.row.cells[0].is_empty();
        self.names(self.wanted.value) && (knows_all || is_wide_spreadsheet || has_empty_corner)
    }

    /// For a sure header, whose likeliest `reading` of `body` has these `columns`.
    fn on_fault(&self, body: &[Row<'_>], columns: Columns, reading: &Reading<'_>) -> OnFault {
        // Any other split could slip a cell into the place of an empty one.
        let is_mostly_rows = 2 * reading.plausible_rows() >= body.len().max(1);
        if self.has_marks && self.width() > 2 && self.known_words > 0 && is_mostly_rows {
            return OnFault::Refuse;
        }

        // Without the header, other columns would be read, or a name's row be taken for a title.
        let is_needed =
            columns != Columns::USUAL || self.wanted.allows_names && reading.misfit.is_none();
        // But whatever a wider header says, two columns have one reading if the second is no code.
        let has_only_one_reading = self.width() > 2
            && body.iter().all(|row| row.cells.len() == 2)
            && body.iter().any(|row| !row.cell(1).is_bits());
        if self.known_words > 1 && !body.is_empty() && is_needed && !has_only_one_reading {
            OnFault::TryOnlyOtherHeaders
        } else {
            OnFault::TryAnyOther
        }
    }
}
