//! The lines of a table's file that say something.

use super::cell::is_separator;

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
