//! What the staff give out: the starter, and the autograder.

pub mod autograder;
pub mod markers;
pub mod starter;
