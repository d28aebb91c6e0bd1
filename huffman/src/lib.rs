//! What the Huffman lab gives you: codes and their tables, the files that
//! hold them, and the statistics. Nothing here solves a lab task.
//!
//! Students need only [`Bit`], [`Code`], [`Counts`], [`Weight`] and
//! [`CodeTable`]. Whatever is hidden from these docs is public only for the two programs.

pub mod bits;
mod buffer;
mod canonical;
#[doc(hidden)]
pub mod cli;
mod code;
pub mod files;
pub mod gzip;
mod markup;
#[doc(hidden)]
pub mod picture;
#[doc(hidden)]
pub mod pipeline;
mod report;
mod solution;
mod summary;
#[doc(hidden)]
pub mod symbol;
mod table;
#[doc(hidden)]
pub mod trace;
#[doc(hidden)]
pub mod utf8;
mod weights;

pub use canonical::Canonical;
pub use code::{Bit, Code, NotABit};
pub use summary::{Profile, Summary};
pub use table::{CodeTable, NoCode, TableError};
pub use weights::{Counts, Weight, Weights};

#[doc(hidden)]
pub use {buffer::ReadBuffer, report::Report, solution::Solution};
