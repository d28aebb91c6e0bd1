//! Taking in: from what was handed in to the files that are graded.
//!
//! `find_class` finds the folder of the students, and `roster` who sent what. `student`
//! chooses an `attempt`, and `solution` what to grade of it: `lab_files`, or two `programs`.
//! `writing` chooses what a person is to read: the `answers`, and other `documents`.

mod answers;
mod assignment;
mod attempt;
mod documents;
mod find_class;
mod folder_names;
mod lab_files;
mod modules;
mod programs;
mod roster;
mod rust_file;
mod solution;
mod student;
mod writing;

pub(crate) use answers::Answer;
pub use answers::Answers;
pub use assignment::Assignment;
pub(crate) use folder_names::logins;
pub use roster::Roster;
pub use solution::Solution;
pub use student::{HandIn, Student};
