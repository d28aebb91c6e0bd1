//! Leaving out the middle of a long file, which can only be notes or junk. Cutting
//! a mebibyte of lines into cells would take hundreds of mebibytes.

use super::cell::Cell;
use super::cut::has_pairs;
use super::lines::Line;
use super::{Cause, FileError};

/// The largest table has fewer cells than this, even with a line to each.
const MAX_CELLS: usize = 1 << 16;

/// A line takes as much memory as this many cells, besides its own.
const CELLS_FOR_A_LINE: usize = 4;

/// `lines` without the notes that are too far from both ends to be part of a table.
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
