//! Taking in: from what was handed in to the files that are graded.

pub mod submission;
