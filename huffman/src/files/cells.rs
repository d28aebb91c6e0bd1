//! Step 2: splitting lines into rows of cells. One way to split holds for a whole file.

mod cell;
mod columns;
mod pairs;

pub(super) use cell::{Cell, Row, is_byte, is_numeric};
pub(super) use pairs::{has_link, has_pairs};

use super::error::{Cause, FileError};
use super::text::{Line, find};

/// What may stand between two columns.
const MARKS: &[&str] = &["\t", "|", "│", ";", ","];

/// The largest table has fewer cells than this, even with a line to each.
const MAX_CELLS: usize = 1 << 16;

/// A line takes as much memory as this many cells, besides its own.
const CELLS_FOR_A_LINE: usize = 4;

/// One way to split.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Split {
    /// At each of these marks, as in a spreadsheet, so that a cell may be empty.
    AtMarks(&'static str),
    /// As in code.txt: a symbol of any kind, then blanks, commas or semicolons.
    Plain,
    /// At two blanks or more, so that a cell may hold several words.
    AtGaps,
    /// At any blanks.
    AtBlanks,
    /// At blanks, as in prose: not within `Huffman code`, and without the commas of `a, b`.
    Phrases,
    /// Into pairs with this link, such as `a: 5`, wherever they stand among brackets and commas.
    Pairs(&'static str),
}

impl Split {
    /// The rows of `lines`, each with at least one cell.
    pub fn rows<'a>(self, lines: &[Line<'a>]) -> Vec<Row<'a>> {
        let each_line = |split: fn(Line<'a>) -> Vec<Cell<'a>>| {
            lines.iter().map(|&line| Row::new(line, split(line))).collect()
        };
        let mut rows: Vec<Row> = match self {
            Self::AtMarks(mark) => columns::at_marks(lines, mark),
            Self::Plain => columns::plain(lines),
            Self::AtGaps => each_line(columns::at_gaps),
            Self::AtBlanks => each_line(columns::at_blanks),
            Self::Phrases => each_line(columns::in_phrases),
            Self::Pairs(link) => pairs::rows(lines, link),
        };
        rows.retain(|row| !row.cells.is_empty());
        rows
    }
}

/// The ways to split that are worth trying on `text`, the most telling first.
pub(super) fn splits_for(text: &[u8]) -> Vec<Split> {
    // The link " " stands for any blanks.
    let occurs = |sign: &&str| *sign == " " || find(text, sign).is_some();
    let mut splits: Vec<Split> = MARKS.iter().copied().filter(occurs).map(Split::AtMarks).collect();
    splits.extend([Split::Plain, Split::AtGaps, Split::AtBlanks, Split::Phrases]);
    splits.extend(pairs::LINKS.iter().copied().filter(occurs).map(Split::Pairs));
    splits
}

/// Whether `lines` hold nothing, as the rows of an empty spreadsheet do.
pub(super) fn are_all_empty(lines: &[Line<'_>]) -> bool {
    Split::Plain.rows(lines).is_empty()
}

/// `lines` without those that are too far from both ends to be part of a table. They can
/// only be notes or junk, and splitting a mebibyte of them would take hundreds of mebibytes.
pub(super) fn without_distant_notes(lines: Vec<Line<'_>>) -> Result<Vec<Line<'_>>, FileError> {
    if let Some(line) = lines.iter().find(|line| most_cells(line) > MAX_CELLS) {
        return Err(Cell::bare(line.number, line.text).fault(Cause::NotARow));
    }
    let (head, rest) = lines.split_at(count_within_reach(lines.iter()));
    let (middle, tail) = rest.split_at(rest.len() - count_within_reach(rest.iter().rev()));

    let mut kept = head.to_vec();
    // One row among the notes is enough to have the file refused.
    if let Some(&row) = middle.iter().find(|&&line| has_pairs(line)) {
        kept.push(row);
    }
    kept.extend(tail);
    Ok(kept)
}

/// How many of the first `lines` one table could fill.
fn count_within_reach<'a>(lines: impl Iterator<Item = &'a Line<'a>>) -> usize {
    let mut cells = 0;
    let mut count = 0;
    for line in lines {
        cells += most_cells(line);
        if cells > MAX_CELLS {
            break;
        }
        count += 1;
    }
    count
}

/// The most cells that any split makes of `line`. Spaces that only pad make none.
fn most_cells(line: &Line<'_>) -> usize {
    let may_end_a_cell = |two: &&[u8]| !two[0].is_ascii_alphanumeric() && *two != b"  ";
    CELLS_FOR_A_LINE + line.text.windows(2).filter(may_end_a_cell).count()
}
