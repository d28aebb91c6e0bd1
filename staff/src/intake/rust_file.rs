//! A file that was sent and may be Rust.

use grader::syntax::TaskId;

use crate::archives::SentFile;
use crate::archives::file_names::{extension, original_name};
use crate::text::Text;

/// Such a file, as text.
pub struct RustFile<'u> {
    pub sent: &'u SentFile,
    /// Its original name, in lower case.
    pub name: String,
    /// With LF line ends.
    pub text: String,
    /// Whether its encoding had to be guessed.
    pub is_guessed: bool,
    /// The first task in it, which tells a lab file under any name.
    pub first_task: Option<TaskId>,
}

impl<'u> RustFile<'u> {
    /// `sent`, if its name allows.
    pub fn of(sent: &'u SentFile) -> Option<Self> {
        let name = original_name(&sent.path).to_lowercase();
        if !["rs", "txt"].contains(&extension(&name).as_str()) {
            return None;
        }
        let decoded = Text::decode(&sent.contents);
        let text = decoded.with_plain_lines();
        let first_task = TaskId::first_in(&text);
        Some(Self { sent, name, text, is_guessed: decoded.is_guessed(), first_task })
    }

    /// Where it was sent.
    pub fn path(&self) -> &'u str {
        &self.sent.path
    }
}
