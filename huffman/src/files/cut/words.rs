//! Cells between blanks, as a PDF or a terminal has them.

use crate::files::cell::{Cell, is_blank};
use crate::files::heading;
use crate::files::lines::Line;

pub fn at_blanks(line: Line<'_>) -> Vec<Cell<'_>> {
    split(line, |_, _, _| false)
}

pub fn at_gaps(line: Line<'_>) -> Vec<Cell<'_>> {
    split(line, |_, gap, _| gap == b" ")
}

pub fn in_phrases(line: Line<'_>) -> Vec<Cell<'_>> {
    let mut cells = split(line, |left, gap, right| gap == b" " && heading::is_phrase(left, right));
    let is_list = cells.len() > 2;
    for cell in cells.iter_mut().filter(|cell| is_list && cell.text.len() > 1) {
        cell.text = cell.text.strip_suffix(b",").unwrap_or(cell.text);
    }
    cells
}

/// The words of `line`. Two stay in one cell if `joins` them and their gap.
fn split(line: Line<'_>, joins: fn(&[u8], &[u8], &[u8]) -> bool) -> Vec<Cell<'_>> {
    let word = |text: &'_ [u8]| text.iter().position(is_blank).unwrap_or(text.len());
    let mut cells = Vec::new();
    let mut rest = line.text.trim_ascii_start();
    while !rest.is_empty() {
        let quoted = Cell::quoted(line.number, rest);
        let quoted = quoted.filter(|(_, after)| after.first().is_none_or(is_blank));
        let (cell, after) = quoted.unwrap_or_else(|| {
            let (mut start, mut end) = (0, word(rest));
            loop {
                let next = rest.len() - rest[end..].trim_ascii_start().len();
                let next_end = next + word(&rest[next..]);
                if !joins(&rest[start..end], &rest[end..next], &rest[next..next_end]) {
                    break (Cell::bare(line.number, &rest[..end]), &rest[end..]);
                }
                (start, end) = (next, next_end);
            }
        });
        cells.push(cell);
        rest = after.trim_ascii_start();
    }
    cells
}
