//! Rust text as the compiler's own lexer sees it. A parser would refuse the very
//! files that matter here, and students would wait for it to be built.

use rustc_lexer::{FrontmatterAllowed, LiteralKind, TokenKind, tokenize};

/// The words that begin an item.
pub const KEYWORDS: [&str; 11] = [
    "fn",
    "impl",
    "use",
    "struct",
    "enum",
    "trait",
    "type",
    "mod",
    "macro_rules",
    "static",
    "const",
];

/// A word, a literal, a mark, or a comment.
#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub text: &'a str,
    /// The offset of its first byte.
    pub at: usize,
    /// How many brackets are around it. A bracket is not inside itself.
    pub depth: usize,
}

impl Token<'_> {
    pub fn end(&self) -> usize {
        self.at + self.text.len()
    }

    pub fn is_doc_comment(&self) -> bool {
        self.text.starts_with("///")
    }

    pub fn is_comment(&self) -> bool {
        self.text.starts_with("//")
    }

    pub fn is_word(&self) -> bool {
        rustc_lexer::is_ident(self.text)
    }
}

/// The tokens of `text`, without white space and ordinary comments.
pub fn tokens(text: &str) -> Vec<Token<'_>> {
    let mut tokens = scan(text).tokens;
    tokens.retain(|token| token.is_doc_comment() || !token.is_comment());
    tokens
}

/// The same, with each comment that begins with `//` as one token.
pub fn tokens_and_comments(text: &str) -> Vec<Token<'_>> {
    scan(text).tokens
}

/// Whether every bracket, quote and comment in `text` is closed.
pub fn is_closed(text: &str) -> bool {
    scan(text).is_closed
}

struct Scan<'a> {
    tokens: Vec<Token<'a>>,
    is_closed: bool,
}

fn scan(whole: &str) -> Scan<'_> {
    let mut tokens = Vec::new();
    let mut open_brackets = Vec::new();
    let mut is_closed = true;
    let mut end = 0;
    for token in tokenize(whole, FrontmatterAllowed::No) {
        let at = end;
        end += token.len as usize;
        let text = &whole[at..end];
        match token.kind {
            TokenKind::CloseBrace => is_closed &= open_brackets.pop() == Some("{"),
            TokenKind::CloseParen => is_closed &= open_brackets.pop() == Some("("),
            TokenKind::CloseBracket => is_closed &= open_brackets.pop() == Some("["),
            TokenKind::Literal { kind: LiteralKind::Str { terminated }, .. }
            | TokenKind::Literal { kind: LiteralKind::ByteStr { terminated }, .. }
            | TokenKind::Literal { kind: LiteralKind::Char { terminated }, .. } => {
                is_closed &= terminated;
            }
            TokenKind::BlockComment { terminated: false, .. } => is_closed = false,
            TokenKind::BlockComment { .. } | TokenKind::Whitespace => continue,
            _ => {}
        }
        tokens.push(Token { text, at, depth: open_brackets.len() });
        if matches!(text, "{" | "(" | "[") {
            open_brackets.push(text);
        }
    }
    Scan { tokens, is_closed: is_closed && open_brackets.is_empty() }
}

/// The code in `text`, without comments and layout.
pub fn code_of(text: &str) -> String {
    let tokens = tokens(text);
    tokens.iter().filter(|token| !token.is_doc_comment()).map(|token| token.text).collect()
}
