//! What the checks and tests stand on: the real programs in a scratch folder,
//! generated inputs, and right answers found another way.

pub mod check;
mod folder;
pub mod inputs;
pub mod oracle;
pub mod picture;
mod tree;
mod watch;

pub use folder::{Folder, program};
#[doc(hidden)]
pub use folder::{data, root};
pub use tree::Tree;
// BEGIN STAFF

/// The kit's rubric, with these `settings` under `[course]`.
#[doc(hidden)]
pub fn rubric_with(settings: &str) -> String {
    let rubric = std::fs::read_to_string(root().join("rubric.toml")).expect("the kit has one");
    format!("{rubric}\n[course]\n{settings}\n")
}
// END STAFF
