//! The markers around what students do not get as it is.

use crate::task_id::TaskId;

/// The lines of a file from one marker to the next.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Block {
    /// The solution of a task, which gives way to a stub.
    Solution(TaskId),
    /// Lines that a starter lacks.
    Staff {
        /// What begins a comment in its file.
        comment: &'static str,
    },
}

impl Block {
    /// The block that begins with `line`, if that is such a marker.
    pub fn begun_by(line: &str) -> Option<Self> {
        let words: Vec<&str> = line.split_whitespace().collect();
        let [comment, "BEGIN", what @ ..] = &words[..] else { return None };
        match (*comment, what) {
            ("//", ["SOLUTION", task]) => Some(Self::Solution(TaskId::new(task))),
            ("//", ["STAFF"]) => Some(Self::Staff { comment: "//" }),
            ("#", ["STAFF"]) => Some(Self::Staff { comment: "#" }),
            _ => None,
        }
    }

    /// The marker that ends it.
    pub fn end_marker(&self) -> String {
        match self {
            Self::Solution(_) => "// END SOLUTION".into(),
            Self::Staff { comment } => format!("{comment} END STAFF"),
        }
    }

    /// Whether `line` is that marker.
    pub fn is_ended_by(&self, line: &str) -> bool {
        line.split_whitespace().eq(self.end_marker().split(' '))
    }
}

/// Whether `line` is meant as a marker, however it is spelled.
pub fn is_meant_as_a_marker(line: &str) -> bool {
    let letters: String = line.chars().filter(char::is_ascii_alphabetic).collect();
    let markers = ["BEGINSOLUTION", "ENDSOLUTION", "BEGINSTAFF", "ENDSTAFF"];
    markers.iter().any(|marker| letters.to_uppercase().starts_with(marker))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_block_is_ended_only_by_its_own_marker() {
        let begins = ["// BEGIN SOLUTION B1", "  //  BEGIN STAFF\r\n", "# BEGIN STAFF"];
        let ends = ["\t// END SOLUTION\n", "// END STAFF", "#  END STAFF "];
        for (index, line) in begins.into_iter().enumerate() {
            let block = Block::begun_by(line).unwrap();
            assert_eq!(ends.map(|end| block.is_ended_by(end)), [0, 1, 2].map(|it| it == index));
        }
    }

    #[test]
    fn a_misspelled_marker_begins_nothing_but_is_noticed() {
        for line in ["//BEGIN STAFF", "// begin solution B1", "// BEGIN SOLUTION", "# end staff"] {
            assert!(Block::begun_by(line).is_none() && is_meant_as_a_marker(line), "{line}");
        }
        assert!(!is_meant_as_a_marker("// The end of the solution."));
    }
}
