//! Step 1: from the bytes of a file, as editors and PowerShell leave them, to its lines.

use super::error::Cause;

/// The spaces of web pages, at which no line is broken.
const NO_BREAK_SPACES: [char; 3] = ['\u{a0}', '\u{2009}', '\u{202f}'];

/// A line that has one of these, and nothing but strokes, is a rule.
const RULE_PIECES: [&str; 9] = ["--", "==", "__", "─", "━", "═", "|-", "|:-", "| - | -"];

/// How a text file stores its characters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Encoding {
    /// ASCII, UTF-8 or raw bytes.
    #[default]
    Bytes,
    Utf16Le,
    Utf16Be,
}

impl Encoding {
    /// The encoding of a file that begins with `head`, and its mark's length.
    pub(crate) fn detect(head: &[u8]) -> (Self, usize) {
        match head {
            [0xef, 0xbb, 0xbf, ..] => (Self::Bytes, 3),
            [0xff, 0xfe, ..] => (Self::Utf16Le, 2),
            [0xfe, 0xff, ..] => (Self::Utf16Be, 2),
            // Without a mark. A raw table has one NUL at most, so it cannot match.
            [1..=255, 0, 1..=255, 0, ..] => (Self::Utf16Le, 0),
            [0, 1..=255, 0, 1..=255, ..] => (Self::Utf16Be, 0),
            _ => (Self::Bytes, 0),
        }
    }

    /// The bytes in one code unit.
    pub(crate) fn width(self) -> usize {
        if self == Self::Bytes { 1 } else { 2 }
    }

    /// The value of a code unit, or `None` if it is cut short.
    pub(crate) fn unit(self, bytes: &[u8]) -> Option<u16> {
        match self {
            Self::Bytes => bytes.first().copied().map(u16::from),
            Self::Utf16Le => bytes.try_into().ok().map(u16::from_le_bytes),
            Self::Utf16Be => bytes.try_into().ok().map(u16::from_be_bytes),
        }
    }
}

/// The file without its mark, as UTF-8 if it was UTF-16, and with only plain spaces.
pub(super) fn decode(file: &[u8]) -> Result<Vec<u8>, Cause> {
    let (encoding, mark_length) = Encoding::detect(file);
    let bytes = &file[mark_length..];
    let text = if encoding == Encoding::Bytes {
        // A table may have raw bytes as its symbols.
        let Ok(text) = str::from_utf8(bytes) else { return Ok(bytes.into()) };
        text.to_owned()
    } else {
        let units: Option<Vec<u16>> = bytes.chunks(2).map(|unit| encoding.unit(unit)).collect();
        units.and_then(|units| String::from_utf16(&units).ok()).ok_or(Cause::BrokenUtf16)?
    };
    Ok(text.replace(NO_BREAK_SPACES, " ").into_bytes())
}

/// `text` with the no-break space and the dashes of Windows-1252 as they are in
/// other tables, if it has any and is not UTF-8.
pub(super) fn from_windows_1252(text: &[u8]) -> Option<Vec<u8>> {
    if str::from_utf8(text).is_ok() {
        return None;
    }
    let mut plain = Vec::new();
    for &byte in text {
        match byte {
            0xa0 => plain.push(b' '),
            0x96 => plain.extend("–".as_bytes()),
            0x97 => plain.extend("—".as_bytes()),
            _ => plain.push(byte),
        }
    }
    if plain == text { None } else { Some(plain) }
}

/// A line, without the white space at its end.
#[derive(Clone, Copy, Debug)]
pub(super) struct Line<'a> {
    /// Counted from 1.
    pub number: usize,
    pub text: &'a [u8],
    /// A raw newline as a symbol leaves an empty line, then the rest of its row.
    pub follows_empty: bool,
}

/// The lines of `text`, but for empty ones, rules and code fences.
pub(super) fn lines(text: &[u8]) -> Vec<Line<'_>> {
    let line_end = if text.contains(&b'\n') { b'\n' } else { b'\r' };
    let mut pieces = text.split_inclusive(|&byte| byte == line_end).zip(1..).peekable();
    let mut lines = Vec::new();
    let mut start = 0;
    let mut follows_empty = false;
    while let Some((piece, number)) = pieces.next() {
        let mut end = start + piece.len();
        if let Some((next, _)) = pieces.next_if(|(next, _)| quotes_a_newline(piece, next)) {
            end += next.len();
        }
        let line = text[start..end].trim_ascii_end();
        if !line.is_empty() && !is_decoration(line) {
            lines.push(Line { number, text: line, follows_empty });
        }
        follows_empty = line.is_empty();
        start = end;
    }
    lines
}

/// A CSV writer puts a newline between quotes, so its row takes two lines.
fn quotes_a_newline(line: &[u8], next: &[u8]) -> bool {
    let [before @ .., open @ (b'"' | b'\'')] = line.trim_ascii_end() else { return false };
    let [close, after, ..] = next else { return false };
    open == close
        && before.last().is_none_or(is_separator)
        && (is_separator(after) || b":\r\n".contains(after))
}

/// Whether `line` is a code fence, or a rule such as `|---|---:|`.
fn is_decoration(line: &[u8]) -> bool {
    let Ok(line) = str::from_utf8(line.trim_ascii()) else { return false };
    if let Some(language) = line.strip_prefix("```").or(line.strip_prefix("~~~")) {
        return language.chars().all(|c| c.is_alphabetic() || "`~ ".contains(c));
    }
    let is_stroke = |c: char| "-=_+|: \t".contains(c) || ('─'..='╿').contains(&c);
    line.chars().all(is_stroke) && RULE_PIECES.iter().any(|piece| line.contains(piece))
}

pub(super) fn is_blank(byte: &u8) -> bool {
    matches!(byte, b' ' | b'\t')
}

/// Whether `byte` may stand between the symbol and the code in code.txt.
pub(super) fn is_separator(byte: &u8) -> bool {
    is_blank(byte) || matches!(byte, b',' | b';')
}

/// Where `wanted` first stands in `text`.
pub(super) fn find(text: &[u8], wanted: &str) -> Option<usize> {
    text.windows(wanted.len()).position(|window| window == wanted.as_bytes())
}
