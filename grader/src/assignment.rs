//! What was handed out: the kit on disk, its rubric, and its original sources.

mod course;
mod edition;
mod kit;
mod originals;
#[doc(hidden)]
pub mod paths;
mod record;
mod rubric;
mod selection;
mod starter_contents;

pub use course::{Course, Due, Penalty};
pub use kit::Kit;
pub use rubric::{AllLimits, Check, CheckEntry, Idiom, Rubric, STYLE, StylePoints, Suite, Task};
pub use selection::Selection;

#[doc(hidden)]
pub use {
    course::QuestionPoints,
    edition::Edition,
    originals::{ItemPath, Originals},
    record::Record,
    rubric::{QUESTIONS, line_of},
    starter_contents::{handed_out, needed_to_mark},
};

// BEGIN STAFF
mod omissions;
pub(crate) use omissions::omissions;
// END STAFF
