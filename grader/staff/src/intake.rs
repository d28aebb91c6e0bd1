//! Taking in: from what was handed in to the files that are graded.
//!
//! `wrappers` finds the class, and `roster` who sent what. `pile` reads one attempt
//! into memory, and `submission` chooses from that the files of the lab, or two programs.

pub mod assignment;
mod blackboard;
mod canvas;
pub mod download_names;
mod entry;
pub mod file_names;
pub mod folder_names;
mod gradescope;
mod lab_files;
mod modules;
pub mod pile;
pub mod programs;
mod recognition;
pub mod roster;
mod source;
pub mod student;
pub mod submission;
#[cfg(test)]
mod tests;
pub mod text;
mod unpack;
pub mod wording;
mod wrappers;
