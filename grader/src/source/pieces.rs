//! Cutting a file into its functions, types and imports, even if it does not parse.

use std::collections::BTreeSet;
use std::ops::Range;

use super::tokens::{self, KEYWORDS, Token};
use super::unbalanced;

/// One item, or one member of an `impl` that is of no trait.
#[derive(Clone, Debug)]
pub struct Piece {
    /// Its bytes, with its doc comment.
    pub range: Range<usize>,
    /// What it defines, as in `walk` or `Queue::pop`; failing that, `@` and its offset.
    pub key: String,
    /// Such as `fn`.
    pub keyword: &'static str,
    /// For a member, the start of its `impl`, up to the brace.
    pub header: Option<String>,
    /// The names by which other code may use it.
    pub names: BTreeSet<String>,
    /// The names that it uses.
    pub mentions: BTreeSet<String>,
    /// Whether its brackets and quotes are.
    pub is_closed: bool,
}

/// The pieces of `text`. An `impl` comes after its members.
pub fn cut(text: &str) -> Vec<Piece> {
    let mut pieces = Vec::new();
    for range in items(text, 0..text.len()) {
        let (item, at) = (&text[range.clone()], range.start);
        let (tokens, _) = tokens::read(item);
        let mut piece = Piece::new(text, range, None);
        let open = tokens.iter().position(|token| token.text == "{");
        if let (Some(open), "impl") = (open, piece.keyword) {
            let (header, owner) = (&tokens[..open], owner(&tokens[..open]));
            let inside = tokens[open].end()..item.rfind('}').unwrap_or(0).max(tokens[open].end());
            let members = items(text, at + inside.start..at + inside.end).into_iter();
            let mut members: Vec<Piece> = members.map(|m| Piece::new(text, m, owner)).collect();
            piece.names = members.iter().flat_map(|member| member.names.clone()).collect();
            if header.iter().any(|token| token.text == "for") {
                // A trait's functions stand or fall together, and run unnamed.
                piece.key = members.first().map_or(piece.key, |first| first.key.clone());
                piece.names.extend(owner.map(String::from));
            } else {
                let start = header.iter().find(|token| token.text == "impl").map_or(0, |t| t.at);
                for member in &mut members {
                    member.header = Some(item[start..inside.start].into());
                }
                (piece.mentions, piece.is_closed) = (BTreeSet::new(), true);
                pieces.extend(members);
            }
        }
        pieces.push(piece);
    }
    pieces
}

impl Piece {
    fn new(text: &str, range: Range<usize>, owner: Option<&str>) -> Self {
        let (tokens, is_closed) = tokens::read(&text[range.clone()]);
        let words = || tokens.iter().filter(|token| token.is_word());
        let mut outer = words().filter(|word| word.depth == 0).map(|word| word.text).peekable();
        let mut keyword = outer.find_map(|word| KEYWORDS.into_iter().find(|&k| k == word));
        keyword = outer.next_if_eq(&"fn").map(|_| "fn").or(keyword);
        let name = outer.next().filter(|_| !matches!(keyword, Some("use" | "impl")));

        let plain =
            |word: &Token<'_>| owner.filter(|_| word.text == "Self").unwrap_or(word.text).into();
        let mentions: BTreeSet<String> = words().map(plain).collect();
        let key = match (owner, name) {
            (Some(owner), Some(name)) => format!("{owner}::{name}"),
            (None, Some(name)) => name.into(),
            (_, None) => format!("@{}", range.start),
        };
        let names = name.map_or_else(|| mentions.clone(), |name| [name.into()].into());
        Self {
            range,
            key,
            keyword: keyword.unwrap_or(""),
            header: None,
            names,
            mentions,
            is_closed,
        }
    }

    /// Whether `user` may mean this. `Box::new` does not mean `Queue::new`.
    pub fn is_named_by(&self, user: &Self) -> bool {
        let owner = self.key.split_once("::").filter(|_| !self.mentions.contains("self"));
        !self.names.is_disjoint(&user.mentions)
            && owner.is_none_or(|(owner, _)| user.mentions.contains(owner))
    }
}

/// The type that the `header` of an `impl` is for.
fn owner<'a>(header: &[Token<'a>]) -> Option<&'a str> {
    let mut angles = 0;
    let outside = header.iter().take_while(|token| token.text != "where").filter(|token| {
        angles += i32::from(token.text == "<") - i32::from(token.text == ">");
        angles == 0 && token.is_word()
    });
    outside.last().map(|token| token.text)
}

/// The items in a `range` of `text`. Brackets tell where each ends, and where
/// they do not match, the layout does.
fn items(text: &str, range: Range<usize>) -> Vec<Range<usize>> {
    let by_brackets = |range: &Range<usize>| {
        let (tokens, is_closed) = tokens::read(&text[range.clone()]);
        let goes_on = |last: &Token<'_>, next: &Token<'_>| {
            let begins = next.is_word() && next.text != "else" || next.text.starts_with(['#', '/']);
            last.depth > 0 || !(last.text == ";" || last.text == "}" && begins)
        };
        let span =
            |item: &[Token<'_>]| range.start + item[0].at..range.start + item[item.len() - 1].end();
        is_closed.then(|| tokens.chunk_by(goes_on).map(span).collect::<Vec<_>>())
    };
    by_brackets(&range).unwrap_or_else(|| {
        let parts = unbalanced::items(text, range).into_iter();
        parts.flat_map(|part| by_brackets(&part).unwrap_or(vec![part])).collect()
    })
}
