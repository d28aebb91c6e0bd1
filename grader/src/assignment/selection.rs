//! `TASK=`: which tasks to score.

use anyhow::{Result, ensure};

/// The tasks that were asked for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Selection {
    /// Every task, and style.
    All,
    /// Those whose ids begin so, in capitals or not: `b` means B1 to B5.
    Prefix(String),
}

impl Selection {
    /// What the argument `task` asks for, if it is given.
    pub fn new(task: Option<&str>) -> Self {
        match task {
            Some(prefix) => Self::Prefix(prefix.into()),
            None => Self::All,
        }
    }

    /// Whether it includes the line of the report that has this `id`.
    pub fn includes(&self, id: &str) -> bool {
        match self {
            Self::All => true,
            Self::Prefix(prefix) => id.to_uppercase().starts_with(&prefix.to_uppercase()),
        }
    }

    /// Fails if there are `ids`, and it includes none of them.
    pub fn ensure_among(&self, ids: &[&str]) -> Result<()> {
        let Self::Prefix(prefix) = self else { return Ok(()) };
        ensure!(
            ids.is_empty() || ids.iter().any(|id| self.includes(id)),
            "there is no task {prefix}; try one of {}, or a part by its letter",
            ids.join(", ")
        );
        Ok(())
    }
}
