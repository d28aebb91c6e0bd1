//! Splitting a line into columns: at marks, as in code.txt, or at blanks.

use super::cell::{Cell, Row, is_numeric};
use crate::files::headings;
use crate::files::text::{Line, find, is_blank, is_separator};

impl<'a> Row<'a> {
    /// The row of a `line` that does not fit the split.
    pub fn stray(line: Line<'a>) -> Self {
        Self { line, cells: at_blanks(line), is_stray: true }
    }
}

// At marks, as spreadsheets and Markdown have them.

/// Empty cells keep their places, except at the end of a row.
pub fn at_marks<'a>(lines: &[Line<'a>], mark: &'static str) -> Vec<Row<'a>> {
    let mut rows: Vec<Row> =
        lines.iter().map(|&line| Row::new(line, split_at_marks(line, mark))).collect();
    let usual_width = median_width(&rows);
    for row in &mut rows {
        let is_blank_row = row.cells.iter().all(|cell| cell.text.trim_ascii().is_empty());
        if row.cells.len() == usual_width + 1 {
            restore_mark_as_symbol(row, mark);
        }
        if row.cells.len() == 1 {
            *row = Row::stray(row.line);
        }
        if is_blank_row {
            row.cells.clear();
        }
        while row.cells.last().is_some_and(Cell::is_empty) {
            row.cells.pop();
        }
    }

    if all_have_as_many_filled_cells(&rows) {
        // No row lacks a cell, so the empty ones are only there for the look.
        for row in &mut rows {
            row.cells.retain(|cell| !cell.is_empty());
        }
    }
    rows
}

/// The usual number of cells, among the `rows` that have a mark.
fn median_width(rows: &[Row<'_>]) -> usize {
    let mut widths: Vec<usize> = rows.iter().map(|row| row.cells.len()).collect();
    widths.retain(|&width| width > 1);
    widths.sort_unstable();
    if widths.is_empty() { 0 } else { widths[(widths.len() - 1) / 2] }
}

/// The mark as a symbol has made two empty cells where there should be one.
fn restore_mark_as_symbol(row: &mut Row<'_>, mark: &'static str) {
    let Some(first) = row.cells.windows(2).position(|two| two.iter().all(Cell::is_empty)) else {
        return;
    };
    // Further on in a row, several tabs only line up the columns.
    if mark != "\t" || first == 0 {
        row.cells[first] = Cell::bare(row.line.number, mark.as_bytes());
        row.cells.remove(first + 1);
    }
}

/// Whether each of `rows` that has any filled cells has as many as the last.
fn all_have_as_many_filled_cells(rows: &[Row<'_>]) -> bool {
    let filled = |row: &Row| row.cells.iter().filter(|cell| !cell.is_empty()).count();
    let counts: Vec<usize> = rows.iter().filter(|row| !row.is_stray).map(filled).collect();
    counts.iter().all(|count| *count == 0 || Some(count) == counts.last())
}

fn split_at_marks<'a>(line: Line<'a>, mark: &str) -> Vec<Cell<'a>> {
    let mut rest = line.text;
    if is_bar(mark)
        && let Some(after_first) = line.text.trim_ascii().strip_prefix(mark.as_bytes())
        && let Some(inside) = after_first.strip_suffix(mark.as_bytes())
    {
        rest = inside;
    }
    let mut cells = Vec::new();
    loop {
        let (cell, after) = cell_before_mark(line.number, rest, mark);
        cells.push(cell);
        match after.strip_prefix(mark.as_bytes()) {
            Some(next) => rest = next,
            None => return cells,
        }
    }
}

/// The first cell of `text`, and the rest from its `mark` on.
fn cell_before_mark<'a>(line: usize, text: &'a [u8], mark: &str) -> (Cell<'a>, &'a [u8]) {
    let start = without_leading_spaces(text);
    let enclosed = match start.strip_prefix(br"\|") {
        // This is how Markdown writes a bar within a cell.
        Some(after) if is_bar(mark) => Some((Cell::bare(line, b"|"), after)),
        _ => Cell::quoted(line, start),
    };
    if let Some((cell, after)) = enclosed {
        let after = without_leading_spaces(after);
        if after.is_empty() || after.starts_with(mark.as_bytes()) {
            return (cell, after);
        }
    }
    let (contents, after) = text.split_at(find(text, mark).unwrap_or(text.len()));
    // A lone blank is a symbol, except between bars, where cells are padded.
    let is_symbol = contents.len() == 1 && !is_bar(mark);
    (Cell::bare(line, if is_symbol { contents } else { contents.trim_ascii() }), after)
}

fn is_bar(mark: &str) -> bool {
    matches!(mark, "|" | "│")
}

fn without_leading_spaces(text: &[u8]) -> &[u8] {
    &text[text.iter().take_while(|&&byte| byte == b' ').count()..]
}

// As in code.txt. The first byte belongs to the symbol, whatever that byte is: `, 101`
// and `,,101` both give a code to the comma, and `  101` gives one to the space.

/// How a line of code.txt is laid out.
#[derive(Clone, Copy)]
struct Shape {
    width: usize,
    /// The comma or semicolon between its cells, unless only blanks are.
    mark: Option<u8>,
}

pub fn plain<'a>(lines: &[Line<'a>]) -> Vec<Row<'a>> {
    let usual = usual_shape(lines);
    let mut rows = Vec::new();
    for &line in lines {
        let mut pieces = line.text.split(|&byte| usual.mark == Some(byte) || is_blank(&byte));
        if pieces.any(|piece| !piece.is_empty() && piece != b"\"\"") {
            rows.push(Row::new(line, plain_cells(line, usual)));
        }
    }
    rows
}

