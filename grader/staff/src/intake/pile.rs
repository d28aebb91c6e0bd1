//! Every file of one attempt, in memory and within the limits. Nothing is
//! unpacked under its own name, so no path or link in it can lead anywhere.

use std::cmp::Reverse;
use std::io::Read;

use anyhow::{Result, ensure};

use super::file_names::{depth, is_called_old, original};

/// What even an empty file counts for, which bounds their number.
pub const FILE_OVERHEAD: u64 = 4096;
/// Archives, with the build products in them, may be this many times the size limit.
const PACKED_FACTOR: u64 = 40;
/// How many archives may lie one within another.
const NESTING: usize = 5;

const TOO_LARGE: &str = "it is over the size limit; leave out build products and large files";

/// One file. An archive counts as a folder in its path.
pub struct Found {
    /// Where it was.
    pub path: String,
    /// What it holds.
    pub contents: Vec<u8>,
    /// The serial number of its upload, and when it was changed, in seconds.
    age: (u64, u64),
}

impl Found {
    /// Sorts the newest first. A browser numbers the later of two downloads, and
    /// in a clone, where all the times are alike, only a name such as `old` tells.
    pub fn newest_first(&self) -> impl Ord + use<> {
        let copy = self.path.split('/').map(|name| original(name).1).max();
        (Reverse((self.age, copy)), is_called_old(&self.path), self.path.len())
    }

    /// Sorts first the one nearest the top, then the newest.
    pub fn best_first(&self) -> impl Ord + use<> {
        (depth(&self.path), self.newest_first())
    }
}

/// What has been read so far.
#[derive(Default)]
pub struct Pile {
    /// The files.
    pub files: Vec<Found>,
    /// The path of each that could not be read, and why.
    pub unread: Vec<(String, String)>,
    /// The serial number of the upload that is being read.
    pub serial: u64,
    limit: u64,
    kept: u64,
    passed: u64,
    entries: u64,
    nesting: usize,
}

impl Pile {
    /// An empty one, with room for `limit` bytes.
    pub fn new(limit: u64) -> Self {
        Self { limit, ..Self::default() }
    }

    /// Runs `read` for the entry at `path`. That may fail, since it may not be
    /// needed; an error here refuses the whole submission.
    pub fn try_entry(
        &mut self,
        path: &str,
        read: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        self.entries += 1;
        if let Err(error) = read(self) {
            self.unread.push((path.into(), error.to_string()));
        }
        let most = self.limit / FILE_OVERHEAD;
        ensure!(self.entries <= most, "it is over the limit of {most} files; send only sources");
        self.pass(0)
    }

    /// Counts `bytes` that are about to be unpacked, whether or not they are kept.
    pub fn pass(&mut self, bytes: u64) -> Result<()> {
        self.passed = self.passed.saturating_add(bytes);
        ensure!(self.passed <= self.limit.saturating_mul(PACKED_FACTOR), TOO_LARGE);
        Ok(())
    }

    /// Runs `read` for the contents of an archive.
    pub fn within_archive(&mut self, read: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        ensure!(self.nesting < NESTING, "it lies within {NESTING} other archives; pack it once");
        self.nesting += 1;
        let result = read(self);
        self.nesting -= 1;
        result
    }

    /// Keeps a file, unless its `size` shows that there is no room for it.
    pub fn keep(&mut self, path: &str, size: u64, modified: u64, source: impl Read) -> Result<()> {
        ensure!(size <= self.limit - self.kept, TOO_LARGE);
        self.kept += size;
        let mut contents = Vec::new();
        source.take(size + 1).read_to_end(&mut contents)?;
        ensure!(contents.len() as u64 == size, "it is damaged; pack it again");
        self.files.push(Found { path: path.into(), contents, age: (self.serial, modified) });
        Ok(())
    }
}
