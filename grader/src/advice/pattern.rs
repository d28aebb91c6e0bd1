//! Patterns that are written as the code that they match, and compared token by token.
//!
//! | In a pattern | Matches |
//! |---|---|
//! | `size\|length` | Either word |
//! | `$list` | An operand, such as `x`, `2` or `self.items[i].weight()`; the same one each time |
//! | `...` | Any tokens, or none |
//! | `^` first, `$` last | The start and the end |
//! | `// 2` | A comment that begins so |

use std::collections::BTreeMap;
use std::ops::Range;

use serde::Deserialize;
use syntax::{Token, tokens_and_comments};

/// Words that are no operand.
const KEYWORDS: [&str; 14] = [
    "as", "break", "else", "fn", "for", "if", "in", "let", "loop", "match", "mut", "return", "use",
    "while",
];

/// A sequence of tokens to look for.
#[derive(Debug, Deserialize)]
#[serde(from = "String")]
pub struct Pattern(Vec<Piece>);

#[derive(Debug, PartialEq)]
enum Piece {
    OneOf(Vec<String>),
    Operand(String),
    Anything,
    Start,
    End,
}

/// What each operand of a pattern has matched, by its name.
pub type Operands<'a> = BTreeMap<String, &'a [Token<'a>]>;

/// A place that a pattern matches.
pub struct Found<'a> {
    /// The indexes of its tokens.
    pub range: Range<usize>,
    pub operands: Operands<'a>,
}

impl From<String> for Pattern {
    fn from(text: String) -> Self {
        let tokens = tokens_and_comments(&text);
        let texts: Vec<&str> = tokens.iter().map(|token| token.text).collect();
        let mut pieces = Vec::new();
        let mut rest = &texts[..];
        while !rest.is_empty() {
            let (piece, length) = match *rest {
                ["^", ..] if pieces.is_empty() => (Piece::Start, 1),
                ["$"] => (Piece::End, 1),
                ["$", name, ..] => (Piece::Operand(name.into()), 2),
                [".", ".", ".", ..] => (Piece::Anything, 3),
                _ => alternatives(rest),
            };
            pieces.push(piece);
            rest = &rest[length..];
        }
        Self(pieces)
    }
}

/// The first of `texts` and any words that follow it as in `a|b|c`, and how many tokens that is.
fn alternatives(texts: &[&str]) -> (Piece, usize) {
    let is_plain = |text: &str| text.starts_with(char::is_alphanumeric);
    let mut words = vec![texts[0].to_owned()];
    let mut length = 1;
    while let [last, "|", next, ..] = texts[length - 1..]
        && is_plain(last)
        && is_plain(next)
    {
        words.push(next.into());
        length += 2;
    }
    (Piece::OneOf(words), length)
}

impl Pattern {
    /// Each place in `tokens` that matches, with none inside another. An operand that is
    /// `known` already matches only the same again.
    pub fn find_all<'a>(&self, tokens: &'a [Token<'a>], known: &Operands<'a>) -> Vec<Found<'a>> {
        let mut all = Vec::new();
        let mut start = 0;
        while start < tokens.len() {
            match follow(&self.0, tokens, start, known) {
                Some((end, operands)) if end > start => {
                    all.push(Found { range: start..end, operands });
                    start = end;
                }
                _ => start += 1,
            }
        }
        all
    }
}

/// Where `pieces` end if they match `tokens` from `at` on, and their operands.
fn follow<'a>(
    pieces: &[Piece],
    tokens: &'a [Token<'a>],
    at: usize,
    known: &Operands<'a>,
) -> Option<(usize, Operands<'a>)> {
    let Some((piece, rest)) = pieces.split_first() else { return Some((at, known.clone())) };
    let go_on = |from: usize| follow(rest, tokens, from, known);
    match piece {
        Piece::OneOf(words) if words.iter().any(|word| is_at(word, tokens, at)) => go_on(at + 1),
        Piece::Start if at == 0 => go_on(at),
        Piece::End if tokens[at..].iter().all(Token::is_comment) => go_on(at),
        Piece::Anything => (at..=tokens.len()).find_map(go_on),
        Piece::Operand(name) => operand_ends(tokens, at).into_iter().rev().find_map(|end| {
            let operand = &tokens[at..end];
            let mut known = known.clone();
            let earlier = known.insert(name.clone(), operand).unwrap_or(operand);
            if !earlier.iter().map(|it| it.text).eq(operand.iter().map(|it| it.text)) {
                return None;
            }
            follow(rest, tokens, end, &known)
        }),
        _ => None,
    }
}

