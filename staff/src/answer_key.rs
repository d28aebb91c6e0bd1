//! The answers to the handout's questions: docs/answer-key.md, with the figures of the
//! course's own book.

use std::collections::BTreeMap;
use std::fs;
use std::io::{self, Write};

use anyhow::{Context, Result};
use flate2::Compression;
use flate2::write::GzEncoder;
use grader::assignment::Kit;
use huffman::{Profile, gzip};
use support::oracle::optimal_bits;

use crate::text::Text;

const SOURCE: &str = "docs/answer-key.md";
const BOOK: &str = "data/book.txt";

/// The key, as Markdown.
pub struct AnswerKey(pub String);

impl AnswerKey {
    /// That of `kit`, with each `{{name}}` of a figure filled in. A kit need not have one.
    pub fn of(kit: &Kit) -> Result<Self> {
        let source = fs::read(kit.root.join(SOURCE)).unwrap_or_default();
        let mut text = Text::decode(&source).with_plain_lines();
        let book = fs::read(kit.root.join(BOOK)).with_context(|| format!("cannot read {BOOK}"))?;
        for (name, figure) in figures_of(&book)? {
            text = text.replace(&format!("{{{{{name}}}}}"), &figure);
        }
        Ok(Self(text))
    }

    /// The answer to the question with this `number`. It begins with a line such as `**3.`.
    pub fn answer(&self, number: usize) -> String {
        let lines = self.0.lines().skip_while(|line| number_of(line) != Some(number));
        let own = lines.take_while(|line| number_of(line).is_none_or(|it| it == number));
        own.collect::<Vec<_>>().join("\n")
    }
}

fn number_of(line: &str) -> Option<usize> {
    let (number, rest) = line.strip_prefix("**")?.split_once('.')?;
    let is_a_decimal = rest.starts_with(char::is_numeric);
    if is_a_decimal { None } else { number.parse().ok() }
}

/// What `encode` would say of `book`, by the names that the key may use.
fn figures_of(book: &[u8]) -> Result<BTreeMap<&'static str, String>> {
    let bits = optimal_bits(book);
    let compressed = gzip::compress(&mut &*book, &mut io::sink(), 1)?;
    let mut packed = GzEncoder::new(Vec::new(), Compression::best());
    packed.write_all(book)?;
    let packed = packed.finish()?;
    Ok(BTreeMap::from([
        ("bytes", book.len().to_string()),
        ("bits", bits.to_string()),
        ("ratio", format!("{:.4}", ratio_of(book, bits))),
        ("packed_bytes", bits.div_ceil(8).to_string()),
        ("gzip_bytes", compressed.bytes_written.to_string()),
        ("bits_per_symbol", format!("{:.4}", bits as f64 / book.len() as f64)),
        ("entropy", format!("{:.4}", Profile::of(&compressed.counts).entropy)),
        ("ratio_once_packed", format!("{:.2}", ratio_of(&packed, optimal_bits(&packed)))),
    ]))
}

fn ratio_of(book: &[u8], bits: u64) -> f64 {
    8.0 * book.len() as f64 / bits as f64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_figure_in_bold_begins_no_answer() {
        let key = AnswerKey("**1.** It is\n**2.58 bits**\n**2. Two.**".into());
        assert_eq!([1, 2].map(|it| key.answer(it)), ["**1.** It is\n**2.58 bits**", "**2. Two.**"]);
    }

    #[test]
    fn the_key_has_the_figures_that_encode_gives_for_the_book() {
        let key = AnswerKey::of(&Kit::find().unwrap()).unwrap();
        assert!(!key.0.contains("{{"), "{}", key.0);
        for (number, words) in [
            (1, "is 1.7468. Its 28800 bytes become 131897 bits"),
            (1, "need 16488 bytes. `--gzip` writes 16621 bytes"),
            (2, "4.5798 and 4.5409"),
            (4, "gives 1.00"),
        ] {
            assert!(key.answer(number).contains(words), "{}", key.answer(number));
        }
        assert!(!key.answer(5).contains("**6.") && key.answer(7).is_empty());
    }
}
