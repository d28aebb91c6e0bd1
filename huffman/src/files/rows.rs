//! A table's text, cut into rows: titles, blank lines, and white space that is
//! itself a symbol.

use super::error::printable;
use super::fields::{self, Fields, Separator, is_blank, is_separator};
use super::{Cause, FileError, MAX_BYTES, encoding, notation};
use crate::symbol::Notation;

/// A row whose symbol is known and whose other columns are still text.
#[derive(Debug)]
pub(super) struct Row {
    pub line: usize,
    pub symbol: u8,
    pub value: Vec<u8>,
    pub extra: Vec<Vec<u8>>,
}

/// The rows of `file`, each with a different symbol and with a value.
pub(super) fn read(file: &[u8], notation: Option<Notation>) -> Result<Vec<Row>, FileError> {
    if file.len() > MAX_BYTES {
        return Err(Cause::TooLarge.into());
    }
    let text = encoding::to_bytes(file)?;
    let fields = split_rows(&text)?;
    let words: Vec<(usize, &[u8])> = fields.iter().map(|(line, row)| (*line, row[0])).collect();

    let mut rows: Vec<Row> = Vec::new();
    for ((line, columns), symbol) in fields.iter().zip(notation::read_all(&words, notation)?) {
        if let Some(earlier) = rows.iter().find(|row| row.symbol == symbol) {
            return Err(Cause::Repeated(symbol, earlier.line).at(*line));
        }
        let extra = columns[2..].iter().map(|column| column.to_vec()).collect();
        rows.push(Row { line: *line, symbol, value: columns[1].to_vec(), extra });
    }
    Ok(rows)
}

/// A line's number and its two or more columns.
type Columns<'a> = (usize, Vec<&'a [u8]>);

fn split_rows(text: &[u8]) -> Result<Vec<Columns<'_>>, FileError> {
    let line_end = if text.contains(&b'\n') { b'\n' } else { b'\r' };
    let lines: Vec<&[u8]> =
        text.split(|&byte| byte == line_end).map(<[u8]>::trim_ascii_end).collect();
    let shape = Shape::of(&lines);

    let mut rows = Vec::new();
    let mut has_title = false;
    for (index, &line) in lines.iter().enumerate() {
        let next = lines.get(index + 1).copied().unwrap_or_default();
        if shape.is_empty_row(line) || shape.quotes_a_newline(line, next) {
            continue;
        }
        let columns = shape.columns(line, index.checked_sub(1).map(|index| lines[index]));
        if rows.is_empty() && shape.is_title(&columns) {
            has_title = true;
        } else if columns.len() < 2 {
            return Err(Cause::OneColumn(printable(line)).at(index + 1));
        } else {
            rows.push((index + 1, columns));
        }
    }
    if has_title && rows.is_empty() {
        return Err(Cause::NoRows.into());
    }
    Ok(rows)
}

/// What the ordinary rows of a file look like, which settles the odd ones.
struct Shape {
    separator: Separator,
    columns: usize,
}

impl Shape {
    fn of(lines: &[&[u8]]) -> Self {
        let ordinary = lines
            .iter()
            .filter(|line| line.first().is_some_and(|first| !is_separator(first)))
            .map(|line| fields::split(line))
            .rfind(|row| row.columns.get(1).is_some_and(|value| is_numeric(value)));
        match ordinary {
            Some(Fields { columns, separator }) => Self { separator, columns: columns.len() },
            None => Self { separator: Separator::Blank, columns: 2 },
        }
    }

    /// A blank line, or a spreadsheet's row of empty cells.
    fn is_empty_row(&self, line: &[u8]) -> bool {
        let is_mark = |byte: u8| self.separator == Separator::Mark(byte);
        let mut cells = line.split(|&byte| is_mark(byte) || is_blank(&byte));
        cells.all(|cell| cell.is_empty() || cell == b"\"\"")
    }

    /// A CSV writer puts a newline between quotes, so its row takes two lines.
    fn quotes_a_newline(&self, line: &[u8], next: &[u8]) -> bool {
        matches!((line, next), ([open @ (b'"' | b'\'')], [close, after, ..])
            if open == close && is_separator(after))
    }

    fn columns<'a>(&self, line: &'a [u8], previous: Option<&[u8]>) -> Vec<&'a [u8]> {
        let mut columns = fields::split(line).columns;
        if previous.is_some_and(|previous| self.quotes_a_newline(previous, line)) {
            columns[0] = b"\n";
        } else if is_blank(&line[0]) {
            let indented = fields::split(line.trim_ascii_start());
            let is_whole_row =
                indented.columns.len() >= self.columns && indented.separator == self.separator;
            if is_whole_row || !line.get(1).is_some_and(is_separator) {
                columns = indented.columns;
                // A raw newline as the symbol leaves an empty line, then the rest.
                let follows_empty_line = previous.is_some_and(<[u8]>::is_empty);
                if !is_whole_row && follows_empty_line && is_numeric(columns[0]) {
                    columns.insert(0, b"\n");
                }
            }
        }
        columns
    }

    /// Whether a line above the rows is words, rather than a row gone wrong.
    fn is_title(&self, columns: &[&[u8]]) -> bool {
        let is_symbol = |word: &[u8]| Notation::ALL.iter().any(|n| n.read(word).is_some());
        let has_digit = |word: &&[u8]| word.iter().any(u8::is_ascii_digit);
        match columns {
            [first, rest @ ..] if is_symbol(first) => {
                rest.len() >= 2 && !rest[..2].iter().any(has_digit)
            }
            // Not `a=101` or `space101`, which are rows that lack a separator.
            [only] => {
                let mut splits = (1..only.len().min(6)).map(|at| only.split_at(at));
                !splits.any(|(symbol, value)| {
                    is_symbol(symbol)
                        && has_digit(&value)
                        && !value.iter().any(u8::is_ascii_alphabetic)
                })
            }
            [_, second, ..] => !is_numeric(second) || columns.len() > self.columns,
            [] => false,
        }
    }
}

/// Whether `word` begins as a code or a weight would.
fn is_numeric(word: &[u8]) -> bool {
    let mut unsigned = word.iter().skip_while(|byte| b"+-.,".contains(byte));
    unsigned.next().is_some_and(u8::is_ascii_digit)
}
