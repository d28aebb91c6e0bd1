//! Code tables and frequency tables as files.
//!
//! People paste tables from anywhere, and every separator is also a possible
//! symbol, so no line can be understood alone. Both kinds of table are read in
//! the same steps, each of which looks at the whole file:
//!
//! | Module | Step |
//! |---|---|
//! | `encoding`, `lines`, `long_file` | from bytes to the lines that say something |
//! | `cut`, `cell` | from lines to rows of cells, in each way that the text allows |
//! | `layout`, `heading`, `reading` | from rows to readings: which cells are symbols, and which values |
//! | `notation`, `number` | what the cells of a reading mean |
//! | `verdict` | which reading to believe, or which fault to report |

mod cell;
mod code_file;
mod cut;
pub(crate) mod encoding;
mod error;
mod frequency_file;
mod heading;
mod layout;
mod lines;
mod long_file;
mod notation;
mod number;
mod reading;
mod verdict;

pub use code_file::{format_code, parse_code};
pub use error::{Cause, FileError};
pub use frequency_file::{parse_frequencies, parse_named_frequencies};

/// The largest table that is read. A real one has at most 256 rows.
pub const MAX_BYTES: usize = 1 << 20;

/// Symbols go through the lab's code as bytes, so there can be no more.
const MAX_SYMBOLS: usize = 256;
