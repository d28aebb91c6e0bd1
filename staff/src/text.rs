//! Text, in the encodings that editors and spreadsheets save.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use unicode_normalization::UnicodeNormalization;

/// How much of a file is searched for the signs of UTF-16.
const SAMPLE_BYTES: usize = 400;

/// The text of a file, and how it was saved.
pub struct Text {
    /// Without any byte-order mark.
    pub text: String,
    encoding: &'static Encoding,
    mark: Vec<u8>,
}

impl Text {
    /// Reads UTF-8 or UTF-16. Anything else is taken for Windows-1252, which keeps
    /// the ASCII of every legacy code page, and gives each byte back as it came.
    pub fn decode(bytes: &[u8]) -> Self {
        let (encoding, length) = Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked(bytes), 0));
        let (mark, body) = bytes.split_at(length);
        let is_legacy = encoding == UTF_8 && str::from_utf8(body).is_err();
        let encoding = if is_legacy { WINDOWS_1252 } else { encoding };
        let text = encoding.decode_without_bom_handling(body).0.into_owned();
        Self { text, encoding, mark: mark.into() }
    }

    /// Whether its letters beyond ASCII are a guess.
    pub fn is_guessed(&self) -> bool {
        self.encoding == WINDOWS_1252
    }

    /// `text`, saved as this was.
    pub fn encode(&self, text: &str) -> Vec<u8> {
        let body = if self.encoding == UTF_16LE {
            text.encode_utf16().flat_map(u16::to_le_bytes).collect()
        } else if self.encoding == UTF_16BE {
            text.encode_utf16().flat_map(u16::to_be_bytes).collect()
        } else {
            self.encoding.encode(text).0.into_owned()
        };
        [self.mark.as_slice(), &body].concat()
    }

    /// The text with LF line ends.
    pub fn with_plain_lines(&self) -> String {
        self.text.replace("\r\n", "\n").replace('\r', "\n")
    }
}

/// The encoding of a file with no byte-order mark. In UTF-16, every other byte of ASCII is zero.
fn unmarked(bytes: &[u8]) -> &'static Encoding {
    let pairs = bytes[..bytes.len().min(SAMPLE_BYTES)].chunks_exact(2);
    let is_mostly_zero =
        |side: usize| 2 * pairs.clone().filter(|pair| pair[side] == 0).count() > pairs.len();
    match (is_mostly_zero(0), is_mostly_zero(1)) {
        (false, true) => UTF_16LE,
        (true, false) => UTF_16BE,
        _ => UTF_8,
    }
}

/// A file's name as text. Unlike a lossy conversion, this keeps two names apart
/// that differ only in bytes that are not UTF-8.
pub fn name(bytes: &[u8]) -> String {
    match str::from_utf8(bytes) {
        Ok(name) => name.into(),
        Err(_) => WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned(),
    }
}

/// The words of `text`, with one space between them.
pub fn single_spaced(text: &str) -> String {
    let words: Vec<&str> = text.split_whitespace().collect();
    words.join(" ")
}

/// `Last, First` as `First Last`. Any other name stays as it is.
pub(crate) fn first_name_first(name: &str) -> String {
    match name.split_once(',') {
        Some((last, first)) => format!("{} {last}", first.trim_start()),
        None => name.into(),
    }
}

/// `text` with `e` for `é`, and so on.
pub(crate) fn without_accents(text: &str) -> String {
    text.nfd().filter(|c| !('\u{300}'..='\u{36f}').contains(c)).collect()
}
