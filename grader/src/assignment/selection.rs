//! `TASK=`: which tasks to score.

use anyhow::{Result, ensure};

/// The tasks that were asked for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Selection {
    /// Every task, and style.
    All,
    /// Those whose ids begin so, in capitals or not: `b` means B1 to B5. A number is
    /// taken whole, so `B1` does not mean B10. There may be several beginnings, as in `B,C`.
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
            Self::Prefix(list) => prefixes(list).any(|prefix| begins(id, prefix)),
        }
    }

    /// The tasks and parts that it names. There are none if it is of all.
    pub fn names(&self) -> Vec<&str> {
        match self {
            Self::All => Vec::new(),
            Self::Prefix(list) => prefixes(list).collect(),
        }
    }

    /// Fails if there are `ids`, and it names anything that is none of them.
    pub fn ensure_among(&self, ids: &[&str]) -> Result<()> {
        let Self::Prefix(list) = self else { return Ok(()) };
        ensure!(prefixes(list).next().is_some(), "`{list}` names no task; try one such as B1");
        for prefix in prefixes(list) {
            ensure!(
                ids.is_empty() || ids.iter().any(|id| begins(id, prefix)),
                "there is no task {prefix}; try one of {}, or a part by its letter",
                ids.join(", ")
            );
        }
        Ok(())
    }
}

/// The beginnings in `list`. A comma too many does not add one that fits everything.
fn prefixes(list: &str) -> impl Iterator<Item = &str> {
    let named = list.split([',', ' ']).filter(|prefix| !prefix.is_empty());
    let everything = if list.is_empty() { Some("") } else { None };
    named.chain(everything)
}

fn begins(id: &str, prefix: &str) -> bool {
    let id = id.to_uppercase();
    let Some(rest) = id.strip_prefix(&prefix.to_uppercase()) else { return false };
    let cuts_a_number = prefix.ends_with(char::is_numeric) && rest.starts_with(char::is_numeric);
    !cuts_a_number
}

// BEGIN STAFF
#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_means_each_id_that_begins_so_with_its_number_whole() {
        for (task, expected) in [
            ("b", "B1 B10"),
            ("B1", "B1"),
            ("a1, STYLE,", "A1 style"),
            ("B10 A", "A1 B10"),
            (",", ""),
        ] {
            let mut ids = vec!["A1", "B1", "B10", "style"];
            ids.retain(|id| Selection::new(Some(task)).includes(id));
            assert_eq!(ids.join(" "), expected, "{task}");
        }
    }
}
// END STAFF
