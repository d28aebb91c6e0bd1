//! The kit as it was handed out. Only `src/lab/` is handed in, so every score
//! is of those files among the originals of all the others.

use std::collections::BTreeMap;
use std::fs;

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use crate::files::{self, Files};
use crate::kit::Kit;
use crate::source::{LabFile, Part};

/// Where a starter keeps its [`Record`].
pub const RECORD: &str = "grader/originals.json";

/// The sources that the libraries are compiled from.
const SOURCES: [&str; 2] = ["encode/src", "decode/src"];

/// What else a score depends on.
const OTHERS: [&str; 6] = [
    "encode/Cargo.toml",
    "decode/Cargo.toml",
    "huffman/src",
    "rubric.toml",
    "rustfmt.toml",
    "tests",
];

/// What a starter remembers of itself.
#[derive(Deserialize, Serialize)]
pub struct Record {
    sources: BTreeMap<String, String>,
    checksums: BTreeMap<String, u32>,
}

impl Record {
    /// The record of a kit with these `files`. Line ends do not count.
    pub fn of(files: &Files) -> Self {
        let texts = |starts: &'static [&str]| {
            let chosen =
                files.iter().filter(|(path, _)| starts.iter().any(|s| path.starts_with(s)));
            chosen.map(|(path, file)| {
                (path.clone(), String::from_utf8_lossy(file).replace("\r\n", "\n"))
            })
        };
        let checksums = texts(&OTHERS).map(|(path, text)| (path, crc32fast::hash(text.as_bytes())));
        Self { sources: texts(&SOURCES).collect(), checksums: checksums.collect() }
    }
}

/// The sources of both crates, as the kit has them.
pub struct Originals {
    /// Those outside `src/lab/`.
    pub given: Files,
    /// Those inside: the solutions in the reference, and the stubs in a starter.
    pub lab: BTreeMap<String, LabFile>,
    /// The same with a stub for each task.
    pub stubs: BTreeMap<String, LabFile>,
    /// The function of each task, by its id.
    pub tasks: BTreeMap<String, Part>,
    /// In a starter, the files outside `src/lab/` that have been changed since.
    pub changed: Option<Vec<String>>,
}

impl Originals {
    /// Those in a starter's record, or else the files of `kit` as they are.
    pub fn of(kit: &Kit) -> Result<Self> {
        let Ok(json) = fs::read(kit.root.join(RECORD)) else {
            return Ok(Self::new(files::read(&kit.root, &SOURCES)?, None));
        };
        let then: Record = serde_json::from_slice(&json)
            .with_context(|| format!("{RECORD} is damaged; take it from the starter again"))?;
        let now = Record::of(&files::read(&kit.root, &[&SOURCES[..], &OTHERS].concat())?);
        let sources =
            then.sources.iter().filter(|(path, text)| now.sources.get(*path) != Some(text));
        let others =
            then.checksums.iter().filter(|(path, sum)| now.checksums.get(*path) != Some(sum));
        let changed = sources.map(|(path, _)| path).chain(others.map(|(path, _)| path));
        let changed = changed.filter(|path| !is_lab(path)).cloned().collect();
        let sources = then.sources.into_iter().map(|(path, text)| (path, text.into()));
        Ok(Self::new(sources.collect(), Some(changed)))
    }

    fn new(sources: Files, changed: Option<Vec<String>>) -> Self {
        let sources = sources.into_iter().filter(|(path, _)| path.ends_with(".rs"));
        let (lab, given): (Files, Files) = sources.partition(|(path, _)| is_lab(path));
        let lab: BTreeMap<String, LabFile> =
            lab.into_iter().map(|(path, file)| (path, LabFile::new(&file))).collect();
        let stubs = lab.iter().map(|(path, file)| (path.clone(), file.stubbed())).collect();
        let mut tasks = BTreeMap::new();
        for (path, file) in &lab {
            for piece in &file.pieces {
                tasks.extend(
                    file.task_of(piece).map(|id| (id.into(), (path.clone(), piece.key.clone()))),
                );
            }
        }
        Self { given, lab, stubs, tasks, changed }
    }

    /// Whether this is a starter, and the lab files `sent` are still its own.
    pub fn are_all(&self, sent: &Files) -> bool {
        let lab = self.lab.iter().map(|(path, file)| (path, file.text.as_bytes()));
        self.changed.is_some() && lab.eq(sent.iter().map(|(path, file)| (path, &file[..])))
    }

    /// The task whose function is `key` in the file `path`.
    pub fn task_at(&self, path: &str, key: &str) -> Option<&str> {
        let mut tasks = self.tasks.iter();
        tasks
            .find(|(_, (file, function))| file == path && function == key)
            .map(|(id, _)| id.as_str())
    }
}

fn is_lab(path: &str) -> bool {
    path.contains("/src/lab/")
}
