//! One function, type or import of a file.

use std::collections::BTreeSet;
use std::fmt;
use std::ops::Range;

use crate::tokens::{KEYWORDS, is_closed, tokens};

/// What tells an item from the others of its file.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum ItemId {
    /// An import, an `impl` as a whole, or text that makes no sense.
    Unnamed {
        /// Where it begins.
        offset: usize,
    },
    /// Such as `Queue::pop`.
    Member {
        /// The type that its `impl` is for.
        owner: String,
        /// Its own name.
        name: String,
    },
    /// Such as `walk` or `Entry`.
    Free(String),
}

impl ItemId {
    /// Whether it has a name at all.
    pub fn is_named(&self) -> bool {
        !matches!(self, Self::Unnamed { .. })
    }
}

impl fmt::Display for ItemId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unnamed { offset } => write!(f, "the item at byte {offset}"),
            Self::Member { owner, name } => write!(f, "{owner}::{name}"),
            Self::Free(name) => f.write_str(name),
        }
    }
}

/// An item at the top of a file, or a member of an `impl`. The `impl` of a trait is
/// a single item, with the id of its first member, since those stand or fall together.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Item {
    /// Its bytes, with its doc comment.
    pub range: Range<usize>,
    /// What it is called.
    pub id: ItemId,
    /// Such as `fn`.
    pub keyword: Option<&'static str>,
    /// For a member, the start of its `impl`, up to the brace.
    pub impl_header: Option<String>,
    /// The names by which other code may use it.
    pub defines: BTreeSet<String>,
    /// The names that it uses.
    pub mentions: BTreeSet<String>,
    /// Whether all its brackets and quotes are closed.
    pub is_closed: bool,
}

impl Item {
    // BEGIN STAFF
    /// One of which nothing more is known yet, for the scorer's released names.
    pub fn at(range: Range<usize>, id: ItemId) -> Self {
        Self {
            range,
            id,
            keyword: None,
            impl_header: None,
            defines: BTreeSet::new(),
            mentions: BTreeSet::new(),
            is_closed: true,
        }
    }

    // END STAFF
    /// The item in a `range` of `text`. A member has the `owner` of its `impl`.
    pub(crate) fn new(text: &str, range: Range<usize>, owner: Option<&str>) -> Self {
        let text = &text[range.clone()];
        let mut outer_words = Vec::new();
        let mut mentions = BTreeSet::new();
        for token in tokens(text).into_iter().filter(|token| token.is_word()) {
            if token.depth == 0 {
                outer_words.push(token.text);
            }
            match owner {
                Some(owner) if token.text == "Self" => mentions.insert(owner.to_owned()),
                _ => mentions.insert(token.text.to_owned()),
            };
        }

        let (keyword, name) = keyword_and_name(&outer_words);
        let id = match (owner, name) {
            (Some(owner), Some(name)) => ItemId::Member { owner: owner.into(), name: name.into() },
            (None, Some(name)) => ItemId::Free(name.into()),
            (_, None) => ItemId::Unnamed { offset: range.start },
        };
        let defines = match name {
            Some(name) => BTreeSet::from([name.to_owned()]),
            // An import may bring in any name that it has.
            None => mentions.clone(),
        };
        Self {
            range,
            id,
            keyword,
            impl_header: None,
            defines,
            mentions,
            is_closed: is_closed(text),
        }
    }

    /// Whether the code of `user` may mean this item. Unless a member takes `self`,
    /// its type must be named too: `Box::new` does not mean `Queue::new`.
    pub fn is_named_by(&self, user: &Self) -> bool {
        if self.defines.is_disjoint(&user.mentions) {
            return false;
        }
        match &self.id {
            ItemId::Member { owner, .. } => {
                self.mentions.contains("self") || user.mentions.contains(owner)
            }
            _ => true,
        }
    }
}

/// The kind of item that has these `words` outside all brackets, and its name.
fn keyword_and_name<'a>(words: &[&'a str]) -> (Option<&'static str>, Option<&'a str>) {
    for (index, word) in words.iter().enumerate() {
        let Some(keyword) = KEYWORDS.into_iter().find(|keyword| keyword == word) else { continue };
        return match (keyword, &words[index + 1..]) {
            // As in `const fn`.
            (_, ["fn", rest @ ..]) => (Some("fn"), rest.first().copied()),
            ("use" | "impl", _) => (Some(keyword), None),
            (_, rest) => (Some(keyword), rest.first().copied()),
        };
    }
    (None, None)
}
