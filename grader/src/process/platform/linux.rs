//! What Linux says of a group of processes, in /proc.

use std::collections::BTreeMap;
use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::Usage;

// The fields of a `stat` file, numbered as in proc_pid_stat(5).
const STATE: usize = 3;
const GROUP: usize = 5;
const TIMES: [usize; 4] = [14, 15, 16, 17];
const RESIDENT_PAGES: usize = 24;

/// The unit in which a file's blocks are counted.
const BLOCK_BYTES: u64 = 512;

/// A process or a thread, as it was a moment ago.
struct Process {
    folder: PathBuf,
    /// Its `stat` file from [`STATE`] on. The name before that may hold anything.
    stat: String,
}

impl Process {
    /// Each that is listed in `folder`.
    fn all_in(folder: &Path) -> Option<impl Iterator<Item = Self> + use<>> {
        Some(fs::read_dir(folder).ok()?.flatten().filter_map(|entry| {
            let stat = fs::read(entry.path().join("stat")).ok()?;
            let stat = String::from_utf8_lossy(&stat).rsplit(')').next()?.to_owned();
            Some(Self { folder: entry.path(), stat })
        }))
    }

    fn field(&self, field: usize) -> &str {
        self.stat.split_ascii_whitespace().nth(field - STATE).unwrap_or_default()
    }

    fn number(&self, field: usize) -> u64 {
        self.field(field).parse().unwrap_or(0)
    }

    /// The files that it has open though they are in no folder, as a memfd is.
    fn nameless_files(&self) -> impl Iterator<Item = fs::Metadata> {
        let open = fs::read_dir(self.folder.join("fd")).into_iter().flatten().flatten();
        let files = open.filter_map(|entry| fs::metadata(entry.path()).ok());
        files.filter(|file| file.is_file() && file.nlink() == 0)
    }
}

fn group(leader: u32) -> Option<impl Iterator<Item = Process>> {
    let all = Process::all_in(Path::new("/proc"))?;
    Some(all.filter(move |process| process.number(GROUP) == u64::from(leader)))
}

/// What the group of `leader` is using, if this system says.
pub fn usage(leader: u32) -> Option<Usage> {
    let tick = Duration::from_secs(1) / rustix::param::clock_ticks_per_second() as u32;
    let mut usage = Usage::default();
    // Several processes may have the same file open.
    let mut nameless = BTreeMap::new();
    for process in group(leader)? {
        let ticks: u64 = TIMES.iter().map(|&field| process.number(field)).sum();
        usage.cpu += tick * ticks as u32;
        usage.bytes += process.number(RESIDENT_PAGES) * rustix::param::page_size() as u64;
        usage.processes += 1;
        for file in process.nameless_files() {
            nameless.insert((file.dev(), file.ino()), file.blocks() * BLOCK_BYTES);
        }
    }
    usage.bytes += nameless.values().sum::<u64>();
    Some(usage)
}

/// Whether every thread in the group of `leader` is waiting of its own accord,
/// rather than stopped, or waiting for a core or a disk.
pub(crate) fn is_asleep(leader: u32) -> bool {
    let Some(group) = group(leader) else { return false };
    let threads = group.filter_map(|process| Process::all_in(&process.folder.join("task")));
    // `Z` has ended, and is still listed.
    threads.flatten().all(|thread| ["S", "Z"].contains(&thread.field(STATE)))
}
