//! Taking in: from what was handed in to the files that are graded.
//!
//! `find_class` finds the folder of the students, and `roster` who sent what. `student`
//! chooses an attempt, and `solution` what to grade of it: `lab_files`, or two `programs`.
//! `answers` finds the answers to the questions.

mod answers;
mod assignment;
mod find_class;
mod folder_names;
mod lab_files;
mod modules;
mod programs;
mod roster;
mod rust_file;
mod solution;
mod student;

pub use answers::Answers;
pub use assignment::Assignment;
pub(crate) use folder_names::logins;
pub use roster::Roster;
pub use solution::Solution;
pub use student::{HandIn, Student};
