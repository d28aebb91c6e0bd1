//! A Rust file as a list of items, found with the compiler's lexer alone, so that a
//! file that does not parse can still be taken apart. Nothing here knows of a kit.

mod file;
mod item;
mod split;
mod stand_in;
mod stub;
mod task_id;
mod test_file;
mod tokens;
mod unbalanced;

pub use file::SourceFile;
pub use item::{Item, ItemId};
pub(crate) use stand_in::{only_item, with_stand_ins};
pub use stub::{Progress, stub_body};
pub(crate) use stub::{stub_panic_message, todo_call, todo_comment, with_stubs};
pub use task_id::{TaskId, TaskIds};
pub(crate) use test_file::tests_as_library;
pub(crate) use tokens::{Token, tokens};
