//! The ways to write a byte down.

/// ASCII's abbreviations for the bytes 0 to 32.
const ABBREVIATIONS: [&str; 33] = [
    "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS", "HT", "LF", "VT", "FF", "CR",
    "SO", "SI", "DLE", "DC1", "DC2", "DC3", "DC4", "NAK", "SYN", "ETB", "CAN", "EM", "SUB", "ESC",
    "FS", "GS", "RS", "US", "SP",
];

/// The other usual names of bytes that cannot be seen.
const OTHER_NAMES: [(&str, u8); 7] = [
    ("NULL", 0),
    ("TAB", b'\t'),
    ("NL", b'\n'),
    ("NEWLINE", b'\n'),
    ("SPC", b' '),
    ("SPACE", b' '),
    ("DEL", 0x7f),
];

/// How a table spells its symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Notation {
    /// As characters: a, \n, \x20, space, LF
    Text,
    /// As numbers from 0 to 255
    Decimal,
    /// As numbers from 0 to ff, with or without 0x
    Hex,
}

impl Notation {
    /// Every notation, the preferred one first.
    pub const ALL: [Self; 3] = [Self::Text, Self::Decimal, Self::Hex];

    /// The byte that `word` stands for, if it is written in this notation.
    pub fn read(self, word: &[u8]) -> Option<u8> {
        match (self, word) {
            (Self::Text, [byte] | [b'\\', byte @ (b'\\' | b'\'' | b'"')]) => Some(*byte),
            (Self::Text, br"\n") => Some(b'\n'),
            (Self::Text, br"\r") => Some(b'\r'),
            (Self::Text, br"\t") => Some(b'\t'),
            (Self::Text, [b'\\', b'x', high, low]) => number(&[*high, *low], 16),
            (Self::Text, _) if word == "␣".as_bytes() => Some(b' '),
            (Self::Text, [b'<', name @ .., b'>'] | [b'[', name @ .., b']'] | name) => named(name),
            (Self::Decimal, _) => number(word, 10),
            (Self::Hex, [b'0', b'x' | b'X', digits @ ..] | digits) => number(digits, 16),
        }
    }
}

impl std::fmt::Display for Notation {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::Text => "text",
            Self::Decimal => "decimal",
            Self::Hex => "hex",
        })
    }
}

/// The byte that has this `name`, in capitals or not.
fn named(name: &[u8]) -> Option<u8> {
    let mut names = ABBREVIATIONS.into_iter().zip(0..).chain(OTHER_NAMES);
    let (_, byte) = names.find(|(known, _)| name.eq_ignore_ascii_case(known.as_bytes()))?;
    Some(byte)
}

fn number(digits: &[u8], radix: u32) -> Option<u8> {
    let digits = str::from_utf8(digits).ok()?;
    // `from_str_radix` alone would let a plus sign through.
    if digits.starts_with('+') { None } else { u8::from_str_radix(digits, radix).ok() }
}

/// The symbol as code.txt spells it: `a`, `\n`, `\x20`.
pub fn spell(symbol: u8) -> String {
    match symbol {
        b'\n' => r"\n".into(),
        b'\r' => r"\r".into(),
        b'\t' => r"\t".into(),
        b'!'..=b'~' => char::from(symbol).into(),
        _ => format!(r"\x{symbol:02x}"),
    }
}

/// The symbol as a reader would say it: like [`spell`], but `space` is a word.
pub fn name(symbol: u8) -> String {
    match symbol {
        b' ' => "space".into(),
        _ => spell(symbol),
    }
}

/// About how many columns `name` takes: two for a character of East Asia, or an emoji.
pub(crate) fn columns(name: &str) -> usize {
    const FIRST_WIDE: char = '\u{2e80}';
    name.chars().map(|character| if character < FIRST_WIDE { 1 } else { 2 }).sum()
}

/// `text` with spaces after it, to fill `width` columns.
pub(crate) fn padded(text: &str, width: usize) -> String {
    text.to_owned() + &" ".repeat(width.saturating_sub(columns(text)))
}
