//! Putting a task's function back as the starter has it. Unlike a stand-in, it goes in
//! its own place, so the result is a file to go on working in.

use crate::file::SourceFile;
use crate::item::Item;

/// The text of the student's `own` file with one task's function, the `stub` of the
/// `starter`, put back. There is none if that might change another item too.
pub fn restored(own: &SourceFile, starter: &SourceFile, stub: &Item) -> Option<String> {
    let line_end = if own.text.contains("\r\n") { "\r\n" } else { "\n" };
    let stub_text = starter.text_of(stub).trim();
    let mut text = own.text.clone();
    // A function that has been renamed may still have its doc comment.
    let renamed = || own.item_of(&starter.task_of(stub)?);
    let Some(function) = own.item(&stub.id).or_else(renamed) else {
        // A function that is missing may only be hidden by a bracket that is not closed.
        if own.items.iter().any(|item| !item.is_closed) {
            return None;
        }
        let added = match &stub.impl_header {
            Some(header) => format!("\n{}\n    {}\n}}\n", header.trim(), stub_text),
            None => format!("\n{}\n", stub_text),
        };
        return Some(text + &added.replace('\n', line_end));
    };

    let holds_another = |other: &Item| {
        let head = starter.head_of(other);
        let start = head.split('(').next().unwrap_or_default();
        other.id != stub.id && other.id.is_named() && own.text_of(function).contains(start)
    };
    if starter.items.iter().any(holds_another) {
        return None;
    }
    // The empty lines around the function stay as they are.
    let old = own.text_of(function);
    let start = function.range.end - old.trim_start().len();
    text.replace_range(start..start + old.trim().len(), &stub_text.replace('\n', line_end));
    Some(text)
}
