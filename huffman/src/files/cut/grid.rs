//! Cells between marks, as spreadsheets and Markdown have them.

use super::{Row, find};
use crate::files::cell::Cell;
use crate::files::lines::Line;

/// Empty cells keep their places, except at the end of a row.
pub fn rows<'a>(lines: &[Line<'a>], mark: &'static str) -> Vec<Row<'a>> {
    let mut rows: Vec<Row> = lines.iter().map(|&line| Row::new(line, split(line, mark))).collect();
    let mut widths: Vec<usize> =
        rows.iter().map(|row| row.cells.len()).filter(|&n| n > 1).collect();
    widths.sort_unstable();
    let usual = widths.get(widths.len().saturating_sub(1) / 2).copied().unwrap_or(0);

    for Row { line, cells, is_stray } in &mut rows {
        // The mark as a symbol makes two empty cells where there should be one.
        let gap = cells.windows(2).position(|two| two.iter().all(Cell::is_empty));
        let is_filled = !cells.iter().all(|cell| cell.text.trim_ascii().is_empty());
        if let Some(at) =
            gap.filter(|&at| cells.len() == usual + 1 && is_filled && (mark != "\t" || at == 0))
        {
            cells.splice(at..at + 2, [Cell::bare(line.number, mark.as_bytes())]);
        }
        if cells.len() == 1 {
            (*cells, *is_stray) = (Row::stray(*line).cells, true);
        }
        while cells.pop_if(|cell| cell.is_empty() || !is_filled).is_some() {}
    }

    // If no row lacks a cell, the empty ones are only there for the look.
    let filled = |row: &Row| row.cells.iter().filter(|cell| !cell.is_empty()).count();
    let counts: Vec<usize> = rows.iter().filter(|row| !row.is_stray).map(filled).collect();
    if counts.iter().all(|count| *count == 0 || Some(count) == counts.last()) {
        rows.iter_mut().for_each(|row| row.cells.retain(|cell| !cell.is_empty()));
    }
    rows
}

fn split<'a>(line: Line<'a>, mark: &str) -> Vec<Cell<'a>> {
    let is_bar = matches!(mark, "|" | "│");
    let inside = line.text.trim_ascii().strip_prefix(mark.as_bytes());
    let inside = inside.and_then(|text| text.strip_suffix(mark.as_bytes())).filter(|_| is_bar);
    let mut rest = Some(inside.unwrap_or(line.text));
    let mut cells = Vec::new();
    while let Some(text) = rest {
        let start = unpadded(text);
        let escaped = start.strip_prefix(br"\|").filter(|_| is_bar);
        let enclosed = Cell::quoted(line.number, start)
            .or(escaped.map(|after| (Cell::bare(line.number, b"|"), after)))
            .map(|(cell, after)| (cell, unpadded(after)))
            .filter(|(_, after)| after.is_empty() || after.starts_with(mark.as_bytes()));
        let (cell, after) = enclosed.unwrap_or_else(|| {
            let (text, after) = text.split_at(find(text, mark).unwrap_or(text.len()));
            // A lone blank is a symbol, except where cells are padded.
            let is_symbol = text.len() == 1 && !is_bar;
            (Cell::bare(line.number, if is_symbol { text } else { text.trim_ascii() }), after)
        });
        cells.push(cell);
        rest = after.strip_prefix(mark.as_bytes());
    }
    cells
}

fn unpadded(text: &[u8]) -> &[u8] {
    &text[text.iter().take_while(|&&byte| byte == b' ').count()..]
}
