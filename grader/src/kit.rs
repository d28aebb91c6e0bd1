//! The tree that a command works in: the reference, or a student's starter.

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result};

use crate::files::{self, Files};
use crate::rubric::{Rubric, Task};

/// The crates that hold the students' files, in `src/lab/`.
pub const CRATES: [&str; 2] = ["encode", "decode"];

/// A lab kit on disk.
pub struct Kit {
    /// The folder of rubric.toml.
    pub root: PathBuf,
    /// That file, as it is written.
    pub rubric_text: String,
    /// That file, as it was understood.
    pub rubric: Rubric,
}

impl Kit {
    /// The kit that the current folder is in.
    pub fn find() -> Result<Self> {
        let root = round_trip::find_kit()?;
        let rubric_text = fs::read_to_string(root.join("rubric.toml"))
            .context("cannot read rubric.toml, which must be saved as UTF-8")?;
        let rubric = Rubric::parse(&rubric_text).context("rubric.toml")?;
        Ok(Self { root, rubric_text, rubric })
    }

    /// The Rust files in `src/lab/`.
    pub fn lab_files(&self) -> Result<Files> {
        let folders = CRATES.map(|name| format!("{name}/src/lab"));
        let mut lab = files::read(&self.root, &folders.each_ref().map(String::as_str))?;
        lab.retain(|path, _| path.ends_with(".rs"));
        Ok(lab)
    }
}

/// What stands in a starter where the solution of `task` was. A `drop` must not
/// panic, or it would hide every other task's message.
pub fn stub(task: &str, is_drop: bool) -> String {
    if is_drop { format!("// TODO {task}") } else { format!("todo!(\"{task}\")") }
}

/// The `file:line` at which to work on `task`, and whether its stub is still there.
pub fn locate(task: &Task, lab: &Files) -> (String, bool) {
    let text = String::from_utf8_lossy(lab.get(&task.file).map_or(&[], Vec::as_slice));
    let lines = || text.lines().map(str::trim).zip(1..);
    let heading = format!("/// Task {}:", task.id);
    let mut from_heading = lines().skip_while(|(line, _)| !line.starts_with(&heading));
    let function = from_heading.find(|(line, _)| !line.starts_with("///"));
    let panicking = lines().find(|(line, _)| line.starts_with(&stub(&task.id, false)));
    // The comment in `drop` may well be left above a real attempt.
    let mut after_comment = lines().skip_while(|(line, _)| *line != stub(&task.id, true));
    let empty = after_comment.next().filter(|_| after_comment.next().is_some_and(|l| l.0 == "}"));
    let stub = panicking.or(empty);
    (format!("{}:{}", task.file, stub.or(function).map_or(1, |(_, number)| number)), stub.is_some())
}

/// The `file:line` of a line that prints, in the file of `task` if it has one.
pub fn find_print(task: &Task, lab: &Files) -> Option<String> {
    let prints = |line: &str| {
        let (code, _) = line.split_once("//").unwrap_or((line, ""));
        ["print!", "println!", "dbg!"].iter().any(|name| code.contains(name))
    };
    lab.get_key_value(&task.file).into_iter().chain(lab).find_map(|(path, text)| {
        let index = String::from_utf8_lossy(text).lines().position(prints)?;
        Some(format!("{path}:{}", index + 1))
    })
}
