//! Handing back: marks in the forms that people and their systems read.
//!
//! A report is cut down to the `scope`, and becomes `marks` with the `lateness` and the
//! `adjustments` from the file that `adjust` reads. A `sum` makes the total. `standing` says
//! whether a mark can be uploaded, and why not. All else here writes those marks in some form.

mod addressees;
pub mod adjust;
mod adjustments;
pub(crate) mod class_page;
mod feedback;
pub(crate) mod feedback_zip;
mod gradebook;
pub(crate) mod grades;
pub(crate) mod identical;
pub(crate) mod lateness;
#[cfg(test)]
mod made_up;
mod marks;
mod matching;
pub(crate) mod questions_page;
mod scope;
pub(crate) mod sections;
pub(crate) mod sources;
mod standing;
pub(crate) mod student_page;
mod sum;
pub(crate) mod summary;
pub mod upload;

pub use addressees::Addressees;
pub use gradebook::Gradebook;
pub use lateness::Lateness;
pub use marks::{Circumstances, Marks};
pub use matching::MatchedGradebook;
pub use scope::Scope;