fn is_at(word: &str, tokens: &[Token<'_>], at: usize) -> bool {
    match tokens.get(at) {
        Some(comment) if comment.is_comment() && word.starts_with("//") => {
            comment.text.replace(' ', "").starts_with(&word.replace(' ', ""))
        }
        Some(token) => token.text == word,
        None => false,
    }
}

/// Each place where an operand that begins at `start` may end, the nearest first.
fn operand_ends(tokens: &[Token<'_>], start: usize) -> Vec<usize> {
    let text = |at: usize| tokens.get(at).map_or("", |token| token.text);
    let is_name = |at: usize| tokens.get(at).is_some_and(is_a_name_or_a_value);
    let is_a_field = start > 0 && text(start - 1) == "." && (start == 1 || text(start - 2) != ".");
    let is_in_a_call = start > 0 && text(start) == "(" && is_name(start - 1);
    if is_a_field || is_in_a_call {
        return Vec::new();
    }

    let mut ends = Vec::new();
    let mut at = start;
    loop {
        let end = match text(at) {
            "(" => after_the_brackets(tokens, at),
            _ if at == start && is_name(at) => Some(at + 1),
            _ if at == start => None,
            "[" => after_the_brackets(tokens, at),
            "." if is_name(at + 1) => Some(at + 2),
            ":" if text(at + 1) == ":" && is_name(at + 2) => Some(at + 3),
            _ => None,
        };
        let Some(end) = end else { return ends };
        ends.push(end);
        at = end;
    }
}

/// Whether `token` is a name or a literal, and so something that the student chose.
pub fn is_a_name_or_a_value(token: &Token<'_>) -> bool {
    let is_literal = token.text.starts_with(|c: char| c.is_ascii_digit() || c == '"' || c == '\'');
    is_literal || (token.is_word() && !KEYWORDS.contains(&token.text))
}

/// The index after the bracket that closes the one at `open`.
fn after_the_brackets(tokens: &[Token<'_>], open: usize) -> Option<usize> {
    let close = (open + 1..tokens.len()).find(|&at| tokens[at].depth <= tokens[open].depth)?;
    Some(close + 1)
}

// BEGIN STAFF
#[cfg(test)]
mod tests {
    use super::*;

    /// The code of each place that `pattern` matches.
    fn found<'c>(pattern: &str, code: &'c str) -> Vec<&'c str> {
        let tokens = tokens_and_comments(code);
        let all = Pattern::from(pattern.to_owned()).find_all(&tokens, &Operands::new());
        all.iter()
            .map(|it| &code[tokens[it.range.start].at..tokens[it.range.end - 1].end()])
            .collect()
    }

    #[test]
    fn each_kind_of_piece_matches_what_the_table_says() {
        let cases: [(&str, &str, &[&str]); 8] = [
            (".size|length()", "a.size() + b.length () + c.sizes()", &[".size()", ".length ()"]),
            ("len($list)", "len(self.items[i].all())", &["len(self.items[i].all())"]),
            ("$a, $b = $b, $a", "x[i], y = y, x[i]", &["x[i], y = y, x[i]"]),
            ("$a, $b = $b, $a", "x, y = y, z", &[]),
            ("^if ... :$", "if a < b: // Python", &["if a < b:"]),
            ("^if ... :$", "else if a:", &[]),
            ("$a // 2", "(i - 1) //2;", &["(i - 1) //2;"]),
            ("null", "\"null\" /* null */", &[]),
        ];
        for (pattern, code, expected) in cases {
            assert_eq!(found(pattern, code), expected, "{pattern} in {code}");
        }
    }

    #[test]
    fn any_code_matches_itself_however_it_is_spaced_and_no_pattern_panics() {
        let texts = ["a", "b", "2", "if", "(", ")", "[", "]", ",", "=", ":", "é"];
        for mut rng in (0..500).map(fastrand::Rng::with_seed) {
            let line: Vec<&str> = (0..rng.usize(1..12)).filter_map(|_| rng.choice(texts)).collect();
            let code = line.join("  ");
            assert_eq!(found(&line.join(" "), &code), [&code]);
            for pattern in ["$a", "$a( ... )", "^$a ... $a$", "... = $b"] {
                assert!(found(pattern, &code).concat().len() <= code.len());
            }
        }
    }
}
// END STAFF
