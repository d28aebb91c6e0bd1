//! Choosing the advice for each failure, and printing a report. Nothing here changes a mark.

mod choose_hint;
mod compile_advice;
mod explanation;
mod remarks;
mod table;
mod terminal;
mod text;

pub use choose_hint::{add_hints, advise};
pub(crate) use compile_advice::general_hint;
pub use explanation::explained;
pub use text::{brief, full, plain, screen};
