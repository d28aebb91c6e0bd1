//! Recognising a stub, which is what a starter has in the place of a solution.
//!
//! ```text
//! let _ = (&bytes, &counts); // Replace this line and the next.
//! todo!("C1")
//! ```

use crate::file::SourceFile;
use crate::item::Item;
use crate::signature::first_signature;
use crate::task_id::TaskId;
use crate::tokens::tokens;

/// How far a task has come from its stub.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Progress {
    /// It does nothing but reach its `todo!`, so there is no point in running it.
    Untouched {
        /// The line of the `todo!`.
        line: usize,
    },
    /// It is still the stub of a `drop`, which has no `todo!` and so can be run.
    Empty {
        /// The line of the stub's comment.
        line: usize,
    },
    /// It has code of the student's, but the stub's `todo!` is still there.
    Unfinished {
        /// The line of the placeholder.
        line: usize,
    },
    /// It has code of the student's, and no `todo!` of the stub's.
    Written,
}

impl Progress {
    /// That of `task`, whose function is `item` in `file`.
    pub fn of(file: &SourceFile, item: &Item, task: &TaskId) -> Self {
        let text = file.text_of(item);
        let line_of = |placeholder: &str| {
            let index = text.lines().position(|line| line.trim().starts_with(placeholder))?;
            Some(file.line_at(item.range.start) + index)
        };
        let todo = todo_call(task);
        let body = body(text);
        if body.strip_suffix(&todo).is_some_and(does_nothing) {
            return Self::Untouched { line: line_of(&todo).unwrap_or(file.line_of(item)) };
        }
        if let Some(line) = line_of(&todo) {
            return Self::Unfinished { line };
        }
        // The comment in `drop` may well be left above a real attempt.
        match line_of(&todo_comment(task)) {
            Some(line) if body.is_empty() => Self::Empty { line },
            _ => Self::Written,
        }
    }

    /// The line of what is left of the stub, if anything is.
    pub fn line(self) -> Option<usize> {
        match self {
            Self::Untouched { line } | Self::Empty { line } | Self::Unfinished { line } => {
                Some(line)
            }
            Self::Written => None,
        }
    }
}

/// The code in the body of `function`, without comments and layout.
fn body(function: &str) -> String {
    let tokens = tokens(function);
    let Some((_, brace)) = first_signature(function, &tokens) else { return String::new() };
    let inside = tokens.iter().filter(|token| token.at > brace.at && token.depth > brace.depth);
    inside.map(|token| token.text).collect()
}

/// Whether `code`, without its layout, is at most the stub's `let _`.
fn does_nothing(code: &str) -> bool {
    let is_one_statement = code.ends_with(';') && code.matches(';').count() == 1;
    code.is_empty() || (code.starts_with("let_=") && is_one_statement && !code.contains("return"))
}

/// The last line of a stub.
pub fn todo_call(task: &TaskId) -> String {
    format!("todo!(\"{task}\")")
}

/// The last line of the stub of a `drop`.
pub fn todo_comment(task: &TaskId) -> String {
    format!("// TODO {task}")
}

/// What the stub of `task` says when it is run.
pub fn stub_panic_message(task: &TaskId) -> String {
    format!("not yet implemented: {task}")
}

// BEGIN STAFF
#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stub_is_untouched_until_it_has_code() {
        for (body, expected) in [
            ("todo!(\"B1\")", Progress::Untouched { line: 2 }),
            ("let _ = &x; // Replace.\n// A plan.\ntodo!(\"B1\")", Progress::Untouched { line: 4 }),
            ("// TODO B1", Progress::Empty { line: 2 }),
            ("let y = x;\ntodo!(\"B1\")", Progress::Unfinished { line: 3 }),
            ("let _ = if x { return };\ntodo!(\"B1\")", Progress::Unfinished { line: 3 }),
            ("// TODO B1\ndrop(x);", Progress::Written),
            ("// todo!(\"B1\")\nx", Progress::Written),
            ("todo!(\"B2\")", Progress::Written),
        ] {
            let file = SourceFile::new(format!("fn f(x: u8) {{\n{body}\n}}").as_bytes());
            assert_eq!(Progress::of(&file, &file.items[0], &TaskId::new("B1")), expected, "{body}");
        }
    }
}
// END STAFF
