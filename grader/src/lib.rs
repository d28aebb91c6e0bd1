//! The scorer behind `make check` and `make grade`. Students have no need to read it.
//!
//! To score a kit from a program, find it with [`assignment::Kit`], and have
//! [`commands::report_on`] make its [`marking::Report`]. Whatever is hidden from these docs
//! is public only for the kit's other crates, or for programs written against a release.
//!
//! A submission travels one way: files → items → builds → outcomes → marks → advice → feedback.
//! Each folder is a stage, and uses only those above it in this list.
//!
//! 1. `process` runs a program under limits, and `files` reads and writes folders.
//! 2. `syntax`, a crate beside this one, cuts a Rust file into items, even if it does not
//!    parse. It knows what a stub is, and can put a stand-in in the place of an item.
//! 3. [`assignment`] is what was handed out: the rubric and the original sources.
//! 4. `submission` is a student's lab files, set among those originals.
//! 5. `build` compiles them, and links the result with the checks.
//! 6. [`marking`] runs the checks and adds up the points. What does not compile is replaced
//!    by a stub, and a check that runs other tasks is tried with stand-ins for those too.
//!    So a mistake costs only its own task.
//! 7. `advice` chooses what to say of each failure, and tries a change before it advises it.
//! 8. `feedback` prints the report.
//! 9. [`commands`] are what students type. The staff's tool calls stages 3 to 8 itself.
//!
//! Students and staff differ only in their `marking::Host`. Throughout, what is wrong with
//! a student's code is a value, and an `anyhow::Error` is a fault of the machine or the kit,
//! which costs no points. A step that can meet both gives a result within a result, as in
//! `Result<Built<T>>`, so that `?` passes on only the machine's.

// The standard macros panic if a pipe is closed, as by `| head`. anstream's go on.
#![warn(clippy::print_stdout, clippy::print_stderr)]

pub mod assignment;
pub mod commands;
pub mod marking;

#[doc(hidden)]
pub mod advice;
#[doc(hidden)]
pub mod build;
#[doc(hidden)]
pub mod feedback;
#[doc(hidden)]
pub mod files;
#[doc(hidden)]
pub mod process;
#[doc(hidden)]
pub mod submission;
#[doc(hidden)]
pub use syntax;

// BEGIN STAFF
#[doc(hidden)]
mod compat;
#[doc(hidden)]
#[allow(deprecated)]
pub use compat::*;
// END STAFF
