//! Choosing the advice for each failure, and printing a report. Nothing here changes a mark.

mod choose_hint;
mod compile_advice;
mod explanation;
mod given;
mod habits;
mod quotation;
mod remarks;
mod table;
mod terminal;
mod text;

pub use choose_hint::{add_hints, advise};
pub use explanation::{Explanation, explained};
pub(crate) use remarks::ONLY_PUBLIC_CHECKS;
pub use table::standing;
pub use text::{brief, explanations, full, other_remarks, plain, screen};
