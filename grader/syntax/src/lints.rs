//! A copy of a file in which no warning is an error.

use crate::stand_in::blank;
use crate::tokens::tokens;

/// The levels at which a lint stops the compiler.
const STRICT: [&str; 2] = ["deny", "forbid"];

/// `text` with each attribute such as `#![deny(warnings)]` made a comment of the same length.
///
/// A stand-in leaves the student's helpers unused. Under such an attribute that would
/// stop the whole file from compiling, and so cost tasks that are right.
pub fn without_strict_lints(text: &str) -> String {
    let tokens = tokens(text);
    let mut lenient = text.to_owned();
    for (index, hash) in tokens.iter().enumerate().filter(|(_, token)| token.text == "#") {
        let mut rest = tokens[index + 1..].iter().skip_while(|token| token.text == "!");
        if rest.next().is_none_or(|token| token.text != "[") {
            continue;
        }
        let inside = rest.clone().take_while(|token| token.depth > hash.depth);
        let inside: Vec<&str> = inside.map(|token| token.text).collect();
        let is_strict = inside.windows(2).any(|two| STRICT.contains(&two[0]) && two[1] == "(");
        if is_strict && let Some(close) = rest.nth(inside.len()) {
            let blanks = blank(&text[hash.at..close.end()]);
            let comment = format!("/*{}*/", &blanks[2..blanks.len() - 2]);
            lenient.replace_range(hash.at..close.end(), &comment);
        }
    }
    lenient
}
