//! What a student has written for one task, line by line.

use std::ptr;

use syntax::{Item, SourceFile, Token, tokens_and_comments};

use super::pattern::{Found, Operands, Pattern};
use crate::assignment::Task;
use crate::build::{BuildFailure, Builder, CompileErrors, Diagnostic};
use crate::submission::Submission;

/// No beginner writes more than these, and to look for patterns in much more would take long.
const MOST_TOKENS_IN_A_LINE: usize = 150;
const MOST_LINES: usize = 300;

/// One task of a submission, and the means to compile it again.
pub struct Attempt<'a> {
    pub task: &'a Task,
    pub submission: &'a Submission<'a>,
    pub compile_errors: &'a CompileErrors,
    pub builder: &'a Builder<'a>,
    /// The lines of its function and of its helpers.
    pub lines: Vec<Line<'a>>,
}

/// A line that has code.
pub struct Line<'a> {
    pub path: &'a str,
    pub file: &'a SourceFile,
    pub number: usize,
    /// Their offsets are those in the file.
    pub tokens: Vec<Token<'a>>,
}

impl<'a> Attempt<'a> {
    pub fn new(
        task: &'a Task,
        submission: &'a Submission<'a>,
        compile_errors: &'a CompileErrors,
        builder: &'a Builder<'a>,
    ) -> Self {
        let mut items = submission.items_written_for(task);
        // Code that does not parse may have no name by which the task could use it.
        let error = compile_errors.of_task(submission, task).and_then(BuildFailure::error);
        if let Some((path, item)) = error.and_then(|error| item_with(error, submission))
            && !items.iter().any(|(_, known)| ptr::eq(*known, item))
        {
            items.push((path, item));
        }
        let mut lines = Vec::new();
        for (path, item) in items {
            lines.extend(lines_in(path, &submission.files[path], item));
        }
        lines.retain(|line| line.tokens.len() <= MOST_TOKENS_IN_A_LINE);
        lines.truncate(MOST_LINES);
        Self { task, submission, compile_errors, builder, lines }
    }

    /// Whether it has a bracket or a quote that is not closed.
    pub fn is_unclosed(&self) -> bool {
        self.submission.items_written_for(self.task).iter().any(|(_, item)| !item.is_closed)
    }

    /// Whether `diagnostic` is about one of its lines.
    pub fn has(&self, diagnostic: &Diagnostic) -> bool {
        diagnostic.place().is_some_and(|(path, number)| self.index_of(&path, number).is_some())
    }

    /// Its lines that `diagnostic` points at, the main one first.
    pub fn lines_of(&self, diagnostic: &Diagnostic) -> Vec<&Line<'a>> {
        let mut indexes = Vec::new();
        for span in diagnostic.places() {
            if let Some(index) = self.index_of(&span.file(), span.line_start)
                && !indexes.contains(&index)
            {
                indexes.push(index);
            }
        }
        indexes.into_iter().map(|index| &self.lines[index]).collect()
    }

    fn index_of(&self, path: &str, number: usize) -> Option<usize> {
        self.lines.iter().position(|line| line.path == path && line.number == number)
    }
}

/// The item that `error` is in, with its file's path, unless that is a whole `impl`.
fn item_with<'s>(
    error: &Diagnostic,
    submission: &'s Submission<'_>,
) -> Option<(&'s str, &'s Item)> {
    let span = error.places().next()?;
    let (path, file) = submission.files.get_key_value(&span.file())?;
    let item = file.item_at(span.byte_start)?;
    if item.keyword == Some("impl") { None } else { Some((path, item)) }
}

/// The lines of `item` that have code.
fn lines_in<'a>(path: &'a str, file: &'a SourceFile, item: &Item) -> Vec<Line<'a>> {
    let mut tokens = tokens_and_comments(file.text_of(item));
    for token in &mut tokens {
        token.at += item.range.start;
    }
    let mut lines = Vec::new();
    let mut number = file.line_at(item.range.start);
    let mut counted = item.range.start;
    for tokens in tokens.chunk_by(|one, next| !file.text[one.at..next.at].contains('\n')) {
        number += file.text[counted..tokens[0].at].matches('\n').count();
        counted = tokens[0].at;
        if !tokens[0].is_comment() {
            lines.push(Line { path, file, number, tokens: tokens.to_vec() });
        }
    }
    lines
}

impl Line<'_> {
    /// Its `file:line`.
    pub fn place(&self) -> String {
        format!("{}:{}", self.path, self.number)
    }

    /// Each place in it that `pattern` matches.
    pub fn find_all(&self, pattern: &Pattern) -> Vec<Found<'_>> {
        pattern.find_all(&self.tokens, &Operands::new())
    }

    /// Whether `diagnostic` points at what was `found` in it, or at the token after that.
    pub fn is_marked_by(&self, diagnostic: &Diagnostic, found: &Found<'_>) -> bool {
        let start = self.tokens[found.range.start].at;
        let last = self.tokens.get(found.range.end).unwrap_or(&self.tokens[found.range.end - 1]);
        diagnostic.places().any(|span| span.byte_start < last.end() && start < span.byte_end)
    }

    /// The source of `tokens`, which are among its own.
    pub fn source_of(&self, tokens: &[Token<'_>]) -> &str {
        match tokens {
            [] => "",
            [first, ..] => &self.file.text[first.at..tokens[tokens.len() - 1].end()],
        }
    }
}
