//! The scorer behind `make check` and `make grade`. Students have no need to read it.
//!
//! A submission travels one way: files → items → builds → outcomes → marks → advice → feedback.
//! Each folder is a stage, and uses only those above it in this list.
//!
//! 1. [`process`] runs a program under limits, and [`files`] reads and writes folders.
//! 2. [`syntax`] cuts a Rust file into items, even if it does not parse. It knows
//!    what a stub is, and can put a stand-in in the place of an item.
//! 3. [`assignment`] is what was handed out: the rubric and the original sources.
//! 4. [`submission`] is a student's lab files, set among those originals.
//! 5. [`build`] compiles them. Whatever does not compile is set aside and replaced
//!    by a stub, until the rest does. The result is linked with the checks.
//! 6. [`marking`] runs the checks and adds up the points. A check that runs other
//!    tasks is tried with stand-ins for those too, so a mistake costs only its own task.
//! 7. `advice` chooses what to say of each failure, and tries a change before it advises it.
//! 8. [`feedback`] prints the report.
//! 9. [`commands`] are what students type. The staff's tool calls stages 3 to 8 itself.
//!
//! Students and staff differ only in their [`marking::Host`]. Throughout, what is
//! wrong with a student's code is a value, and an `anyhow::Error` is a fault of the
//! machine or the kit, which costs no points.

// The standard macros panic if a pipe is closed, as by `| head`. anstream's go on.
#![warn(clippy::print_stdout, clippy::print_stderr)]

mod advice;
pub mod assignment;
pub mod build;
pub mod commands;
pub mod feedback;
pub mod files;
pub mod marking;
pub mod process;
pub mod submission;
pub use syntax;

// BEGIN STAFF
// Released names that have moved or been replaced.
mod compat;
pub use compat::*;
// END STAFF
