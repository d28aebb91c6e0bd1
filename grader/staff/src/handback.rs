//! Handing back: marks in the forms that people and their systems read.

pub mod grades;
pub mod gradescope;
