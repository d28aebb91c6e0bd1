//! Finding where each item of a file begins and ends.

use std::ops::Range;

use crate::item::Item;
use crate::tokens::{Token, is_closed, tokens};
use crate::unbalanced;

/// The items of `text`.
pub fn items(text: &str) -> Vec<Item> {
    let mut items = Vec::new();
    for range in item_ranges(text, 0..text.len()) {
        let item = Item::new(text, range, None);
        if item.keyword == Some("impl") {
            items.extend(split_impl(text, item));
        } else {
            items.push(item);
        }
    }
    items
}

/// The `impl` of a trait is one item, with the id of its first member. Any other
/// gives an item for each member, and then one for the `whole` block.
fn split_impl(text: &str, mut whole: Item) -> Vec<Item> {
    let start = whole.range.start;
    let block = &text[whole.range.clone()];
    let tokens = tokens(block);
    let Some(brace) = tokens.iter().position(|token| token.text == "{") else { return vec![whole] };
    let header = &tokens[..brace];
    let owner = owner(header);

    let body_start = tokens[brace].end();
    let body_end = block.rfind('}').unwrap_or(0).max(body_start);
    let ranges = item_ranges(text, start + body_start..start + body_end);
    let mut members: Vec<Item> =
        ranges.into_iter().map(|range| Item::new(text, range, owner)).collect();
    whole.defines = members.iter().flat_map(|member| member.defines.clone()).collect();

    let is_of_a_trait = header.iter().any(|token| token.text == "for");
    if is_of_a_trait {
        if let Some(first) = members.first() {
            whole.id = first.id.clone();
        }
        // A trait's methods run without being named, wherever the type is used.
        if let Some(owner) = owner {
            whole.defines.insert(owner.into());
        }
        return vec![whole];
    }

    let header_start = header.iter().find(|token| token.text == "impl").map_or(0, |token| token.at);
    for member in &mut members {
        member.impl_header = Some(block[header_start..body_start].into());
    }
    // What the block uses, and any bracket left open, belongs to one of its members.
    whole.mentions.clear();
    whole.is_closed = true;
    members.push(whole);
    members
}

/// The type that the `header` of an `impl` is for: its last word outside `<` and `>`.
fn owner<'a>(header: &[Token<'a>]) -> Option<&'a str> {
    let mut owner = None;
    let mut open_angles = 0;
    for token in header {
        match token.text {
            "where" => break,
            "<" => open_angles += 1,
            ">" => open_angles -= 1,
            word if open_angles == 0 && token.is_word() => owner = Some(word),
            _ => {}
        }
    }
    owner
}

/// Where the items in a `range` of `text` are. Brackets tell, where they match.
fn item_ranges(text: &str, range: Range<usize>) -> Vec<Range<usize>> {
    if is_closed(&text[range.clone()]) {
        return by_brackets(text, range);
    }
    let mut ranges = Vec::new();
    for guess in unbalanced::item_ranges(text, range) {
        if is_closed(&text[guess.clone()]) {
            ranges.extend(by_brackets(text, guess));
        } else {
            ranges.push(guess);
        }
    }
    ranges
}

fn by_brackets(text: &str, range: Range<usize>) -> Vec<Range<usize>> {
    let tokens = tokens(&text[range.clone()]);
    let items = tokens.chunk_by(|last, next| !ends_an_item(last, next));
    items.map(|item| range.start + item[0].at..range.start + item[item.len() - 1].end()).collect()
}

/// Whether an item ends with `last`, given the token that comes `next`.
fn ends_an_item(last: &Token<'_>, next: &Token<'_>) -> bool {
    if last.depth > 0 {
        return false;
    }
    let next_begins_an_item =
        (next.is_word() && next.text != "else") || next.text == "#" || next.is_doc_comment();
    last.text == ";" || (last.text == "}" && next_begins_an_item)
}

// BEGIN STAFF
#[cfg(test)]
mod tests;
// END STAFF
