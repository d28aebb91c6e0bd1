//! What was handed out: the kit on disk, its rubric, and its original sources.

mod kit;
mod originals;
pub mod paths;
mod rubric;
mod selection;

pub use kit::Kit;
pub use originals::{ItemPath, Originals, Record};
pub use rubric::{AllLimits, Check, CheckEntry, Idiom, Rubric, STYLE, StylePoints, Suite, Task};
pub use selection::Selection;
