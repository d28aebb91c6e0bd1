//! The sources as they were handed out. Only `src/lab/` is handed in, so every
//! score is of those files among the originals of all the others.

use std::collections::BTreeMap;
use std::fs;

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use super::kit::Kit;
use super::paths::{self, CRATES, RECORD};
use super::starter_contents::affects_judging;
use crate::files::Files;
use crate::syntax::{ItemId, SourceFile, TaskId, tokens, with_stubs};

/// An item of a lab file.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct ItemPath {
    /// The file's path in the kit.
    pub file: String,
    /// The item.
    pub id: ItemId,
}

/// The sources of both crates, as the kit has them.
#[non_exhaustive]
pub struct Originals {
    /// Those outside `src/lab/`.
    pub given: Files,
    /// Those inside: the solutions in the reference, and the stubs in a starter.
    pub lab: BTreeMap<String, SourceFile>,
    /// The same with a stub for each task.
    pub stubs: BTreeMap<String, SourceFile>,
    /// The function of each task.
    pub functions: BTreeMap<TaskId, ItemPath>,
    /// Whether the kit is a starter, rather than the reference.
    pub is_starter: bool,
}

impl Originals {
    /// Those in a starter's record, or else the files of `kit` as they are.
    pub fn of(kit: &Kit) -> Result<Self> {
        Self::with_record(kit, Record::read(kit)?)
    }

    /// The same, for a caller that has read the `record` already.
    pub(crate) fn with_record(kit: &Kit, record: Option<Record>) -> Result<Self> {
        match record {
            Some(record) => Ok(record.originals()),
            None => Ok(Self::new(kit.rust_files_in(paths::source_folder)?, false)),
        }
    }

    pub(crate) fn new(sources: Files, is_starter: bool) -> Self {
        let mut originals = Self {
            given: Files::new(),
            lab: BTreeMap::new(),
            stubs: BTreeMap::new(),
            functions: BTreeMap::new(),
            is_starter,
        };
        for (path, contents) in sources {
            if paths::is_lab_file(&path) {
                originals.add_lab_file(path, SourceFile::new(&contents));
            } else {
                originals.given.insert(path, contents);
            }
        }
        originals
    }

    fn add_lab_file(&mut self, path: String, file: SourceFile) {
        for item in &file.items {
            if let Some(task) = file.task_of(item) {
                self.functions.insert(task, ItemPath { file: path.clone(), id: item.id.clone() });
            }
        }
        let stubs = if self.is_starter { file.clone() } else { with_stubs(&file) };
        self.stubs.insert(path.clone(), stubs);
        self.lab.insert(path, file);
    }

    /// The task whose function is the item `id` of the file at `path`.
    pub fn task_at(&self, path: &str, id: &ItemId) -> Option<&TaskId> {
        let (task, _) = self.functions.iter().find(|(_, at)| at.file == path && at.id == *id)?;
        Some(task)
    }

    /// The item whose signature or fields are pinned by one `line` of the lab.rs at
    /// `root`. That is the path after the `=`, as in `let _: fn(..) = queue::Queue::pop;`.
    pub(crate) fn pinned_at(&self, root: &str, line: usize) -> Option<ItemPath> {
        let text = str::from_utf8(self.given.get(root)?).ok()?;
        let (_, pinned) = text.lines().nth(line.checked_sub(1)?)?.split_once(" = ")?;
        let tokens = tokens(pinned);
        let path = tokens.iter().take_while(|token| token.is_word() || token.text == ":");
        let names: Vec<&str> = path.filter(|token| token.is_word()).map(|word| word.text).collect();
        let (module, id) = match names[..] {
            [module, name] => (module, ItemId::Free(name.into())),
            [module, owner, name] => {
                (module, ItemId::Member { owner: owner.into(), name: name.into() })
            }
            _ => return None,
        };
        let file = format!("{}/{module}.rs", root.strip_suffix(".rs")?);
        self.lab.get(&file)?.item(&id)?;
        Some(ItemPath { file, id })
    }
}

/// What a starter remembers of itself, in grader/originals.json. Line ends do not count.
#[derive(Deserialize, Serialize)]
pub struct Record {
    /// The text of each source of the two crates.
    sources: BTreeMap<String, String>,
    /// A checksum of each other file that a student should not change.
    checksums: BTreeMap<String, u32>,
}

impl Record {
    /// The record of a starter with these `files`.
    pub fn of(files: &Files) -> Self {
        let mut record = Self { sources: BTreeMap::new(), checksums: BTreeMap::new() };
        for (path, contents) in files {
            if CRATES.iter().any(|name| paths::is_within(path, &paths::source_folder(name))) {
                record.sources.insert(path.clone(), with_plain_line_ends(contents));
            } else if affects_judging(path) {
                record.checksums.insert(path.clone(), checksum(contents));
            }
        }
        record
    }

    /// The record of `kit`, if that is a starter.
    pub(crate) fn read(kit: &Kit) -> Result<Option<Self>> {
        let Ok(json) = fs::read(kit.root.join(RECORD)) else { return Ok(None) };
        serde_json::from_slice(&json)
            .with_context(|| format!("{RECORD} is damaged; take it from the starter again"))
    }

    fn originals(self) -> Originals {
        let sources = self.sources.into_iter().filter(|(path, _)| path.ends_with(".rs"));
        Originals::new(sources.map(|(path, text)| (path, text.into())).collect(), true)
    }

    /// The files of `kit` outside `src/lab/` that are no longer as they were handed out.
    pub(crate) fn changed_files(&self, kit: &Kit) -> Vec<String> {
        let read = |path: &str| fs::read(kit.root.join(path)).unwrap_or_default();
        let mut changed = Vec::new();
        for (path, text) in &self.sources {
            if !paths::is_lab_file(path) && with_plain_line_ends(&read(path)) != *text {
                changed.push(path.clone());
            }
        }
        for (path, sum) in &self.checksums {
            if checksum(&read(path)) != *sum {
                changed.push(path.clone());
            }
        }
        changed
    }
}

fn with_plain_line_ends(contents: &[u8]) -> String {
    String::from_utf8_lossy(contents).replace("\r\n", "\n")
}

fn checksum(contents: &[u8]) -> u32 {
    crc32fast::hash(with_plain_line_ends(contents).as_bytes())
}
