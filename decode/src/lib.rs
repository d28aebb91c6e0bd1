//! Part A of the lab: code table → tree → bytes.
//!
//! The files to edit are in `lab/`.

#[cfg(feature = "args")]
#[doc(hidden)]
pub mod args;
pub mod lab;
mod node;

pub use node::{DeadEnd, Node};
