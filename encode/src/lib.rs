//! Parts B and C of the lab: bytes → counts → queue → tree → codes.
//!
//! The files to edit are in `lab/`. [`build_tree`] shows how they fit together.

mod build;
pub mod lab;
mod node;

pub use build::build_tree;
pub use node::Node;
