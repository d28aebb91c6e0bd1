//! What was handed out: the kit on disk, its rubric, and its original sources.

mod course;
mod edition;
mod kit;
mod originals;
pub mod paths;
mod record;
mod rubric;
mod selection;
mod starter_contents;

#[doc(hidden)]
pub use course::QuestionPoints;
pub use course::{Course, Due, Penalty};
#[doc(hidden)]
pub use edition::Edition;
pub use kit::Kit;
pub use originals::{ItemPath, Originals};
pub use record::Record;
pub use rubric::{AllLimits, Check, CheckEntry, Idiom, Rubric, STYLE, StylePoints, Suite, Task};
#[doc(hidden)]
pub use rubric::{QUESTIONS, line_of};
pub use selection::Selection;
pub use starter_contents::{handed_out, needed_to_mark};

// BEGIN STAFF
mod omissions;
pub(crate) use omissions::omissions;
// END STAFF
