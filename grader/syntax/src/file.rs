//! A file's text, with its items.

use crate::item::{Item, ItemId};
use crate::split;
use crate::task_id::{TaskId, TaskIds};
use crate::tokens::{code_of, tokens};

const PRINT_MACROS: [&str; 5] = ["print", "println", "eprint", "eprintln", "dbg"];

/// A Rust file, which need not parse.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SourceFile {
    /// As it was written, but for a byte-order mark.
    pub text: String,
    /// Its functions, types and imports.
    pub items: Vec<Item>,
}

impl SourceFile {
    /// Finds the items in `contents`.
    pub fn new(contents: &[u8]) -> Self {
        let text = String::from_utf8_lossy(contents).trim_start_matches('\u{feff}').to_owned();
        Self { items: split::items(&text), text }
    }

    /// The first item with this `id`.
    pub fn item(&self, id: &ItemId) -> Option<&Item> {
        self.items.iter().find(|item| item.id == *id)
    }

    /// The innermost item that holds the byte at `offset`.
    pub fn item_at(&self, offset: usize) -> Option<&Item> {
        self.items.iter().find(|item| item.range.contains(&offset))
    }

    /// The innermost item whose code is on `line`.
    pub fn item_on(&self, line: usize) -> Option<&Item> {
        // A method comes before its `impl` among the items.
        let mut items = self.items.iter();
        items.find(|item| (self.line_of(item)..=self.line_at(item.range.end)).contains(&line))
    }

    /// The source of `item`.
    pub fn text_of(&self, item: &Item) -> &str {
        &self.text[item.range.clone()]
    }

    /// The task that `item` is, if its doc comment begins as in `Task B1:`.
    pub fn task_of(&self, item: &Item) -> Option<TaskId> {
        if !item.id.is_named() {
            return None;
        }
        TaskId::first_in(self.text_of(item))
    }

    /// The tasks that it has.
    pub fn tasks(&self) -> TaskIds {
        self.items.iter().filter_map(|item| self.task_of(item)).collect()
    }

    /// The item whose doc comment says that it is `task`.
    pub fn item_of(&self, task: &TaskId) -> Option<&Item> {
        self.items.iter().find(|item| self.task_of(item).as_ref() == Some(task))
    }

    /// The line, counted from 1, of the byte at `offset`.
    pub fn line_at(&self, offset: usize) -> usize {
        self.text[..offset].matches('\n').count() + 1
    }

    /// The line on which `item` begins, below its doc comment.
    pub fn line_of(&self, item: &Item) -> usize {
        let tokens = tokens(self.text_of(item));
        let function = tokens.iter().find(|token| token.text == "fn");
        let keyword = function.or(tokens.iter().find(|token| Some(token.text) == item.keyword));
        self.line_at(item.range.start + keyword.map_or(0, |token| token.at))
    }

    /// The offset of the brace that opens the body of `item`, if that is a function.
    pub fn start_of_body(&self, item: &Item) -> Option<usize> {
        let tokens = tokens(self.text_of(item));
        let brace = tokens.iter().skip_while(|it| it.text != "fn").find(|it| it.text == "{")?;
        Some(item.range.start + brace.at)
    }

    /// `item` on one line, without its comments and attributes.
    pub fn outline_of(&self, item: &Item) -> String {
        let lines = self.text_of(item).lines().map(str::trim);
        let code: Vec<&str> = lines.filter(|line| !line.starts_with(['/', '#'])).collect();
        code.join(" ").replace("( ", "(").replace(", )", ")").replace(", }", " }")
    }

    /// The same up to its first brace, as in `pub fn pop(&mut self) -> Option<Node>`.
    pub fn head_of(&self, item: &Item) -> String {
        self.outline_of(item).split('{').next().unwrap_or_default().trim().into()
    }

    /// The names of the fields of the struct `item`.
    pub fn fields_of(&self, item: &Item) -> Vec<&str> {
        let mut fields = Vec::new();
        for three in tokens(self.text_of(item)).windows(3) {
            if three[0].depth == 1
                && three[0].is_word()
                && three[1].text == ":"
                && three[2].text != ":"
            {
                fields.push(three[0].text);
            }
        }
        fields
    }

    /// The line of the first print in `item`.
    pub fn line_of_print(&self, item: &Item) -> Option<usize> {
        let tokens = tokens(self.text_of(item));
        let print = tokens
            .windows(2)
            .find(|pair| PRINT_MACROS.contains(&pair[0].text) && pair[1].text == "!")?;
        Some(self.line_at(item.range.start + print[0].at))
    }

    /// Its code, without comments and layout.
    pub fn code(&self) -> String {
        code_of(&self.text)
    }
}
