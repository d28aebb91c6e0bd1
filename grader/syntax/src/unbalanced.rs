//! Finding the items of a text whose brackets or quotes do not match. The text is
//! cut wherever an item may begin, and what belongs together is joined again.
//! Indentation helps, but is not needed.

use std::ops::Range;

use crate::tokens::{KEYWORDS, is_closed, tokens};

/// The lines from one place where an item may begin to the next.
struct Stretch<'a> {
    range: Range<usize>,
    /// Its first line of code, with its indentation.
    line: &'a str,
    /// Whether this cannot be something inside a function's body.
    is_sure: bool,
}

/// The items in a `range` of `text`.
pub fn item_ranges(text: &str, range: Range<usize>) -> Vec<Range<usize>> {
    let stretches = stretches(text, range);
    let mut rest = &stretches[..];
    let mut items = Vec::new();
    while let Some(first) = rest.first() {
        let count = if first.is_impl() { impl_length(text, rest) } else { item_length(text, rest) };
        items.push(first.range.start..rest[count - 1].range.end);
        rest = &rest[count..];
    }
    items
}

/// Cuts before each task, and before each line at the margin that begins as an item does.
fn stretches(text: &str, range: Range<usize>) -> Vec<Stretch<'_>> {
    let mut stretches = vec![Stretch { range: range.clone(), line: "", is_sure: true }];
    let mut at = range.start;
    let mut margin = None;
    // Where the doc comments and attributes above this line began.
    let mut comments = None;
    let mut follows_an_end = false;
    for line in text[range.clone()].split_inclusive('\n') {
        let code = line.trim();
        if code.starts_with("///") || code.starts_with("#[") {
            comments.get_or_insert(at);
        } else if !code.is_empty() && !code.starts_with("//") {
            let margin = *margin.get_or_insert(indent(line));
            let start = comments.take().unwrap_or(at);
            let is_task = text[start..at].contains("/// Task ");
            let is_sure = is_task || code.starts_with("pub") || keyword(line) == Some("impl");
            let may_begin = indent(line) <= margin && (is_sure || follows_an_end);
            if keyword(line).is_some() && (is_task || may_begin) {
                if let Some(last) = stretches.last_mut() {
                    last.range.end = start;
                }
                stretches.push(Stretch { range: start..range.end, line, is_sure });
            }
            follows_an_end = indent(line) == margin && code.ends_with(['}', ';']);
        }
        at += line.len();
    }
    stretches
}

/// How many `stretches` the first item takes: as many as close its brackets, or else one.
fn item_length(text: &str, stretches: &[Stretch<'_>]) -> usize {
    let start = stretches[0].range.start;
    let most = 1 + stretches[1..].iter().take_while(|stretch| !stretch.is_sure).count();
    (1..=most).find(|count| is_closed(&text[start..stretches[count - 1].range.end])).unwrap_or(1)
}

/// How many `stretches` the `impl` that they begin with takes. It reaches to its
/// last method, and on to the brace that closes it if there is one to spare.
fn impl_length(text: &str, stretches: &[Stretch<'_>]) -> usize {
    let most = 1 + stretches[1..].iter().take_while(|stretch| !stretch.is_impl()).count();
    let stretches = &stretches[..most];
    let is_member = |stretch: &Stretch<'_>| {
        stretch.takes_self(text) || indent(stretch.line) > indent(stretches[0].line)
    };
    let last_member = stretches.iter().rposition(is_member).unwrap_or(0);
    let closing = stretches[last_member..].iter().position(|stretch| stretch.closes_more(text));
    last_member + closing.unwrap_or(0) + 1
}

impl Stretch<'_> {
    fn is_impl(&self) -> bool {
        keyword(self.line) == Some("impl")
    }

    /// Whether it is a function with `self` in its signature.
    fn takes_self(&self, text: &str) -> bool {
        let tokens = tokens(&text[self.range.clone()]);
        let mut signature = tokens.iter().take_while(|token| token.text != "{");
        keyword(self.line) == Some("fn") && signature.any(|token| token.text == "self")
    }

    /// Whether it closes more braces than it opens.
    fn closes_more(&self, text: &str) -> bool {
        let tokens = tokens(&text[self.range.clone()]);
        let count = |brace: &str| tokens.iter().filter(|token| token.text == brace).count();
        count("}") > count("{")
    }
}

/// The word with which `line` begins an item, if it does. A field has none.
fn keyword(line: &str) -> Option<&str> {
    let mut words = line.split([' ', '\t', '<', '(', ')', '!']).filter(|word| !word.is_empty());
    let first = words.find(|word| !["pub", "crate", "super"].contains(word))?;
    if KEYWORDS.contains(&first) { Some(first) } else { None }
}

fn indent(line: &str) -> usize {
    line.len() - line.trim_start().len()
}
