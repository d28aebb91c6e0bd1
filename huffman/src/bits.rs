//! encoded.txt: bits as the characters `0` and `1`.

mod read;
mod write;

pub use read::{Packed, ReadError, read};
pub use write::{WriteError, write};
