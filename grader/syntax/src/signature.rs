//! A function's signature: the text between its `fn` and its `{`.

use crate::tokens::{Token, tokens};

/// The signature of the first function among these `tokens` of `text`, and the brace after it.
pub fn first_signature<'t>(text: &'t str, tokens: &[Token<'t>]) -> Option<(&'t str, Token<'t>)> {
    let mut rest = tokens.iter();
    let keyword = rest.find(|token| token.text == "fn")?;
    let brace = rest.find(|token| token.text == "{" && token.depth == keyword.depth)?;
    Some((text[keyword.end()..brace.at].trim(), *brace))
}

/// The names that the parameters in `signature` bind, but for `self`.
pub fn parameter_names(signature: &str) -> Vec<&str> {
    let tokens = tokens(signature);
    let mut names = Vec::new();
    // Each parameter is a pattern, a colon and a type, in which there may be commas too.
    let mut is_in_type = false;
    let mut open_angles = 0;
    for (index, token) in tokens.iter().enumerate().skip(parameters_start(&tokens)) {
        match (token.text, token.depth) {
            (_, 0) => break,
            (":", 1) => is_in_type = true,
            (",", 1) if open_angles == 0 => is_in_type = false,
            _ if is_in_type => open_angles += angle_step(&tokens, index),
            _ if is_bound(&tokens, index) => names.push(token.text),
            _ => {}
        }
    }
    names
}

/// The index of the first of a signature's `tokens` that is among its parameters.
fn parameters_start(tokens: &[Token<'_>]) -> usize {
    let mut open_angles = 0;
    for (index, token) in tokens.iter().enumerate() {
        // A bound such as `F: Fn(u8)` has brackets of its own.
        if token.text == "(" && open_angles == 0 {
            return index + 1;
        }
        open_angles += angle_step(tokens, index);
    }
    tokens.len()
}

/// 1 if the token at `index` opens angle brackets, and -1 if it closes them.
fn angle_step(tokens: &[Token<'_>], index: usize) -> i32 {
    let is_arrow = index > 0 && tokens[index - 1].text == "-";
    match tokens[index].text {
        "<" => 1,
        ">" if !is_arrow => -1,
        _ => 0,
    }
}

/// Whether the token at `index`, in a pattern, is a variable rather than a type or a field.
fn is_bound(tokens: &[Token<'_>], index: usize) -> bool {
    let token = tokens[index];
    let is_name = token.is_word() || token.text.starts_with("r#");
    let names_a_part = tokens.get(index + 1).is_some_and(|next| {
        ["(", "{"].contains(&next.text) || (next.text == ":" && next.depth > 1)
    });
    is_name && !names_a_part && !["_", "mut", "ref", "self"].contains(&token.text)
}
