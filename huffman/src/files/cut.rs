//! The ways to cut a file's lines into cells. One way holds for a whole file.

mod grid;
mod pairs;
mod plain;
mod scanner;
mod words;

use super::cell::Cell;
use super::lines::Line;

pub(super) use pairs::{has_link, has_pairs};

/// What may stand between the columns of a grid.
const MARKS: [&str; 5] = ["\t", "|", "│", ";", ","];

/// What may stand between a symbol and its value.
const LINKS: [&str; 11] = [":", "=>", "->", "→", "=", ",", "- ", "− ", "–", "—", " "];

/// These links stand for each other, since a word processor changes only some of them.
const DASHES: [&str; 4] = ["- ", "− ", "–", "—"];

/// One way to cut.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cut {
    /// At each of these marks, so that a cell may be empty.
    Grid(&'static str),
    /// A symbol of any kind, then blanks, commas or semicolons.
    Plain,
    /// At two blanks or more, so that a cell may hold several words.
    Gaps,
    /// At any blanks.
    Words,
    /// At blanks, as in prose: not within `Huffman code`, and without the commas of `a, b`.
    Phrases,
    /// Into pairs with this link, wherever they stand among brackets and commas.
    Pairs(&'static str),
}

/// The cells of a line, or of one pair on it.
#[derive(Clone, Debug)]
pub(super) struct Row<'a> {
    pub line: Line<'a>,
    pub cells: Vec<Cell<'a>>,
    /// The line does not fit the cut, and the cells are merely its words.
    pub is_stray: bool,
}

impl Cut {
    /// The cuts that are worth trying on `text`, the most telling first.
    pub fn all(text: &[u8]) -> Vec<Self> {
        let occurs = |sign: &&str| find(text, sign).is_some() || *sign == " ";
        let grids = MARKS.into_iter().filter(occurs).map(Self::Grid);
        let pairs = LINKS.into_iter().filter(occurs).map(Self::Pairs);
        grids.chain([Self::Plain, Self::Gaps, Self::Words, Self::Phrases]).chain(pairs).collect()
    }

    /// The rows of `lines`, each with at least one cell.
    pub fn rows<'a>(self, lines: &[Line<'a>]) -> Vec<Row<'a>> {
        let each = |split: fn(Line<'a>) -> Vec<Cell<'a>>| {
            lines.iter().map(|&line| Row::new(line, split(line))).collect()
        };
        let mut rows: Vec<Row> = match self {
            Self::Grid(mark) => grid::rows(lines, mark),
            Self::Plain => plain::rows(lines),
            Self::Gaps => each(words::at_gaps),
            Self::Words => each(words::at_blanks),
            Self::Phrases => each(words::in_phrases),
            Self::Pairs(link) => pairs::rows(lines, link),
        };
        rows.retain(|row| !row.cells.is_empty());
        rows
    }
}

impl<'a> Row<'a> {
    pub fn new(line: Line<'a>, cells: Vec<Cell<'a>>) -> Self {
        Self { line, cells, is_stray: false }
    }

    pub fn stray(line: Line<'a>) -> Self {
        Self { line, cells: words::at_blanks(line), is_stray: true }
    }

    /// A row that was never a line. Messages show it by its first cell.
    pub fn gathered(cells: Vec<Cell<'a>>) -> Self {
        let first = cells.iter().find(|cell| !cell.is_empty()).unwrap_or(&cells[0]);
        Self::new(Line { number: first.line, text: first.text, follows_empty: false }, cells)
    }

    /// The cell in `column`, which is empty if the row ends before it.
    pub fn cell(&self, column: usize) -> Cell<'a> {
        self.cells.get(column).copied().unwrap_or(Cell::bare(self.line.number, b""))
    }
}

/// Where `sign` first stands in `text`.
fn find(text: &[u8], sign: &str) -> Option<usize> {
    text.windows(sign.len()).position(|window| window == sign.as_bytes())
}
