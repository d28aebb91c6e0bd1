//! Lines as code.txt has them: a symbol, a separator, and the other columns.
//!
//! The first byte belongs to the symbol, whatever that byte is: `, 101` and
//! `,,101` both give a code to the comma, and `  101` gives one to the space.

use super::{Row, words};
use crate::files::cell::{Cell, is_blank, is_numeric, is_separator};
use crate::files::lines::Line;

pub fn rows<'a>(lines: &[Line<'a>]) -> Vec<Row<'a>> {
    // What the ordinary rows look like settles the odd ones.
    let (width, mark) = (lines.iter())
        .filter(|line| !is_separator(&line.text[0]))
        .map(|line| split(line.number, line.text))
        .rfind(|(cells, _)| cells.get(1).is_some_and(Cell::is_numeric))
        .map_or((2, None), |(cells, mark)| (cells.len(), mark));
    let is_empty_row = |line: &Line| {
        let mut cells = line.text.split(|&byte| mark == Some(byte) || is_blank(&byte));
        cells.all(|cell| cell.is_empty() || cell == b"\"\"")
    };
    let cells = |line @ Line { number, text, follows_empty }: Line<'a>| {
        if is_blank(&text[0]) {
            let (mut cells, own_mark) = split(number, text.trim_ascii_start());
            let is_indented_row = cells.len() >= width && own_mark == mark && cells[1].text != b"%";
            if is_indented_row || !text.get(1).is_some_and(is_separator) {
                if !is_indented_row && follows_empty && cells[0].is_numeric() {
                    cells = after_symbol(Cell::bare(number, b"\n"), text).0;
                }
                return cells;
            }
        }
        let (cells, _) = split(number, text);
        // A header has more words than columns if one is `Huffman code`.
        let is_wordy = width > 2 && cells.len() > width && !cells.iter().any(Cell::is_numeric);
        let headings = is_wordy.then(|| words::in_phrases(line));
        headings.filter(|headings| headings.len() == width).unwrap_or(cells)
    };
    lines
        .iter()
        .filter(|line| !is_empty_row(line))
        .map(|&line| Row::new(line, cells(line)))
        .collect()
}

/// The cells of a line, and the comma or semicolon between them, if any.
fn split(line: usize, text: &[u8]) -> (Vec<Cell<'_>>, Option<u8>) {
    let (first, rest) = Cell::quoted(line, text).unwrap_or_else(|| {
        let length = text[1..].iter().position(is_separator);
        let (first, rest) = text.split_at(length.map_or(text.len(), |length| length + 1));
        (Cell::bare(line, first), rest)
    });
    after_symbol(first, rest)
}

fn after_symbol<'a>(first: Cell<'a>, rest: &'a [u8]) -> (Vec<Cell<'a>>, Option<u8>) {
    let line = first.line;
    let (mark, mut rest) = match rest.trim_ascii() {
        // In `a ,5` the comma may well be a decimal one.
        value @ [b',', b'0'..=b'9', ..] if rest.first().is_some_and(is_blank) => (None, value),
        [mark @ (b',' | b';'), rest @ ..] => (Some(*mark), rest),
        rest => (None, rest),
    };
    let ends_cell = |byte: &u8| mark.map_or(is_blank(byte), |mark| *byte == mark);

    let mut cells = vec![first];
    while !rest.is_empty() {
        let text = rest.trim_ascii_start();
        let (quoted, after) = Cell::quoted(line, text).unwrap_or((Cell::bare(line, b""), text));
        let end = after.iter().position(ends_cell).unwrap_or(after.len());
        // The sign in `7 %` is part of the number.
        let is_percent = is_numeric(&after[..end]) && after[end..].trim_ascii() == b"%";
        let (bare, after) = after.split_at(if is_percent && cells.len() == 1 && mark.is_none() {
            after.len()
        } else {
            end
        });
        // Anything after a closing quote is kept, so that it is not overlooked.
        let both = [quoted, Cell::bare(line, bare.trim_ascii())];
        cells.extend(both.into_iter().filter(|cell| !cell.text.trim_ascii().is_empty()));
        rest = after.get(1..).unwrap_or_default();
    }
    (cells, mark)
}
