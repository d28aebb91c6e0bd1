//! Parts B and C of the lab: bytes → counts → queue → tree → codes.
//!
//! The files to edit are in `lab/`. [`build_tree_with`] shows how they fit together.

pub mod audit;
mod build;
pub mod lab;
mod node;

pub use build::{Ties, build_tree, build_tree_with};
pub use node::Node;