/// The shape of the last ordinary row. It settles how the odd ones are split.
fn usual_shape(lines: &[Line<'_>]) -> Shape {
    for line in lines.iter().rev().filter(|line| !is_separator(&line.text[0])) {
        let (cells, mark) = split_plain(line.number, line.text);
        if cells.get(1).is_some_and(Cell::is_numeric) {
            return Shape { width: cells.len(), mark };
        }
    }
    Shape { width: 2, mark: None }
}

fn plain_cells(line: Line<'_>, usual: Shape) -> Vec<Cell<'_>> {
    let Line { number, text, follows_empty } = line;
    if is_blank(&text[0]) {
        let (cells, mark) = split_plain(number, text.trim_ascii_start());
        let is_only_indented =
            cells.len() >= usual.width && mark == usual.mark && cells[1].text != b"%";
        if is_only_indented {
            return cells;
        }
        let blank_is_the_symbol = text.get(1).is_some_and(is_separator);
        if !blank_is_the_symbol {
            let newline_is_the_symbol = follows_empty && cells[0].is_numeric();
            if newline_is_the_symbol {
                return split_after_symbol(Cell::bare(number, b"\n"), text).0;
            }
            return cells;
        }
    }

    let (cells, _) = split_plain(number, text);
    // A header has more words than columns if one is `Huffman code`.
    if usual.width > 2 && cells.len() > usual.width && !cells.iter().any(Cell::is_numeric) {
        let phrases = in_phrases(line);
        if phrases.len() == usual.width {
            return phrases;
        }
    }
    cells
}

/// The cells of a line, and the comma or semicolon between them, if any.
fn split_plain(line: usize, text: &[u8]) -> (Vec<Cell<'_>>, Option<u8>) {
    if let Some((symbol, rest)) = Cell::quoted(line, text) {
        return split_after_symbol(symbol, rest);
    }
    let end = (1..text.len()).find(|&index| is_separator(&text[index])).unwrap_or(text.len());
    split_after_symbol(Cell::bare(line, &text[..end]), &text[end..])
}

/// Like [`split_plain`], where `text` is what follows the `symbol`.
fn split_after_symbol<'a>(symbol: Cell<'a>, text: &'a [u8]) -> (Vec<Cell<'a>>, Option<u8>) {
    let (mark, mut rest) = match text.trim_ascii() {
        // In `a ,5` the comma may well be a decimal one.
        value @ [b',', b'0'..=b'9', ..] if text.first().is_some_and(is_blank) => (None, value),
        [mark @ (b',' | b';'), rest @ ..] => (Some(*mark), rest),
        rest => (None, rest),
    };
    let ends_cell = |byte: &u8| mark.map_or(is_blank(byte), |mark| *byte == mark);

    let mut cells = vec![symbol];
    while !rest.is_empty() {
        let is_first_value = cells.len() == 1;
        rest = rest.trim_ascii_start();
        if let Some((quoted, after)) = Cell::quoted(symbol.line, rest) {
            if !quoted.text.trim_ascii().is_empty() {
                cells.push(quoted);
            }
            // Anything that follows the quote becomes a cell, so that it is not overlooked.
            rest = after;
        }
        let mut end = rest.iter().position(ends_cell).unwrap_or(rest.len());
        // The sign in `7 %` is part of the number.
        let is_percentage = is_numeric(&rest[..end]) && rest[end..].trim_ascii() == b"%";
        if is_percentage && is_first_value && mark.is_none() {
            end = rest.len();
        }
        let bare = rest[..end].trim_ascii();
        if !bare.is_empty() {
            cells.push(Cell::bare(symbol.line, bare));
        }
        rest = rest.get(end + 1..).unwrap_or_default();
    }
    (cells, mark)
}

// At blanks, as a PDF or a terminal has them.

/// Whether two words, with one space between them, stay in one cell.
type Joins = fn(left: &[u8], right: &[u8]) -> bool;

pub fn at_blanks(line: Line<'_>) -> Vec<Cell<'_>> {
    split_at_blanks(line, |_, _| false)
}

pub fn at_gaps(line: Line<'_>) -> Vec<Cell<'_>> {
    split_at_blanks(line, |_, _| true)
}

pub fn in_phrases(line: Line<'_>) -> Vec<Cell<'_>> {
    let mut cells = split_at_blanks(line, headings::is_phrase);
    let is_list = cells.len() > 2;
    if is_list {
        for cell in cells.iter_mut().filter(|cell| cell.text.len() > 1) {
            cell.text = cell.text.strip_suffix(b",").unwrap_or(cell.text);
        }
    }
    cells
}

fn split_at_blanks(line: Line<'_>, joins: Joins) -> Vec<Cell<'_>> {
    let mut cells = Vec::new();
    let mut rest = line.text.trim_ascii_start();
    while !rest.is_empty() {
        let (cell, after) = match Cell::quoted(line.number, rest) {
            Some((cell, after)) if after.first().is_none_or(is_blank) => (cell, after),
            _ => {
                let (words, after) = rest.split_at(length_of_joined_words(rest, joins));
                (Cell::bare(line.number, words), after)
            }
        };
        cells.push(cell);
        rest = after.trim_ascii_start();
    }
    cells
}

/// The length of the first word of `text`, with those that are joined to it.
fn length_of_joined_words(text: &[u8], joins: Joins) -> usize {
    let mut word = first_word(text);
    let mut length = word.len();
    while let Some(after_space) = text[length..].strip_prefix(b" ") {
        let next = first_word(after_space);
        let is_wider_gap = after_space.first().is_some_and(u8::is_ascii_whitespace);
        if is_wider_gap || !joins(word, next) {
            break;
        }
        word = next;
        length += 1 + next.len();
    }
    length
}

fn first_word(text: &[u8]) -> &[u8] {
    &text[..text.iter().position(is_blank).unwrap_or(text.len())]
}
