//! `make run`, for programs that have a [`Kit`].

use std::path::PathBuf;

pub use round_trip::is_identical;

use crate::kit::Kit;

/// Takes `book` through both programs, with their files in out/.
pub fn run(kit: &Kit, book: Option<PathBuf>) -> anyhow::Result<bool> {
    round_trip::run(&kit.root, book)
}
