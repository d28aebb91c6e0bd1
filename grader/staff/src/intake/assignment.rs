//! What students were given, and how far a file has come from that.

use grader::files::Files;
use grader::kit::locate;
use grader::rubric::Rubric;

/// What students were given.
pub struct Assignment<'k> {
    /// Its tasks and limits.
    pub rubric: &'k Rubric,
    /// The files of `src/lab/`, as the starter has them.
    pub stubs: Files,
}

/// How far a copy has got from the stub.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Progress {
    Written,
    /// It was changed, but each task's `todo!` is still there.
    Begun,
    /// It is the stub, or empty.
    Untouched,
}

impl Assignment<'_> {
    /// How far `text` has got, as a copy of the lab file at `path`.
    pub fn progress(&self, path: &str, text: &str) -> Progress {
        let (lab, written) = (Files::from([(path.into(), text.into())]), code(text));
        let mut tasks = self.rubric.tasks.iter().filter(|task| task.file == path).peekable();
        if written.is_empty() || written == code(&String::from_utf8_lossy(&self.stubs[path])) {
            Progress::Untouched
        } else if tasks.peek().is_some() && tasks.all(|task| locate(task, &lab).1) {
            Progress::Begun
        } else {
            Progress::Written
        }
    }
}

/// `text` without its comments, its layout, and the lines that a stub is made of.
fn code(text: &str) -> String {
    let lines = text.lines().map(|line| line.split("//").next().unwrap_or_default().trim());
    let lines = lines.filter(|line| !line.starts_with("todo!(") && !line.starts_with("let _ = "));
    lines.flat_map(str::split_whitespace).collect()
}
