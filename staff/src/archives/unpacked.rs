//! Every file of one attempt, in memory and within the limits. Nothing is
//! unpacked under its own name, so no path or link in it can lead anywhere.

use std::cmp::Reverse;
use std::io::Read;

use anyhow::{Result, ensure};

use super::file_names::{copy_number, depth, is_called_old};

/// What even an empty file counts for, which bounds their number.
pub const FILE_OVERHEAD: u64 = 4096;

/// Archives, with the build products in them, may be this many times the size limit.
const PACKED_FACTOR: u64 = 40;

/// How many archives may lie one within another.
const NESTING: usize = 5;

const TOO_LARGE: &str = "it is over the size limit; leave out build products and large files";

/// One file that was read.
pub struct SentFile {
    /// Where it was. An archive counts as a folder.
    pub path: String,
    pub contents: Vec<u8>,
    /// The serial number of the upload that it came in.
    serial: u64,
    /// When it was changed, in seconds.
    modified: u64,
}

impl SentFile {
    /// Sorts the newest first. A browser numbers the later of two downloads, and
    /// in a clone, where all the times are alike, only a name such as `old` tells.
    pub fn newest_first(&self) -> impl Ord + use<> {
        let copy = self.path.split('/').map(copy_number).max();
        (Reverse((self.serial, self.modified, copy)), is_called_old(&self.path), self.path.len())
    }

    /// Sorts first the one nearest the top, then the newest.
    pub fn best_first(&self) -> impl Ord + use<> {
        (depth(&self.path), self.newest_first())
    }
}

/// One file that could not be read.
pub struct UnreadFile {
    pub path: String,
    pub reason: String,
}

/// What has been read so far.
#[derive(Default)]
pub struct Unpacked {
    pub files: Vec<SentFile>,
    pub unread: Vec<UnreadFile>,
    /// The serial number of the upload that is being read.
    pub serial: u64,
    /// How many bytes may be kept.
    limit: u64,
    bytes_kept: u64,
    /// All that has been unpacked, even if it was then dropped.
    bytes_seen: u64,
    entries: u64,
    /// How many archives are open, one within another.
    nesting: usize,
}

impl Unpacked {
    /// Nothing yet, with room for `limit` bytes.
    pub fn new(limit: u64) -> Self {
        Self { limit, ..Self::default() }
    }

    /// Runs `read` for the entry at `path`. If that fails, the entry is listed as unread,
    /// since it may not be needed. An error from here refuses the whole submission.
    pub fn try_entry(
        &mut self,
        path: &str,
        read: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        self.entries += 1;
        if let Err(error) = read(self) {
            self.unread.push(UnreadFile { path: path.into(), reason: error.to_string() });
        }
        let most = self.limit / FILE_OVERHEAD;
        ensure!(self.entries <= most, "it is over the limit of {most} files; send only sources");
        self.ensure_not_a_bomb()
    }

    /// Counts `bytes` that are about to be unpacked, whether or not they are kept.
    pub fn count_seen(&mut self, bytes: u64) -> Result<()> {
        self.bytes_seen = self.bytes_seen.saturating_add(bytes);
        self.ensure_not_a_bomb()
    }

    fn ensure_not_a_bomb(&self) -> Result<()> {
        ensure!(self.bytes_seen <= self.limit.saturating_mul(PACKED_FACTOR), TOO_LARGE);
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
        ensure!(size <= self.limit - self.bytes_kept, TOO_LARGE);
        self.bytes_kept += size;
        let mut contents = Vec::new();
        source.take(size + 1).read_to_end(&mut contents)?;
        ensure!(contents.len() as u64 == size, "it is damaged; pack it again");
        self.files.push(SentFile { path: path.into(), contents, serial: self.serial, modified });
        Ok(())
    }
}
