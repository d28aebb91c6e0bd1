//! A copy of a file in which other code stands in for some items.
//!
//! What is replaced is blanked out, so that every other byte keeps its line and its
//! offset, and the compiler's messages fit the student's own file. The stand-ins go
//! in a module at the end, which has the starter's imports whatever has become of
//! the student's.

use std::collections::BTreeSet;

use crate::file::SourceFile;
use crate::item::{Item, ItemId};

/// The text of `file` with the items `replaced` blanked out. At its end come their
/// stand-ins, and any given item that the student has deleted. `stand_in` gives the
/// text for each of those, from its item in the `starter`.
pub fn with_stand_ins<'a>(
    file: &SourceFile,
    replaced: &BTreeSet<ItemId>,
    starter: &'a SourceFile,
    stand_in: impl Fn(&'a Item) -> &'a str,
) -> String {
    let mut text = file.text.clone();
    if replaced.is_empty() {
        return text;
    }
    for item in file.items.iter().filter(|item| replaced.contains(&item.id)) {
        text.replace_range(item.range.clone(), &blank(file.text_of(item)));
    }

    let mut added = String::new();
    for item in &starter.items {
        // A stand-in may need a given type that the student has deleted.
        let is_deleted_given = starter.task_of(item).is_none() && file.item(&item.id).is_none();
        if item.keyword == Some("use") {
            added += &format!("pub {}\n", starter.text_of(item));
        } else if item.id.is_named() && (replaced.contains(&item.id) || is_deleted_given) {
            added += &match &item.impl_header {
                Some(header) => format!("{header}\n{}\n}}\n", stand_in(item)),
                None => format!("{}\n", stand_in(item)),
            };
        }
    }
    // The module is one level further from lab.rs than the file is.
    let added = added.replace("use super::", "use super::super::");
    let module = format!("#[allow(unused)]\nmod stand_ins {{\nuse super::*;\n{added}}}");
    format!("{text}\n{module}\n#[allow(unused)]\npub use stand_ins::*;\n")
}

/// The text of `file` with blanks before `item`, and nothing after it.
pub fn only_item(file: &SourceFile, item: &Item) -> String {
    blank(&file.text[..item.range.start]) + file.text_of(item).trim_end()
}

/// A space for each byte of `text`, but for its line ends.
pub(crate) fn blank(text: &str) -> String {
    text.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }).collect()
}
