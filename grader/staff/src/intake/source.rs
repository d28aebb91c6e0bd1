//! A file that was sent and may be Rust.

use super::file_names::{extension, original};
use super::pile::Found;
use super::text::Text;

/// Such a file, as text.
pub struct Source<'p> {
    /// As it was sent.
    pub found: &'p Found,
    /// Its original name, in lower case.
    pub name: String,
    /// With LF line ends.
    pub text: String,
    /// Whether its encoding had to be guessed.
    pub is_guessed: bool,
}

impl<'p> Source<'p> {
    /// `found`, if its name allows.
    pub fn of(found: &'p Found) -> Option<Self> {
        let name = original(&found.path).0.to_lowercase();
        ["rs", "txt"].contains(&&*extension(&name)).then(|| {
            let text = Text::decode(&found.contents);
            Self { found, name, text: text.with_plain_lines(), is_guessed: text.is_guessed() }
        })
    }

    /// Whether it holds a task of the lab.
    pub fn has_task(&self) -> bool {
        first_heading(&self.text).is_some()
    }
}

/// The id in the first `/// Task B1:`, which tells a lab file under any name.
pub fn first_heading(text: &str) -> Option<&str> {
    text.lines().find_map(|line| Some(line.trim().strip_prefix("/// Task ")?.split_once(':')?.0))
}
