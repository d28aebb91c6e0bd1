//! Handing back: marks in the forms that people and their systems read.

pub mod adjust;
mod gradebook;
pub mod grades;
pub mod gradescope;
pub mod marks;
mod matching;
mod sheet;
pub mod sources;
pub mod summary;
#[cfg(test)]
mod tests;
pub mod upload;
