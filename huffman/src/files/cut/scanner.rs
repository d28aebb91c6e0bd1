//! Finding the pairs on one line, given what links a symbol to its value.

use super::DASHES;
use crate::files::cell::{Cell, is_blank, is_numeric};
use crate::files::heading;
use crate::files::lines::Line;

/// What may stand around pairs, unless a link and a number make it a symbol.
const PUNCTUATION: &[u8] = b"([{}]),;";

/// No more of it stands between two pairs. Looking no further keeps the time linear.
const MAX_PUNCTUATION: usize = 8;

/// A symbol and its value.
pub type Pair<'a> = [Cell<'a>; 2];

pub struct Scanner<'a> {
    pub line: Line<'a>,
    pub link: &'static str,
    /// Whether a space stands before the link, as in `a = 5`.
    pub is_padded: bool,
}

impl<'a> Scanner<'a> {
    /// The pairs in `text`, if it holds nothing else.
    pub fn all(&self, mut text: &'a [u8]) -> Option<Vec<Pair<'a>>> {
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
    pub fn next(&self, mut text: &'a [u8]) -> Option<(Pair<'a>, &'a [u8])> {
        // What ends the pair before cannot be a symbol.
        let mut may_be_symbol = text.len() == self.line.text.len()
            || !matches!(text, [b',' | b';' | b')' | b']' | b'}', ..]);
        for _ in 0..MAX_PUNCTUATION {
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

    /// The pair that `text` begins with. Its symbol is quoted, bare, or raw white space.
    fn pair(&self, text: &'a [u8]) -> Option<(Pair<'a>, &'a [u8])> {
        let complete = |(symbol, rest): (Cell<'a>, &'a [u8])| {
            let (value, rest) = self.value(self.after_link(rest)?)?;
            let is_sure = symbol.is_quoted
                || symbol.text.iter().any(u8::is_ascii_alphanumeric)
                || rest.is_empty() && text.len() == self.line.text.len();
            (symbol.is_name() && (is_sure || value.is_numeric())).then_some(([symbol, value], rest))
        };
        let start = text.trim_ascii_start();
        let ends = |&at: &usize| {
            start[at].is_ascii_whitespace() || self.after_link(&start[at..]).is_some()
        };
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
        let after = |link: &str| text.trim_ascii_start().strip_prefix(link.as_bytes());
        let rest = match self.link {
            " " => text.first().is_some_and(is_blank).then_some(text),
            link if DASHES.contains(&link) => DASHES.into_iter().find_map(after),
            link => after(link),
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
            // The sign in `7 %` is part of it, unless it is the next symbol.
            if let Some(after) = text[end..].strip_prefix(b" %")
                && length(after) == 0
                && !self.after_link(after).is_some_and(is_numeric)
            {
                end += 2;
            }
            // A sentence may end with it.
            end -= usize::from(end == text.len() && text.ends_with(b"."));
            (end > 0).then(|| (Cell::bare(self.line.number, &text[..end]), &text[end..]))
        })
    }
}
