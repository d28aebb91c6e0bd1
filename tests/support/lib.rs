//! What the checks and tests stand on: the real programs in a scratch folder,
//! generated inputs, and right answers found another way.

mod folder;
pub mod inputs;
pub mod oracle;

pub use folder::{Folder, data, program, root};
