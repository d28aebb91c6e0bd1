//! A file of [`crate::syntax`] in its released form. A piece is an item, and its key
//! is the item's id as text, with `@` and its offset for one that has no name.

use std::collections::BTreeSet;
use std::ops::Range;

use syntax::{Item, ItemId, Progress, SourceFile, TaskId};

/// A file's path, and the key of one piece in it or [`WHOLE`].
pub type Part = (String, String);

/// The key of all the pieces of a file at once.
pub const WHOLE: &str = "";

pub(super) fn key(id: &ItemId) -> String {
    match id {
        ItemId::Unnamed { offset } => format!("@{offset}"),
        _ => id.to_string(),
    }
}

pub(super) fn item_id(key: &str) -> ItemId {
    if let Some(Ok(offset)) = key.strip_prefix('@').map(str::parse) {
        ItemId::Unnamed { offset }
    } else if let Some((owner, name)) = key.split_once("::") {
        ItemId::Member { owner: owner.into(), name: name.into() }
    } else {
        ItemId::Free(key.into())
    }
}

/// See [`Item`].
#[derive(Clone, Debug)]
pub struct Piece {
    /// Its bytes, with its doc comment.
    pub range: Range<usize>,
    /// What it defines.
    pub key: String,
    /// Such as `fn`, or nothing.
    pub keyword: &'static str,
    /// For a member, the start of its `impl`, up to the brace.
    pub header: Option<String>,
    /// The names by which other code may use it.
    pub names: BTreeSet<String>,
    /// The names that it uses.
    pub mentions: BTreeSet<String>,
    /// Whether its brackets and quotes are.
    pub is_closed: bool,
}

impl Piece {
    fn of(item: &Item) -> Self {
        Self {
            range: item.range.clone(),
            key: key(&item.id),
            keyword: item.keyword.unwrap_or_default(),
            header: item.impl_header.clone(),
            names: item.defines.clone(),
            mentions: item.mentions.clone(),
            is_closed: item.is_closed,
        }
    }

    fn current(&self) -> Item {
        let mut item = Item::at(self.range.clone(), item_id(&self.key));
        item.keyword = Some(self.keyword).filter(|keyword| !keyword.is_empty());
        item.impl_header = self.header.clone();
        item.defines = self.names.clone();
        item.mentions = self.mentions.clone();
        item.is_closed = self.is_closed;
        item
    }

    /// See [`Item::is_named_by`].
    pub fn is_named_by(&self, user: &Self) -> bool {
        self.current().is_named_by(&user.current())
    }
}

/// See [`SourceFile`].
#[derive(Clone, Debug)]
pub struct LabFile {
    /// As it was written.
    pub text: String,
    /// Its functions, types and imports.
    pub pieces: Vec<Piece>,
}

impl LabFile {
    /// Cuts up `contents`.
    pub fn new(contents: &[u8]) -> Self {
        Self::of(&SourceFile::new(contents))
    }

    pub(super) fn of(file: &SourceFile) -> Self {
        Self { text: file.text.clone(), pieces: file.items.iter().map(Piece::of).collect() }
    }

    fn current(&self) -> SourceFile {
        let mut file = SourceFile::default();
        file.text = self.text.clone();
        file.items = self.pieces.iter().map(Piece::current).collect();
        file
    }

    /// The piece that defines `key`.
    pub fn piece(&self, key: &str) -> Option<&Piece> {
        self.pieces.iter().find(|piece| piece.key == key)
    }

    /// The innermost piece that holds the byte at `offset`.
    pub fn piece_at(&self, offset: usize) -> Option<&Piece> {
        self.pieces.iter().find(|piece| piece.range.contains(&offset))
    }

    /// The id of the task that `piece` is.
    pub fn task_of(&self, piece: &Piece) -> Option<&str> {
        let task = self.current().task_of(&piece.current())?;
        self.text.matches(task.as_str()).next()
    }

    /// The line of the first print in `piece`.
    pub fn print_in(&self, piece: &Piece) -> Option<usize> {
        self.current().line_of_print(&piece.current())
    }

    /// Whether `piece` does nothing but reach the `todo!` of `task`.
    pub fn is_bare_stub(&self, piece: &Piece, task: &str) -> bool {
        let progress = Progress::of(&self.current(), &piece.current(), &TaskId::new(task));
        matches!(progress, Progress::Untouched { .. })
    }

    /// This file with a stub as the body of each task.
    #[must_use]
    pub fn stubbed(&self) -> Self {
        let file = self.current();
        Self::of(&syntax::with_stubs(&file, &file.tasks()))
    }

    /// The text with blanks in place of all but `piece`, and nothing after it.
    pub fn only(&self, piece: &Piece) -> String {
        syntax::only_item(&self.current(), &piece.current())
    }

    /// The text without the pieces `keys`, and with what `stand_in` gives for those of `original`.
    pub fn without<'a>(
        &self,
        keys: &BTreeSet<&str>,
        original: &'a LabFile,
        stand_in: impl Fn(&'a Piece) -> &'a str,
    ) -> String {
        let replaced = keys.iter().map(|key| item_id(key)).collect();
        syntax::with_stand_ins(&self.current(), &replaced, &original.current(), |item| {
            original.pieces.iter().find(|piece| piece.range == item.range).map_or("", &stand_in)
        })
    }
}
