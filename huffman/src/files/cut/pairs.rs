//! Pairs such as `a: 5` or `('a', 5)`, one to a line or many, as programs print them.

use super::{LINKS, Row, find};
use crate::files::cell::{Cell, depth, is_blank, is_numeric};
use crate::files::heading;
use crate::files::lines::Line;

/// What may stand around pairs, unless a link and a number make it a symbol.
const PUNCTUATION: &[u8] = b"([{}]),;";

type Pair<'a> = [Cell<'a>; 2];

/// A row for each pair, and a stray one for each line that is anything else.
pub fn rows<'a>(lines: &[Line<'a>], link: &'static str) -> Vec<Row<'a>> {
    let last_link = lines.iter().rev().find_map(|line| {
        let text = line.text.trim_ascii_start();
        Some(&text[..find(text, link).filter(|&at| at > 0)?])
    });
    let is_padded = last_link.is_some_and(|before| before.ends_with(b" "));
    let (mut rows, mut has_begun, mut open) = (Vec::new(), false, 0);
    for &line in lines {
        let scanner = Scanner { line, link, is_padded };
        let pairs = scanner
            .all(line.text)
            .or_else(|| scanner.all(after_bullet(line.text)?))
            .or_else(|| {
                after_openings(line.text).filter(|_| !has_begun).find_map(|text| scanner.all(text))
            });
        has_begun |= pairs.iter().flatten().any(|[_, value]| value.is_numeric());
        let Some(pairs) = pairs else {
            rows.push(Row::stray(line));
            continue;
        };
        open +=
            depth(line.text) - pairs.iter().flatten().map(|cell| depth(cell.text)).sum::<isize>();
        rows.extend(pairs.into_iter().map(|pair| Row::new(line, pair.into())));
    }
    // A bracket with no partner was a symbol, or the text is cut short.
    if let Some(last) = rows.last_mut().filter(|_| open != 0) {
        last.is_stray = true;
    }
    rows
}

/// Whether `line` begins with a symbol and a number, or is a list of such pairs
/// after an opening, however they are linked.
pub fn has_pairs(line: Line<'_>) -> bool {
    let is_row = |[symbol, value]: Pair| {
        (symbol.is_quoted || symbol.is_character() || symbol.is_byte()) && value.is_numeric()
    };
    if !line.text.iter().any(u8::is_ascii_digit) {
        return false;
    }
    let scanners = LINKS.map(|link| Scanner { line, link, is_padded: false });
    let is_list = |text| {
        let mut lists = scanners.iter().filter_map(|scanner| scanner.all(text));
        lists.any(|pairs| pairs.len() > 1 && pairs.into_iter().all(is_row))
    };
    scanners.iter().filter_map(|scanner| scanner.next(line.text)).any(|(pair, _)| is_row(pair))
        || after_openings(line.text).any(is_list)
}

fn after_bullet(text: &[u8]) -> Option<&[u8]> {
    ["- ", "* ", "• "].iter().find_map(|bullet| text.trim_ascii().strip_prefix(bullet.as_bytes()))
}

/// What is left of `text` after each opening like `Counter(`, `table = {` or `Weights:`.
fn after_openings(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let ends = (1..text.len()).filter(|&at| b"([{:".contains(&text[at])).take(4);
    ends.filter_map(|at| {
        let (before, after) = (&text[..at], &text[at + 1..]);
        let opens = match text[at] {
            b':' => heading::has_known_word(before),
            b'(' => !before.ends_with(b" ") || before.ends_with(b"= "),
            _ => !matches!(after, [b']' | b'}', ..]),
        };
        (opens && !before.split(|byte| b" \t:=,".contains(byte)).any(is_numeric)).then_some(after)
    })
}

struct Scanner<'a> {
    line: Line<'a>,
    link: &'static str,
    /// Whether a space stands before the link, as in `a = 5`.
    is_padded: bool,
}

