//! All that students never get: making the starter, and grading a class.
//!
//! A class travels one way: download → students → solutions → reports → marks.
//! [`commands`] takes it through these stages, each of which uses only those above it.
//!
//! 1. `text`, `spreadsheet` and `archives` read what people send, in whatever
//!    encoding and packing.
//! 2. `systems` has a file for each learning system: how its download names things,
//!    and how its gradebook is matched and written.
//! 3. `publish` makes the starter, the handout and the autograder from the reference.
//! 4. `intake` finds who is in a download, and what to grade of each.
//! 5. `score` confines a student's code, and has the students' own scorer mark it.
//! 6. `handback` writes the marks, the gradebook's upload, and the pages for the class
//!    and for each student.
//!
//! Whatever is hidden from these docs is public only for the tests and the benchmark, or for
//! programs written against a release.

// The standard macros panic if a pipe is closed, as by `| head`. anstream's go on.
#![warn(clippy::print_stdout, clippy::print_stderr)]

mod answer_key;
#[doc(hidden)]
pub mod archives;
pub mod commands;
mod dates;
mod delay;
mod digest;
#[doc(hidden)]
pub mod handback;
#[doc(hidden)]
pub mod intake;
mod languages;
mod markdown;
mod notes;
mod out_folder;
mod pages;
mod publish;
mod questions;
#[doc(hidden)]
pub mod samples;
mod score;
mod seed;
#[doc(hidden)]
pub mod spreadsheet;
#[doc(hidden)]
pub mod systems;
#[cfg(unix)]
#[doc(hidden)]
pub mod terminal;
#[doc(hidden)]
pub mod text;

pub use score::become_the_program_if_asked;
