//! Reading the starter that `FROM=` names. Only one that is whole and as staff made it will do.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

use crate::assignment::Record;
use crate::assignment::paths::{RECORD, is_within};
use crate::files::{self, Files};

/// Folders into which no starter writes.
const OFF_LIMITS: [&str; 3] = [".git", "out", "target"];

/// A starter, in memory.
pub struct NewStarter {
    /// What it says of itself.
    pub record: Record,
    /// The files that the record lists.
    pub files: Files,
}

impl NewStarter {
    /// The one in the zip at `path`, or in the folder that a browser has unpacked it to.
    pub fn read(path: &Path) -> Result<Self> {
        ensure!(path.exists(), "there is no such file; give its path, as in FROM=../starter.zip");
        let mut all = if path.is_dir() {
            files::read(path, &[""])?
        } else {
            files::unzip(&fs::read(path)?).context("it is damaged, or no zip; download it again")?
        };
        let tops: Vec<&str> = all.keys().filter_map(|path| path.strip_suffix(RECORD)).collect();
        let [top] = tops[..] else { bail!("it is no starter; use the zip that staff hand out") };
        let top = top.to_owned();

        let record: Record = serde_json::from_slice(&all[&format!("{top}{RECORD}")])
            .context("it is damaged; download it again")?;
        ensure!(record.is_complete(), "it is older than the starter that you have");
        let mut files = Files::new();
        for path in record.paths() {
            ensure!(is_safe(path), "it would write to {path}, which no starter does");
            let file = all.remove(&format!("{top}{path}"));
            let Some(file) = file.filter(|contents| record.has(path, contents)) else {
                bail!("its {path} is not as staff handed it out; download it again");
            };
            files.insert(path.clone(), file);
        }
        Ok(Self { record, files })
    }
}

/// Whether `path` leads to a place in the starter's folder that a starter may fill.
fn is_safe(path: &str) -> bool {
    let is_plain = |name: &str| !["", ".", ".."].contains(&name) && !name.contains([':', '\\']);
    let path = path.to_lowercase();
    path.split('/').all(is_plain) && !OFF_LIMITS.iter().any(|folder| is_within(&path, folder))
}
