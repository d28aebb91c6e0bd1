//! What the tests beside this are made of: lab files, kits, and classes to grade.

mod class;
mod kits;
mod labs;

pub use class::Class;
pub use kits::*;
pub use labs::*;
