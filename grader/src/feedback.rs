//! Printing a report, for a screen or for the record.

mod explanation;
mod lesson;
mod table;
pub mod terminal;
mod text;

pub use explanation::Explanation;
pub(crate) use lesson::{contract, hints};
pub(crate) use table::compact;
pub use table::standing;
pub use text::plain;

// BEGIN STAFF
// For the released names.
mod released;
#[allow(deprecated)]
pub use released::{
    add_hints, advise, brief, explained, explanations, full, other_remarks, screen,
};
// END STAFF
