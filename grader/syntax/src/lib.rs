//! A Rust file as a list of items, found with the compiler's lexer alone, so that a
//! file that does not parse can still be taken apart. Nothing here knows of a kit.
//!
//! It is a crate so that tests/build.rs can use it, without waiting for the whole scorer.

#![doc(hidden)]

mod checks;
mod file;
mod includes;
mod item;
mod lints;
mod progress;
mod restore;
mod signature;
mod split;
mod stand_in;
mod task_id;
mod tokens;
mod unbalanced;

pub use checks::{adapter_as_pointers, adapter_as_program, test_names, tests_as_library};
pub use file::SourceFile;
pub use includes::{ModuleName, included_paths, module_names};
pub use item::{Item, ItemId};
pub use lints::without_strict_lints;
pub use progress::{Progress, stub_panic_message, todo_call, todo_comment};
pub use restore::restored;
pub use rustc_lexer::is_ident;
pub use stand_in::{only_item, with_stand_ins};
pub use task_id::{TaskId, TaskIds};
pub use tokens::{Token, code_of, tokens, tokens_and_comments};

// BEGIN STAFF
mod block;
mod stub;
pub use block::{Block, is_meant_as_a_marker};
pub use stub::{stub_body, with_stubs};
// END STAFF
