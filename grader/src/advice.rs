//! Choosing what to say of each failure. Nothing here changes a mark.
//!
//! What is said of a student's code has been checked against it: a change was tried on a
//! copy, a pattern was found in it, or the result is what a known mistake would give.
//! Anything else is true of Rust or of the task, whatever they wrote.

mod attempt;
mod choose_hint;
mod compile_error;
mod given;
mod pattern;
mod quotation;
mod remarks;
mod rules;
mod suggestion;
mod trial;
mod wrong_result;

pub use choose_hint::{add_hints, assess};
