//! A spreadsheet saved as text, and a part of it saved in the same way.

use std::collections::BTreeSet;
use std::ops::Range;

use anyhow::{Result, ensure};
use csv_core::{ReadFieldResult, ReaderBuilder};

use crate::intake::text::Text;

/// One cell.
#[derive(Clone, Debug)]
pub struct Cell {
    /// Without its quotes, or any space around it.
    pub text: String,
    /// Where it is written, with those.
    span: Range<usize>,
}

/// A row that has some text.
#[derive(Clone, Debug, Default)]
pub struct Row {
    /// The line that it begins on.
    pub line: usize,
    /// From left to right.
    pub cells: Vec<Cell>,
}

impl Row {
    /// The text in `column`, which is empty beyond the row's end.
    pub fn text(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| &cell.text)
    }

    /// The first column that holds `text`, in any case.
    pub fn find(&self, text: &str) -> Option<usize> {
        self.cells.iter().position(|cell| cell.text.eq_ignore_ascii_case(text))
    }
}

/// The rows from the header down.
pub struct Sheet {
    /// The titles of the columns.
    pub header: Row,
    /// What is below.
    pub rows: Vec<Row>,
    /// A comma, a semicolon or a tab.
    pub separator: char,
    /// The file.
    pub saved: Text,
}

impl Sheet {
    /// Finds the separator and the header by what `recognise` accepts, given a row
    /// and those below it, and returns its answer too. A title may stand above.
    pub fn read<T>(
        bytes: &[u8],
        recognise: impl Fn(&Row, &[Row]) -> Option<T>,
    ) -> Result<Option<(Self, T)>> {
        let is_workbook = bytes.starts_with(b"PK\x03") || bytes.starts_with(b"\xd0\xcf\x11\xe0");
        ensure!(!is_workbook, "it is a workbook; save it as CSV");
        let saved = Text::decode(bytes);
        ensure!(saved.encode(&saved.text) == bytes, "its UTF-16 is damaged; save it again");
        for separator in [',', ';', '\t'] {
            let mut rows = split(&saved.text, separator);
            let mut tops = (0..rows.len()).take(20);
            let found = tops.find_map(|at| Some((at, recognise(&rows[at], &rows[at + 1..])?)));
            let Some((at, answer)) = found else { continue };
            for (row, cell) in rows.iter().flat_map(|row| row.cells.iter().map(move |c| (row, c))) {
                let written = saved.text[cell.span.clone()].trim_end();
                let is_closed =
                    written.ends_with('"') && written.matches('"').count().is_multiple_of(2);
                ensure!(
                    !written.starts_with('"') || is_closed,
                    "line {}: a cell opens a quote but does not end with one; mend it",
                    row.line
                );
            }
            let header = rows.drain(..=at).next_back().unwrap_or_default();
            return Ok(Some((Self { header, rows, separator, saved }, answer)));
        }
        Ok(None)
    }

    /// A file with only the header and some rows, in only these `columns`. Each row,
    /// given by its index, gets a number in `column`. All else is written as it was.
    pub fn extract(
        &self,
        columns: &BTreeSet<usize>,
        column: usize,
        numbers: &[(usize, String)],
    ) -> Vec<u8> {
        let separator = self.separator.to_string();
        let titles: Vec<&str> =
            columns.iter().map(|&at| self.as_written(&self.header, at)).collect();
        let mut lines = vec![titles.join(&separator)];
        for (index, number) in numbers {
            let row = &self.rows[*index];
            let is_quoted = self.as_written(row, column).starts_with('"');
            let quote = if is_quoted || number.contains(self.separator) { "\"" } else { "" };
            let number = format!("{quote}{number}{quote}");
            let cell = |&at: &usize| if at == column { &number } else { self.as_written(row, at) };
            let cells: Vec<&str> = columns.iter().map(cell).collect();
            lines.push(cells.join(&separator));
        }
        let line_end = self.line_end();
        self.saved.encode(&(lines.join(line_end) + line_end))
    }

    /// A cell with its quotes. Some programs leave out the empty cells at the end of a row.
    fn as_written(&self, row: &Row, column: usize) -> &str {
        row.cells.get(column).map_or("", |cell| &self.saved.text[cell.span.clone()])
    }

    /// What ends the header.
    fn line_end(&self) -> &'static str {
        let end = self.header.cells.last().map_or(0, |cell| cell.span.end);
        let after = &self.saved.text[end..];
        ["\r\n", "\r"].into_iter().find(|ending| after.starts_with(ending)).unwrap_or("\n")
    }
}

fn split(text: &str, separator: char) -> Vec<Row> {
    let mut reader = ReaderBuilder::new().delimiter(separator as u8).build();
    let (mut rows, mut row, mut contents) = (Vec::new(), Row::default(), vec![0; text.len() + 1]);
    let (mut start, mut end, mut length, mut line, mut counted) = (0, 0, 0, 1, 0);
    loop {
        let (result, read, written) =
            reader.read_field(&text.as_bytes()[end..], &mut contents[length..]);
        (end, length) = (end + read, length + written);
        let is_last = match result {
            ReadFieldResult::InputEmpty => continue,
            ReadFieldResult::Field { record_end } => record_end,
            ReadFieldResult::End | ReadFieldResult::OutputFull => return rows,
        };
        if row.cells.is_empty() {
            start = end - text[start..end].trim_start_matches(['\r', '\n']).len();
            line += text[counted..start].replace("\r\n", "\n").matches(['\r', '\n']).count();
            (row.line, counted) = (line, start);
        }
        let written = &text[start..end];
        let width =
            if is_last { written.trim_end_matches(['\r', '\n']).len() } else { written.len() - 1 };
        let cell = String::from_utf8_lossy(&contents[..length]).trim().into();
        row.cells.push(Cell { text: cell, span: start..start + width });
        (start, length) = (end, 0);
        if is_last {
            let row = std::mem::take(&mut row);
            rows.extend(row.cells.iter().any(|cell| !cell.text.is_empty()).then_some(row));
        }
    }
}

/// A number with a decimal point or comma. `1,000` could be either, so it is none.
pub fn number(text: &str) -> Option<f64> {
    let text = text.replace(['\u{2212}', '\u{2013}'], "-").replace(char::is_whitespace, "");
    let (whole, fraction) = text.rsplit_once(['.', ',']).unwrap_or((&text, ""));
    let thousands = if text[whole.len()..].starts_with(',') { '.' } else { ',' };
    let is_grouped = whole.split(thousands).skip(1).all(|group| group.len() == 3);
    let is_doubtful = thousands == '.' && fraction.len() == 3 && !whole.contains('.');
    let plain = format!("{}.{fraction}", whole.replace(thousands, ""));
    let is_plain = plain.chars().all(|c| c.is_ascii_digit() || "+-.eE".contains(c));
    plain.parse().ok().filter(|n: &f64| is_plain && is_grouped && !is_doubtful && n.is_finite())
}
