//! A file, a pipe or a string to read, with a progress bar for long work.

use std::fs::File;
use std::io::{self, Cursor, Read, Seek};
use std::path::Path;
use std::time::Duration;

use anyhow::Context;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

use super::{cannot, is_standard};
use crate::files::{self, FileError};
use crate::symbol::Notation;

/// Work that is over sooner than this shows no bar.
const PATIENCE: Duration = Duration::from_millis(300);

enum Source {
    File(File),
    Text(Cursor<Vec<u8>>),
    /// Something that can be read only once.
    Stream(Box<dyn Read + Send>),
}

/// Bytes to read. Its errors name it.
pub struct Input {
    name: String,
    source: Source,
    progress: Option<ProgressBar>,
}

impl Input {
    /// Opens `path`, or standard input for `-`.
    pub fn open(path: &Path) -> io::Result<Self> {
        if is_standard(path) {
            return Ok(Self::new("standard input", Source::Stream(Box::new(io::stdin()))));
        }
        let name = path.display().to_string();
        let file = File::open(path).map_err(|error| cannot("open", &name, error))?;
        // Files under /proc claim to be empty, and differ each time they are read.
        if file.metadata().is_ok_and(|about| about.is_file() && about.len() > 0) {
            Ok(Self::new(&name, Source::File(file)))
        } else {
            Ok(Self::new(&name, Source::Stream(Box::new(file))))
        }
    }

    /// Bytes given on the command line.
    pub fn text(text: &[u8]) -> Self {
        Self::new("the text", Source::Text(Cursor::new(text.to_vec())))
    }

    fn new(name: &str, source: Source) -> Self {
        Self { name: name.into(), source, progress: None }
    }

    /// What to call this input in a message.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The first `length` bytes, or all if there are fewer. They will be read
    /// again, so this must come before any reading.
    pub fn peek(&mut self, length: u64) -> io::Result<Vec<u8>> {
        let mut head = Vec::new();
        self.by_ref().take(length).read_to_end(&mut head)?;
        if let Source::Stream(stream) = &mut self.source {
            let mut rest = std::mem::replace(stream, Box::new(io::empty()));
            // A terminal that has ended once would wait for input again.
            let has_ended = (head.len() as u64) < length;
            if has_ended {
                rest = Box::new(io::empty());
            }
            *stream = Box::new(Cursor::new(head.clone()).chain(rest));
        } else {
            self.rewind()?;
        }
        Ok(head)
    }

    /// Goes back to the start. A pipe is copied to a temporary file for this,
    /// so the first call must come before any reading.
    pub fn rewind(&mut self) -> io::Result<()> {
        match &mut self.source {
            Source::File(file) => file.rewind(),
            Source::Text(text) => text.rewind(),
            Source::Stream(_) => {
                let action = format!("keep a copy in {} of", std::env::temp_dir().display());
                let mut copy = tempfile::tempfile().map_err(|e| cannot(&action, &self.name, e))?;
                // An error in reading names its file already, and no longer has the system's number.
                io::copy(self, &mut copy).map_err(|error| match error.raw_os_error() {
                    Some(_) => cannot(&action, &self.name, error),
                    None => error,
                })?;
                self.source = Source::File(copy);
                self.rewind()
            }
        }
    }

    /// Shows how reading goes from here on, if standard error is a terminal.
    pub fn show_progress(&mut self, activity: &'static str) {
        let (length, template) = match &self.source {
            Source::File(file) => (
                file.metadata().ok().map(|about| about.len()),
                "{msg} [{wide_bar}] {bytes}/{total_bytes}, {eta} left",
            ),
            _ => (None, "{msg} {bytes}, {bytes_per_sec}"),
        };
        let style = ProgressStyle::with_template(template).expect("the template is well formed");
        let bar = ProgressBar::with_draw_target(length, ProgressDrawTarget::hidden());
        let bar = bar.with_style(style.progress_chars("=> ")).with_message(activity);
        self.progress = Some(bar.with_finish(ProgressFinish::AndClear));
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = match &mut self.source {
            Source::File(file) => file.read(buffer),
            Source::Text(text) => text.read(buffer),
            Source::Stream(stream) => stream.read(buffer),
        };
        let length = read.map_err(|error| cannot("read", &self.name, error))?;
        if length == 0 {
            self.progress = None;
        } else if let Some(bar) = &self.progress {
            if bar.is_hidden() && bar.elapsed() > PATIENCE {
                bar.set_draw_target(ProgressDrawTarget::stderr());
            }
            bar.inc(length as u64);
        }
        Ok(length)
    }
}

/// Reads the table at `path` with `parse`, and gives its file's size too.
pub fn read_table<T>(
    path: &Path,
    notation: Option<Notation>,
    parse: fn(&[u8], Option<Notation>) -> Result<T, FileError>,
) -> anyhow::Result<(T, u64)> {
    let mut input = Input::open(path)?;
    let mut file = Vec::new();
    // One byte more than is allowed is enough for `parse` to refuse it.
    input.by_ref().take(files::MAX_BYTES as u64 + 1).read_to_end(&mut file)?;
    Ok((parse(&file, notation).context(input.name)?, file.len() as u64))
}
