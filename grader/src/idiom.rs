//! The rubric's hints for compile errors.

use serde::Deserialize;

/// The way round some of the compiler's errors.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Idiom {
    /// The ids of the tasks, between spaces; all tasks if empty.
    #[serde(default)]
    tasks: String,
    /// The codes of the errors, between spaces.
    errors: String,
    /// Text that the compiler's message must hold.
    #[serde(default)]
    says: String,
    /// The advice.
    pub hint: String,
    /// The heading in docs/lab.md.
    pub see: String,
}

impl Idiom {
    /// Whether it is for the compiler's `message` with this `code`, in `task`.
    pub fn fits(&self, task: &str, code: &str, message: &str) -> bool {
        let has = |list: &str, word: &str| list.split_whitespace().any(|listed| listed == word);
        (self.tasks.is_empty() || has(&self.tasks, task))
            && has(&self.errors, code)
            && message.contains(&self.says)
    }
}
