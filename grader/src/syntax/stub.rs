//! What a starter has in the place of a solution: writing it, and recognising it.
//!
//! ```text
//! let _ = (&bytes, &counts); // Replace this line and the next.
//! todo!("C1")
//! ```

use super::file::SourceFile;
use super::item::Item;
use super::task_id::{TaskId, TaskIds};
use super::tokens::tokens;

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
    let mut signature = tokens.iter().skip_while(|token| token.text != "fn");
    let Some(brace) = signature.find(|token| token.text == "{") else { return String::new() };
    let inside = tokens.iter().filter(|token| token.at > brace.at && token.depth > brace.depth);
    inside.map(|token| token.text).collect()
}

/// Whether `code`, without its layout, is at most the stub's `let _`.
fn does_nothing(code: &str) -> bool {
    let is_one_statement = code.ends_with(';') && code.matches(';').count() == 1;
    code.is_empty() || (code.starts_with("let_=") && is_one_statement && !code.contains("return"))
}

/// The lines of the stub of `task`, which compile without a warning in a function
/// with this `signature`: the text between its `fn ` and its `{`.
pub fn stub_body(task: &TaskId, signature: &str) -> Vec<String> {
    let parameters: Vec<String> =
        parameter_names(signature).iter().map(|name| format!("&{name}")).collect();
    // A `drop` must not panic, or it would hide every other task's message.
    let last_line =
        if signature.starts_with("drop(") { todo_comment(task) } else { todo_call(task) };
    let used = match parameters.as_slice() {
        [] => return vec![last_line],
        [only] => only.clone(),
        several => format!("({})", several.join(", ")),
    };
    vec![format!("let _ = {used}; // Replace this line and the next."), last_line]
}

/// The names of the parameters in `signature`, but for `self`.
pub(super) fn parameter_names(signature: &str) -> Vec<&str> {
    let mut names = Vec::new();
    for parameter in signature.split(['(', ',']) {
        if let Some((pattern, _)) = parameter.split_once(": ") {
            names.extend(pattern.split_whitespace().last());
        }
    }
    names
}

/// The last line of a stub.
pub(crate) fn todo_call(task: &TaskId) -> String {
    format!("todo!(\"{task}\")")
}

/// The last line of the stub of a `drop`.
pub(crate) fn todo_comment(task: &TaskId) -> String {
    format!("// TODO {task}")
}

/// What the stub of `task` says when it is run.
pub(crate) fn stub_panic_message(task: &TaskId) -> String {
    format!("not yet implemented: {task}")
}

/// `file` with a stub as the body of each task, but for those that are `given`.
pub(crate) fn with_stubs(file: &SourceFile, given: &TaskIds) -> SourceFile {
    let mut text = file.text.clone();
    // From the end, so that the ranges of the earlier items stay right.
    for item in file.items.iter().rev() {
        if let Some(task) = file.task_of(item)
            && !given.contains(&task)
            && let Some(stub) = stubbed(file.text_of(item), &task)
        {
            text.replace_range(item.range.clone(), &stub);
        }
    }
    SourceFile::new(text.as_bytes())
}

/// The `item` that holds the function of `task`, with a stub as its body.
fn stubbed(item: &str, task: &TaskId) -> Option<String> {
    let tokens = tokens(item);
    let keyword = tokens.iter().find(|token| token.text == "fn")?;
    let brace = tokens.iter().find(|token| token.text == "{" && token.at > keyword.at)?;
    let body = stub_body(task, item[keyword.end()..brace.at].trim()).join("\n");
    // In the `impl` of a trait there is a second brace to close.
    let closing_braces = "}".repeat(brace.depth + 1);
    Some(format!("{}\n{body}\n{closing_braces}", &item[..brace.end()]))
}
