//! Printing a report, for a screen or for the record.

mod explanation;
mod lesson;
mod table;
pub mod terminal;
mod text;

pub use crate::advice::add_hints;
#[doc(hidden)]
pub use crate::advice::assess;
pub use explanation::Explanation;
pub(crate) use lesson::{contract, hints};
pub(crate) use table::compact;
pub use table::standing;
pub use text::plain;

// BEGIN STAFF
// For the released names.
mod released;
pub use released::{advise, brief, explained, explanations, full, other_remarks, screen};
// END STAFF