impl<'a> Scanner<'a> {
    /// The pairs in `text`, if it holds nothing else.
    fn all(&self, mut text: &'a [u8]) -> Option<Vec<Pair<'a>>> {
        let mut pairs = Vec::new();
        while !text.iter().all(|byte| PUNCTUATION.contains(byte) || b" \t.".contains(byte)) {
            let (pair, rest) = self.next(text)?;
            // `a 1 2 3` or `Count 1 x 3` is one row with more columns.
            let gap = if text.starts_with(b",") { "," } else { " " };
            let is_apart = text.first().is_some_and(|byte| b";)]}".contains(byte));
            let is_odd =
                |[symbol, _]: &Pair| symbol.is_numeric() || heading::has_known_word(symbol.text);
            let is_one_row = pairs.last().is_some_and(|last| is_odd(last) || is_odd(&pair));
            if gap == self.link && !is_apart && is_one_row {
                return None;
            }
            pairs.push(pair);
            text = rest;
        }
        // A bracket alone is layout, but a comma alone may be a row gone wrong.
        (!pairs.is_empty() || !matches!(text.trim_ascii(), b"," | b";" | b".")).then_some(pairs)
    }

    /// The first pair in `text`, past any punctuation, and what follows it.
    fn next(&self, mut text: &'a [u8]) -> Option<(Pair<'a>, &'a [u8])> {
        // What ends the pair before cannot be a symbol.
        let mut may_be_symbol = text.len() == self.line.text.len()
            || !matches!(text, [b',' | b';' | b')' | b']' | b'}', ..]);
        for _ in 0..8 {
            let start = text.trim_ascii_start();
            if let Some(found) = self.pair(text).filter(|_| may_be_symbol) {
                return Some(found);
            }
            let (skipped, rest) = start.split_first().filter(|(b, _)| PUNCTUATION.contains(b))?;
            may_be_symbol |= matches!(skipped, b',' | b';') || !matches!(rest, [b',' | b';', ..]);
            text = rest.strip_prefix(b" ").filter(|_| b",;".contains(skipped)).unwrap_or(rest);
        }
        None
    }

    /// The pair that `text` begins with.
    fn pair(&self, text: &'a [u8]) -> Option<(Pair<'a>, &'a [u8])> {
        let complete = |(symbol, rest): (Cell<'a>, &'a [u8])| {
            let (value, rest) = self.value(self.after_link(rest)?)?;
            let is_sure = symbol.is_quoted
                || symbol.text.iter().any(u8::is_ascii_alphanumeric)
                || rest.is_empty() && text.len() == self.line.text.len();
            (symbol.is_name() && (is_sure || value.is_numeric())).then_some(([symbol, value], rest))
        };
        let start = text.trim_ascii_start();
        let ends = |at: &usize| is_blank(&start[*at]) || self.after_link(&start[*at..]).is_some();
        let bare = || {
            let (symbol, rest) = start.split_at((1..start.len()).find(ends)?);
            Some((Cell::bare(self.line.number, symbol), rest))
        };
        let blank = || {
            let blanks = &text[..text.len() - start.len()];
            let symbol =
                match blanks.strip_suffix(b" ").filter(|_| self.is_padded).unwrap_or(blanks) {
                    [] if self.line.follows_empty && text.len() == self.line.text.len() => b"\n",
                    symbol @ [_] => symbol,
                    _ => return None,
                };
            Some((Cell::bare(self.line.number, symbol), start))
        };
        (Cell::quoted(self.line.number, start).and_then(complete))
            .or_else(|| bare().and_then(complete))
            .or_else(|| blank().and_then(complete))
    }

    fn after_link(&self, text: &'a [u8]) -> Option<&'a [u8]> {
        let rest = match self.link {
            " " => text.first().is_some_and(is_blank).then_some(text),
            link => text.trim_ascii_start().strip_prefix(link.as_bytes()),
        };
        rest.map(<[u8]>::trim_ascii_start)
    }

    /// The value that `text` begins with. The comma of `0,5` is part of it, but
    /// not that of `1:0,2:1`.
    fn value(&self, text: &'a [u8]) -> Option<(Cell<'a>, &'a [u8])> {
        let length = |text: &[u8]| {
            text.iter().take_while(|byte| !is_blank(byte) && !PUNCTUATION.contains(byte)).count()
        };
        Cell::quoted(self.line.number, text).or_else(|| {
            let mut end = length(text);
            if let [b',', more @ ..] = &text[end..] {
                let digits = more.iter().take_while(|byte| byte.is_ascii_digit()).count();
                let is_symbol = self.link != " " && self.after_link(&more[digits..]).is_some();
                if end > 0 && digits > 0 && !is_symbol && self.link != "," {
                    end += 1 + length(more);
                }
            }
            if text[end..].starts_with(b" %") && length(&text[end + 1..]) == 1 {
                end += if self.value_follows(&text[end + 2..]) { 0 } else { 2 };
            }
            // A sentence may end with it.
            end -= usize::from(end == text.len() && text.ends_with(b"."));
            (end > 0).then(|| (Cell::bare(self.line.number, &text[..end]), &text[end..]))
        })
    }

    fn value_follows(&self, text: &'a [u8]) -> bool {
        self.after_link(text).is_some_and(is_numeric)
    }
}
