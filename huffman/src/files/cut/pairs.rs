//! Pairs such as `a: 5` or `('a', 5)`, one to a line or many, as programs print them.

use super::scanner::{Pair, Scanner};
use super::{LINKS, Row, find};
use crate::files::cell::{Cell, depth, is_numeric};
use crate::files::heading;
use crate::files::lines::Line;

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

/// Whether `line` begins with a symbol and `link`, whatever may follow them.
pub fn has_link(line: Line<'_>, link: &str) -> bool {
    let text = after_bullet(line.text).unwrap_or(line.text.trim_ascii_start());
    let end = text.get(1..).and_then(|rest| find(rest, link)).filter(|_| link != " ");
    end.is_some_and(|end| {
        let before = text[..=end].trim_ascii_end();
        let symbol = Cell::bare(line.number, before);
        symbol.is_byte()
            || symbol.is_character()
            || before.ends_with(b"'")
            || before.ends_with(b"\"")
    })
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
        let has_number = before.split(|byte| b" \t:=,".contains(byte)).any(is_numeric);
        let has_pair = before.contains(&b',') && depth(before) > 0;
        if opens && !has_number && !has_pair { Some(after) } else { None }
    })
}
