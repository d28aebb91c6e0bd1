//! The words that people put over a table's columns, and around it.

use crate::symbol::Notation;

/// What a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Symbol,
    Weight,
    Code,
    Other,
}

/// What a heading says of its column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Meaning {
    pub role: Role,
    /// Of two columns with one role, that with the lower rank is used.
    pub rank: u8,
}

/// A role, a rank and some words. A heading means what the first line with one of its words says.
const MEANINGS: [(Role, u8, &str); 11] = [
    (Role::Other, 0, "cumulative cum fixed log information cost weighted"),
    (Role::Weight, 0, "weight count frequency frequencies freq probability probabilities prob"),
    (Role::Weight, 0, "occurrence occurence percent percentage share proportion"),
    (Role::Code, 0, "huffman variable"),
    (Role::Symbol, 1, "ascii byte decimal dec hex"),
    (Role::Code, 1, "code codeword encoding"),
    (Role::Symbol, 0, "symbol sym character char letter"),
    (Role::Other, 0, "# index idx rank id no row total note remark comment i l li"),
    (Role::Code, 2, "bit bitstring binary"),
    (Role::Weight, 1, "% p pi pr f n number time"),
    (Role::Symbol, 2, "name key word token item message event outcome source x xi s si ai"),
];

/// A heading that ends in one of these is about lengths, as `Code length` is.
const LENGTHS: &str = "length len size";

/// Words that begin a title, as in `Lab 2`.
const TITLES: &str = "table lab exercise example problem question figure fig chapter homework";

/// Words of titles besides those that begin one, and headings in other languages.
const ALSO_IN_TITLES: &str = "huffman zeichen buchstabe anzahl häufigkeit symbole caractère \
    lettre fréquence símbolo simbolo carácter caracter letra frecuencia código codigo";

/// The labels of a last row that adds up the others.
const TOTALS: &str = "total sum σ ∑";

/// Words that make one heading with the next, as in `Huffman code`.
const FIRST_OF_A_PHRASE: &str = "huffman relative cumulative source ascii binary total of in \
    fixed variable fixed-length variable-length";

/// No heading is longer, so a longer cell is not searched to its end.
const MAX_BYTES: usize = 80;

pub(super) fn meaning(heading: &[u8]) -> Option<Meaning> {
    let words = words(heading);
    if words.last().is_some_and(|last| is_in(LENGTHS, last)) {
        return Some(Meaning { role: Role::Other, rank: 0 });
    }
    let found = MEANINGS.iter().find(|(.., list)| words.iter().any(|word| is_in(list, word)));
    found.map(|&(role, rank, _)| Meaning { role, rank })
}

/// The notation that `heading` names.
pub(super) fn notation(heading: &[u8]) -> Option<Notation> {
    let says = |list: &str| words(heading).iter().any(|word| is_in(list, word));
    if says("hex") {
        Some(Notation::Hex)
    } else if says("decimal dec") {
        Some(Notation::Decimal)
    } else {
        None
    }
}

/// Whether `text` has a word that titles and headers use. A letter will not do.
pub(super) fn has_known_word(text: &[u8]) -> bool {
    let lists = || MEANINGS.iter().map(|(.., list)| *list).chain([TITLES]);
    words(text).iter().any(|word| word.len() > 2 && lists().any(|list| is_in(list, word)))
}

/// Whether `text` has a word that a title may have, but hardly a row gone wrong.
pub(super) fn has_title_word(text: &[u8]) -> bool {
    words(text).iter().any(|word| is_in(TITLES, word) || is_in(ALSO_IN_TITLES, word))
}

/// Whether `text` is the `Lab` of `Lab 2`.
pub(super) fn begins_title(text: &[u8]) -> bool {
    words(text).first().is_some_and(|word| is_in(TITLES, word))
}

/// Whether `text` is a word for a total, with at most one other.
pub(super) fn is_total(text: &[u8]) -> bool {
    let words = words(text);
    words.len() <= 2 && words.iter().any(|word| is_in(TOTALS, word))
}

/// Whether two words with a space between them belong to one heading, or one value.
pub(super) fn is_phrase(left: &[u8], right: &[u8]) -> bool {
    let is = |list: &str, word: &[u8]| is_in(list, &String::from_utf8_lossy(word).to_lowercase());
    let is_aside = right.len() > 1 && (right.starts_with(b"(") || right.ends_with(b")"));
    let is_percentage = right == b"%" && left.last().is_some_and(u8::is_ascii_digit);
    if is_aside || is_percentage || is("of in", right) {
        return true;
    }
    if is("code codeword", left) {
        // With a capital, `Code Length` may be two columns.
        return is("word", right) || is(LENGTHS, right) && right[0].is_ascii_lowercase();
    }
    is(FIRST_OF_A_PHRASE, left) && right.len() > 1 && right[0].is_ascii_alphabetic()
}

/// The words of `text` in lower case, without any aside in brackets.
fn words(text: &[u8]) -> Vec<String> {
    let text = String::from_utf8_lossy(&text[..text.len().min(MAX_BYTES)]).to_lowercase();
    let main = text.split(['(', '[']).find(|part| !part.is_empty()).unwrap_or_default();
    let words = main.split(|c: char| !c.is_alphanumeric() && !"#%∑".contains(c));
    words.filter(|word| !word.is_empty()).map(String::from).collect()
}

/// Whether `word`, or its singular, is in `list`.
fn is_in(list: &str, word: &str) -> bool {
    let singular = word.strip_suffix('s').filter(|singular| singular.len() > 2);
    // Most words are in no list, and this search is much quicker than splitting one.
    if !list.contains(singular.unwrap_or(word)) {
        return false;
    }
    list.split(' ').any(|known| known == word || Some(known) == singular)
}
