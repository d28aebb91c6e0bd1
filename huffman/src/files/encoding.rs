//! Byte-order marks and UTF-16, as editors and PowerShell leave them.

use super::Cause;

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

/// The file without its mark, as UTF-8 if it was UTF-16, and with plain spaces
/// for the unbreakable ones of web pages.
pub(super) fn to_bytes(file: &[u8]) -> Result<Vec<u8>, Cause> {
    let plain = |text: &str| text.replace(['\u{a0}', '\u{2009}', '\u{202f}'], " ").into_bytes();
    let (encoding, mark) = Encoding::detect(file);
    let text = &file[mark..];
    if encoding == Encoding::Bytes {
        return Ok(str::from_utf8(text).map_or_else(|_| text.into(), plain));
    }
    let units: Option<Vec<u16>> = text.chunks(2).map(|unit| encoding.unit(unit)).collect();
    let text = units.and_then(|units| String::from_utf16(&units).ok());
    Ok(plain(&text.ok_or(Cause::BrokenUtf16)?))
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
