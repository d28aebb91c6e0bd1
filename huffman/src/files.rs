//! Code tables and frequency tables as files.
//!
//! Both are read in the same steps: undo the text encoding, split into rows,
//! decide how the symbols are spelled, and only then read the second column.

mod code_file;
pub(crate) mod encoding;
mod error;
mod fields;
mod frequency_file;
mod notation;
mod rows;

pub use code_file::{format_code, parse_code};
pub use error::{Cause, FileError};
pub use frequency_file::parse_frequencies;

/// The largest table that is read. A real one has at most 256 rows.
pub const MAX_BYTES: usize = 1 << 20;
