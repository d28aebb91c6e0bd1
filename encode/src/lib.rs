//! Parts B, C and D of the lab: bytes → counts → queue → tree → codes.
//!
//! The files to edit are in `lab/`. [`build_tree_with`] shows how they fit together.

#[cfg(feature = "args")]
#[doc(hidden)]
pub mod args;
#[doc(hidden)]
pub mod audit;
mod build;
pub mod lab;
mod node;
mod ranked;

pub use build::{QueueKind, Ties, build_tree, build_tree_with};
pub use node::Node;
pub use ranked::{Ranked, build_tree_in_heap};
