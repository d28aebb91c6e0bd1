//! A spreadsheet saved as text, and a part of it saved in the same way.

use std::collections::BTreeSet;
use std::ops::Range;

use anyhow::{Result, ensure};
use csv_core::{ReadFieldResult, ReaderBuilder};

use crate::text::Text;

const SEPARATORS: [char; 3] = [',', ';', '\t'];

const LINE_ENDS: [char; 2] = ['\r', '\n'];

/// The header is among this many first rows.
const HEADER_REACH: usize = 20;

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
#[non_exhaustive]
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

    /// The columns that hold any of `texts`, in the order of those.
    pub(crate) fn find_all(&self, texts: &[&str]) -> Vec<usize> {
        texts.iter().filter_map(|text| self.find(text)).collect()
    }
}

/// The rows from the header down.
#[non_exhaustive]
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
        for separator in SEPARATORS {
            let mut rows = split(&saved.text, separator);
            for index in 0..rows.len().min(HEADER_REACH) {
                let Some(answer) = recognise(&rows[index], &rows[index + 1..]) else { continue };
                ensure_quotes_are_closed(&rows, &saved.text)?;
                let below = rows.split_off(index + 1);
                let header = rows.remove(index);
                return Ok(Some((Self { header, rows: below, separator, saved }, answer)));
            }
        }
        Ok(None)
    }

    /// Like [`read`](Self::read), where a row alone shows that it `is_header`.
    pub fn with_header(bytes: &[u8], is_header: impl Fn(&Row) -> bool) -> Result<Option<Self>> {
        let found = Self::read(bytes, |row, _| if is_header(row) { Some(()) } else { None })?;
        Ok(found.map(|(sheet, ())| sheet))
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
        let as_written = |row: &Row| -> Vec<&str> {
            columns.iter().map(|&column| self.as_written(row, column)).collect()
        };
        let mut lines = vec![as_written(&self.header).join(&separator)];
        for (index, number) in numbers {
            let row = &self.rows[*index];
            let was_quoted = self.as_written(row, column).starts_with('"');
            let quote = if was_quoted || number.contains(self.separator) { "\"" } else { "" };
            let number = format!("{quote}{number}{quote}");
            let mut cells = as_written(row);
            if let Some(place) = columns.iter().position(|&other| other == column) {
                cells[place] = &number;
            }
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

/// A quote that is never closed would swallow the rows below it.
fn ensure_quotes_are_closed(rows: &[Row], text: &str) -> Result<()> {
    for row in rows {
        for cell in &row.cells {
            let written = text[cell.span.clone()].trim_end();
            let is_closed =
                written.ends_with('"') && written.matches('"').count().is_multiple_of(2);
            ensure!(
                !written.starts_with('"') || is_closed,
                "line {}: a cell opens a quote but does not end with one; mend it",
                row.line
            );
        }
    }
    Ok(())
}

/// The rows of `text` that are not empty.
fn split(text: &str, separator: char) -> Vec<Row> {
    let mut reader = CellReader::new(text, separator);
    let mut rows = Vec::new();
    let mut line = 1;
    let mut counted_up_to = 0;
    while let Some(cells) = reader.next_row() {
        let start = cells[0].span.start;
        line += text[counted_up_to..start].replace("\r\n", "\n").matches(LINE_ENDS).count();
        counted_up_to = start;
        if cells.iter().any(|cell| !cell.text.is_empty()) {
            rows.push(Row { line, cells });
        }
    }
    rows
}

/// Reads CSV a cell at a time. The `csv` crate would not say where each is written.
struct CellReader<'t> {
    text: &'t str,
    reader: csv_core::Reader,
    /// How much of the text has been read.
    position: usize,
    /// Room for the contents of a cell.
    contents: Vec<u8>,
}

impl<'t> CellReader<'t> {
    fn new(text: &'t str, separator: char) -> Self {
        let reader = ReaderBuilder::new().delimiter(separator as u8).build();
        Self { text, reader, position: 0, contents: vec![0; text.len() + 1] }
    }

    fn next_row(&mut self) -> Option<Vec<Cell>> {
        let mut cells = Vec::new();
        loop {
            let mut start = self.position;
            let (text, is_last) = self.next_cell()?;
            let mut written = &self.text[start..self.position];
            if cells.is_empty() {
                // The reader has skipped any empty lines before it.
                written = written.trim_start_matches(LINE_ENDS);
                start = self.position - written.len();
            }
            // It has also taken the line end or the separator after it.
            let length =
                if is_last { written.trim_end_matches(LINE_ENDS).len() } else { written.len() - 1 };
            cells.push(Cell { text, span: start..start + length });
            if is_last {
                return Some(cells);
            }
        }
    }

    /// The contents of the next cell, and whether it ends its row.
    fn next_cell(&mut self) -> Option<(String, bool)> {
        let mut length = 0;
        loop {
            let rest = &self.text.as_bytes()[self.position..];
            let (result, read, written) =
                self.reader.read_field(rest, &mut self.contents[length..]);
            self.position += read;
            length += written;
            match result {
                // Called again with no input, it ends the last cell.
                ReadFieldResult::InputEmpty => {}
                ReadFieldResult::Field { record_end } => {
                    let contents = String::from_utf8_lossy(&self.contents[..length]);
                    return Some((contents.trim().into(), record_end));
                }
                ReadFieldResult::End | ReadFieldResult::OutputFull => return None,
            }
        }
    }
}

/// A number with a decimal point or comma. `1,000` could be either, so it is none.
pub fn number(text: &str) -> Option<f64> {
    let text = text.replace(['\u{2212}', '\u{2013}'], "-").replace(char::is_whitespace, "");
    let (whole, fraction) = text.rsplit_once(['.', ',']).unwrap_or((&text, ""));
    let has_decimal_comma = text[whole.len()..].starts_with(',');
    if has_decimal_comma && fraction.len() == 3 && !whole.contains('.') {
        return None;
    }
    let thousands = if has_decimal_comma { '.' } else { ',' };
    if whole.split(thousands).skip(1).any(|group| group.len() != 3) {
        return None;
    }
    // Rust would also read `inf` and `NaN`.
    let plain = format!("{}.{fraction}", whole.replace(thousands, ""));
    if !plain.chars().all(|c| c.is_ascii_digit() || "+-.eE".contains(c)) {
        return None;
    }
    plain.parse().ok().filter(|number: &f64| number.is_finite())
}

/// `points`, rounded to two places.
pub(crate) fn to_hundredths(points: f64) -> f64 {
    (points * 100.0).round() / 100.0
}

#[cfg(test)]
mod tests {
    use super::*;
    use fastrand::Rng;

    #[test]
    fn a_sheet_reads_what_the_csv_crate_writes_and_writes_a_row_back() {
        for mut rng in (0..200).map(Rng::with_seed) {
            let mut cell = || {
                let middle =
                    (0..rng.u8(..4)).filter_map(|_| rng.choice([',', ';', '"', '\r', '\n', 'é']));
                format!("<{}>", middle.collect::<String>())
            };
            let mut new_row = || [cell(), cell(), cell()];
            let mut rows = [new_row(), new_row(), new_row(), new_row()];
            let saved = |rows: &[[String; 3]]| {
                let mut csv = csv::Writer::from_writer(Vec::new());
                for row in rows {
                    csv.write_record(row).unwrap();
                }
                csv.into_inner().unwrap()
            };
            let sheet = Sheet::with_header(&saved(&rows), |_| true).unwrap().unwrap();
            let row = rng.usize(..3);
            let column = rng.usize(..3);
            assert_eq!(sheet.rows[row].text(column), rows[row + 1][column]);
            rows[row + 1][column] = "1,5".into();
            let extract = sheet.extract(&[0, 1, 2].into(), column, &[(row, "1,5".into())]);
            assert_eq!(extract, saved(&[rows[0].clone(), rows[row + 1].clone()]));
        }
    }

    #[test]
    fn numbers_are_read_as_people_write_them_or_not_at_all() {
        let texts = ["+2", "\u{2212}2,5", "1,000.50", "1.000,5", ".5"];
        assert_eq!(texts.map(number), [2.0, -2.5, 1000.5, 1000.5, 0.5].map(Some));
        assert_eq!(["", "-", "1,000", "inf", "1e999", "1.2.3", "5 points"].map(number), [None; 7]);
    }
}
