//! The lines of a table's file that say something.

use super::cell::{Cell, is_separator};
use super::cut::has_pairs;
use super::{Cause, FileError};

/// The largest table has fewer cells than this, even with a line to each.
const MAX_CELLS: usize = 1 << 16;

/// A line takes as much memory as this many cells, besides its own.
const CELLS_FOR_A_LINE: usize = 4;

/// A line, without the white space at its end.
#[derive(Clone, Copy, Debug)]
pub(super) struct Line<'a> {
    /// Counted from 1.
    pub number: usize,
    pub text: &'a [u8],
    /// A raw newline as a symbol leaves an empty line, then the rest of its row.
    pub follows_empty: bool,
}

/// The lines of `text`, less empty ones, rules and code fences.
pub(super) fn split(text: &[u8]) -> Vec<Line<'_>> {
    let line_end = if text.contains(&b'\n') { b'\n' } else { b'\r' };
    let mut pieces = text.split_inclusive(|&byte| byte == line_end).zip(1..).peekable();
    let (mut lines, mut end, mut follows_empty) = (Vec::new(), 0, false);
    while let Some((piece, number)) = pieces.next() {
        let start = end;
        let rest = pieces.next_if(|(next, _)| quotes_a_newline(piece, next));
        end += piece.len() + rest.map_or(0, |(next, _)| next.len());
        let text = text[start..end].trim_ascii_end();
        if !text.is_empty() && !is_decoration(text) {
            lines.push(Line { number, text, follows_empty });
        }
        follows_empty = text.is_empty();
    }
    lines
}

/// `lines` without the notes that are too far from both ends to be part of a
/// table. Cutting a mebibyte of them into cells would take hundreds.
pub(super) fn without_distant_notes(lines: Vec<Line<'_>>) -> Result<Vec<Line<'_>>, FileError> {
    if let Some(line) = lines.iter().find(|line| most_cells(line) > MAX_CELLS) {
        return Err(Cell::bare(line.number, line.text).fault(Cause::NotARow));
    }
    let (head, rest) = lines.split_at(count_within_reach(lines.iter()));
    let (middle, tail) = rest.split_at(rest.len() - count_within_reach(rest.iter().rev()));
    // One row among the notes is enough to have the file refused.
    let row = middle.iter().find(|&&line| has_pairs(line));
    Ok(head.iter().chain(row).chain(tail).copied().collect())
}

/// How many of the first `lines` one table could fill.
fn count_within_reach<'a>(lines: impl Iterator<Item = &'a Line<'a>>) -> usize {
    let mut cells = 0;
    let within_reach = lines.take_while(|line| {
        cells += most_cells(line);
        cells <= MAX_CELLS
    });
    within_reach.count()
}

/// The most cells that any cut makes of `line`. Spaces that only pad make none.
fn most_cells(line: &Line<'_>) -> usize {
    let may_end_a_cell = |two: &&[u8]| !two[0].is_ascii_alphanumeric() && *two != b"  ";
    CELLS_FOR_A_LINE + line.text.windows(2).filter(may_end_a_cell).count()
}

/// A CSV writer puts a newline between quotes, so its row takes two lines.
fn quotes_a_newline(line: &[u8], next: &[u8]) -> bool {
    match (line.trim_ascii_end(), next) {
        ([before @ .., open @ (b'"' | b'\'')], [close, after, ..]) => {
            open == close
                && before.last().is_none_or(is_separator)
                && (is_separator(after) || b":\r\n".contains(after))
        }
        _ => false,
    }
}

/// Whether `line` is a code fence, or a rule such as `|---|---:|`.
fn is_decoration(line: &[u8]) -> bool {
    let Ok(line) = str::from_utf8(line.trim_ascii()) else { return false };
    let is_box = |c: char| ('─'..='╿').contains(&c);
    let is_stroke = |c: char| "-=_+|: \t".contains(c) || is_box(c);
    let is_long = ["--", "==", "__", "─", "━", "═", "|-", "|:-", "| - | -"];
    let language = line.strip_prefix("```").or(line.strip_prefix("~~~"));
    language.is_some_and(|name| name.chars().all(|c| c.is_alphabetic() || "`~ ".contains(c)))
        || line.chars().all(is_stroke) && is_long.iter().any(|stroke| line.contains(stroke))
}
