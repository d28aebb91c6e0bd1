//! Handing back: marks in the forms that people and their systems read.

pub mod adjust;
mod gradebook;
pub(crate) mod grades;
mod marks;
mod matching;
pub(crate) mod sources;
pub(crate) mod summary;
mod upload;

pub use gradebook::Gradebook;
pub use marks::Marks;
pub use upload::{Filled, Upload};
