//! Outputs that appear whole or not at all.

use std::fs::{self, File};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::{cannot, is_standard, platform};

/// The system gives up on a loop of links at about this length too.
const MAX_LINKS: usize = 40;

/// Somewhere to write. A regular file is drafted beside its place, and takes
/// that place only in [`commit`]. Its errors name it.
pub struct Output {
    name: String,
    file: File,
    /// Absent for a pipe or a device, which is written through.
    draft: Option<Draft>,
}

struct Draft {
    destination: PathBuf,
    /// Absent while the file has no name, so that a killed run leaves nothing.
    path: Option<TempPath>,
}

impl Output {
    /// Gets ready to write `path`, or standard output for `-`.
    pub fn create(path: &Path) -> io::Result<Self> {
        let (name, opened) = if is_standard(path) {
            ("standard output".into(), platform::stdout().map(|file| (file, None)))
        } else {
            (path.display().to_string(), open(path))
        };
        let (file, draft) = opened.map_err(|error| cannot("write", &name, error))?;
        Ok(Self { name, file, draft })
    }

    /// An output that holds just `contents`, ready to commit.
    pub fn holding(path: &Path, contents: impl AsRef<[u8]>) -> io::Result<Self> {
        let mut output = Self::create(path)?;
        output.write_all(contents.as_ref())?;
        Ok(output)
    }

    /// Whether what is written goes out at once, as to a pipe.
    pub fn is_written_through(&self) -> bool {
        self.draft.is_none()
    }

    /// Whether a person is looking at what is written.
    pub fn is_terminal(&self) -> bool {
        self.file.is_terminal()
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes).map_err(|error| cannot("write", &self.name, error))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

/// Puts finished outputs in their places. Whatever needs disk space is done
/// for all of them before the first one replaces anything.
pub fn commit(outputs: impl IntoIterator<Item = Output>) -> io::Result<()> {
    let mut ready = Vec::new();
    for Output { name, file, draft } in outputs {
        let Some(Draft { destination, path }) = draft else { continue };
        let path = match path {
            Some(path) => path,
            None => platform::give_name(&file, folder_of(&destination))
                .map_err(|error| cannot("write", &name, error))?,
        };
        ready.push((name, path, destination));
    }
    for (name, path, destination) in ready {
        path.persist(destination).map_err(|failure| cannot("write", &name, failure.error))?;
    }
    Ok(())
}

fn open(path: &Path) -> io::Result<(File, Option<Draft>)> {
    // Opening what is there refuses a folder or a read-only file, and changes nothing.
    let existing = match File::options().append(true).open(path) {
        Ok(file) => Some(file),
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let about = existing.as_ref().and_then(|file| file.metadata().ok());
    let destination = follow_links(path);
    let is_regular = about.as_ref().is_some_and(|about| about.is_file());
    if let Some(file) = existing
        && (!is_regular || platform::is_descriptor(&destination))
    {
        return Ok((file, None));
    }

    let (file, path) = platform::draft(folder_of(&destination))?;
    if let Some(about) = about {
        // Some file systems have no permissions to keep.
        let _ = file.set_permissions(about.permissions());
    }
    Ok((file, Some(Draft { destination, path })))
}

/// Where a chain of symbolic links ends, even if nothing is there yet.
pub(super) fn follow_links(path: &Path) -> PathBuf {
    let mut path = path.to_path_buf();
    for _ in 0..MAX_LINKS {
        match fs::read_link(&path) {
            Ok(target) if !platform::is_descriptor(&path) => path = folder_of(&path).join(target),
            _ => break,
        }
    }
    path
}

pub(super) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| *parent != Path::new("")).unwrap_or(Path::new("."))
}
