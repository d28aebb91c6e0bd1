//! The name of a task.

use std::collections::BTreeSet;
use std::fmt;

/// Such as `B1`. The doc comment of a task's function begins `Task B1:`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct TaskId(String);

/// Some tasks, in the order of their ids.
pub type TaskIds = BTreeSet<TaskId>;

impl TaskId {
    /// The id as the rubric and the doc comments spell it.
    pub fn new(id: &str) -> Self {
        Self(id.into())
    }

    /// The task that the first doc comment of this kind in `text` names.
    pub fn first_in(text: &str) -> Option<Self> {
        text.lines().find_map(|line| {
            let (id, _) = line.trim().strip_prefix("/// Task ")?.split_once(':')?;
            Some(Self::new(id))
        })
    }

    /// The id as text.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for TaskId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}
