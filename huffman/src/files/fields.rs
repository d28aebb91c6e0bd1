//! One line of a table, cut into columns.
//!
//! A CSV reader cannot do this, because every separator and every quote is
//! also a possible symbol: `, 101` and `,,101` both give a code to the comma.

/// What stands between the columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Separator {
    /// Spaces or tabs.
    Blank,
    /// A comma or a semicolon, with any blanks around it.
    Mark(u8),
}

/// The columns of a line, without their quotes. Only the first can be blank.
#[derive(Debug)]
pub(super) struct Fields<'a> {
    pub columns: Vec<&'a [u8]>,
    pub separator: Separator,
}

pub(super) fn is_blank(byte: &u8) -> bool {
    matches!(byte, b' ' | b'\t')
}

pub(super) fn is_separator(byte: &u8) -> bool {
    is_blank(byte) || matches!(byte, b',' | b';')
}

/// Splits a line that is not empty. Its first byte belongs to the first column,
/// whatever that byte is.
pub(super) fn split(line: &[u8]) -> Fields<'_> {
    let (first, rest) = quoted(line).unwrap_or_else(|| {
        let length = line[1..].iter().position(is_separator);
        line.split_at(length.map_or(line.len(), |length| length + 1))
    });
    let after_blanks = rest.trim_ascii();
    let (separator, mut rest) = match after_blanks {
        // In `a ,5` the comma may well be a decimal one.
        [b',', b'0'..=b'9', ..] if rest.first().is_some_and(is_blank) => {
            (Separator::Blank, after_blanks)
        }
        [mark @ (b',' | b';'), rest @ ..] => (Separator::Mark(*mark), rest),
        _ => (Separator::Blank, after_blanks),
    };
    let ends_column = |byte: &u8| match separator {
        Separator::Blank => is_blank(byte),
        Separator::Mark(mark) => *byte == mark,
    };

    let mut columns = vec![first];
    while !rest.is_empty() {
        let text = rest.trim_ascii_start();
        let (column, after) = quoted(text).unwrap_or((&[], text));
        let (plain, after) =
            after.split_at(after.iter().position(ends_column).unwrap_or(after.len()));
        // Anything after a closing quote is kept, so that it is not overlooked.
        columns.extend([column, plain].map(<[u8]>::trim_ascii).iter().filter(|c| !c.is_empty()));
        rest = after.get(1..).unwrap_or_default();
    }
    Fields { columns, separator }
}

/// The inside of the quotes that `text` begins with, and what follows them.
fn quoted(text: &[u8]) -> Option<(&[u8], &[u8])> {
    let [quote @ (b'"' | b'\''), rest @ ..] = text else {
        return None;
    };
    let closes = |at: &usize| rest[*at] == *quote && rest.get(at + 1).is_none_or(is_separator);
    // One character between the quotes is the likeliest reading of `","`.
    let end = (1..rest.len()).chain(0..rest.len().min(1)).find(closes)?;
    let inside = match &rest[..end] {
        [a, b] if a == quote && b == quote => &rest[..1],
        // In `" 101 "x"` the first quote is the symbol.
        [first, _, ..] if is_separator(first) => return None,
        inside => inside,
    };
    Some((inside, &rest[end + 1..]))
}
