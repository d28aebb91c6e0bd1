//! What the Huffman lab gives you: codes and their tables, the files that
//! hold them, and the statistics. Nothing here solves a lab task.
//!
//! Students need only [`Bit`], [`Code`], [`Counts`], [`Weight`] and
//! [`CodeTable`].

pub mod bits;
mod buffer;
mod canonical;
pub mod cli;
mod code;
pub mod files;
pub mod gzip;
mod markup;
pub mod picture;
pub mod pipeline;
mod report;
mod solution;
mod summary;
pub mod symbol;
mod table;
pub mod trace;
pub mod utf8;
mod weights;

pub use buffer::ReadBuffer;
pub use canonical::Canonical;
pub use code::{Bit, Code, NotABit};
pub use report::Report;
pub use solution::Solution;
pub use summary::{Profile, Summary};
pub use table::{CodeTable, NoCode, TableError};
pub use weights::{Counts, Weight, Weights};
