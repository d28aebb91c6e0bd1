//! One lab file, and the same with other code standing in for some of its pieces.

use std::collections::BTreeSet;

use super::pieces::{self, Piece};
use super::tokens;
use crate::kit::stub;

/// A file of `src/lab/`, cut into pieces.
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
        let text = String::from_utf8_lossy(contents).trim_start_matches('\u{feff}').to_owned();
        Self { pieces: pieces::cut(&text), text }
    }

    /// The piece that defines `key`.
    pub fn piece(&self, key: &str) -> Option<&Piece> {
        self.pieces.iter().find(|piece| piece.key == key)
    }

    /// The innermost piece that holds the byte at `offset`.
    pub fn piece_at(&self, offset: usize) -> Option<&Piece> {
        self.pieces.iter().find(|piece| piece.range.contains(&offset))
    }

    /// The id of the task that `piece` is, if its doc comment begins `Task B1:`.
    pub fn task_of(&self, piece: &Piece) -> Option<&str> {
        let (_, heading) = self.text[piece.range.clone()].split_once("/// Task ")?;
        heading.split_once(':').map(|(id, _)| id).filter(|_| !piece.key.starts_with('@'))
    }

    /// The line of the first print in `piece`.
    pub fn print_in(&self, piece: &Piece) -> Option<usize> {
        let (tokens, _) = tokens::read(&self.text[piece.range.clone()]);
        let prints = ["print", "println", "eprint", "eprintln", "dbg"];
        let call =
            tokens.windows(2).find(|two| prints.contains(&two[0].text) && two[1].text == "!");
        Some(self.text[..piece.range.start + call?[0].at].matches('\n').count() + 1)
    }

    /// Whether the body of `piece` is the `todo!` of `task`, and at most its `let _`.
    pub fn is_bare_stub(&self, piece: &Piece, task: &str) -> bool {
        let (tokens, _) = tokens::read(&self.text[piece.range.clone()]);
        let body = tokens.iter().map(|token| token.text).skip_while(|&text| text != "{").skip(1);
        let body: String = body.collect();
        let Some(before) = body.strip_suffix(&(stub(task, false) + "}")) else { return false };
        let is_idle = before.starts_with("let_=") && before.find(';') == Some(before.len() - 1);
        before.is_empty() || is_idle && !before.contains("return")
    }

    /// This file with a stub as the body of each task.
    #[must_use]
    pub fn stubbed(&self) -> Self {
        let mut text = self.text.clone();
        for piece in self.pieces.iter().rev() {
            let Some(task) = self.task_of(piece) else { continue };
            let item = &self.text[piece.range.clone()];
            let (tokens, _) = tokens::read(item);
            let mut function = tokens.iter().skip_while(|token| token.text != "fn");
            let Some(open) = function.find(|token| token.text == "{") else { continue };
            let (body, close) =
                (stub(task, piece.key.ends_with("::drop")), "}".repeat(open.depth + 1));
            text.replace_range(
                piece.range.clone(),
                &format!("{}{body}\n{close}", &item[..open.end()]),
            );
        }
        Self::new(text.as_bytes())
    }

    /// The text with blanks in place of all but `piece`, and nothing after it.
    pub fn only(&self, piece: &Piece) -> String {
        blank(&self.text[..piece.range.start]) + self.text[piece.range.clone()].trim_end()
    }

    /// The text without the pieces `keys`, and with every other byte where it was.
    /// What `stand_in` gives for a piece of `original` goes in a module at the end,
    /// where it has the original's imports whatever has become of this file's.
    pub fn without<'a>(
        &self,
        keys: &BTreeSet<&str>,
        original: &'a LabFile,
        stand_in: impl Fn(&'a Piece) -> &'a str,
    ) -> String {
        let mut text = self.text.clone();
        if keys.is_empty() {
            return text;
        }
        for piece in self.pieces.iter().filter(|piece| keys.contains(&*piece.key)) {
            text.replace_range(piece.range.clone(), &blank(&self.text[piece.range.clone()]));
        }
        let mut added = String::new();
        for piece in &original.pieces {
            let is_given = original.task_of(piece).is_none();
            let is_gone =
                keys.contains(&*piece.key) || is_given && self.piece(&piece.key).is_none();
            added += &match &piece.header {
                _ if piece.keyword == "use" => {
                    format!("pub {}\n", &original.text[piece.range.clone()])
                }
                _ if !is_gone || piece.key.starts_with('@') => continue,
                Some(header) => format!("{header}\n{}\n}}\n", stand_in(piece)),
                None => format!("{}\n", stand_in(piece)),
            };
        }
        let added = added.replace("use super::", "use super::super::");
        let module = format!("#[allow(unused)]\nmod stand_ins {{\nuse super::*;\n{added}}}");
        format!("{text}\n{module}\n#[allow(unused)]\npub use stand_ins::*;\n")
    }
}

fn blank(text: &str) -> String {
    text.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }).collect()
}
