//! A Rust file as a list of items, found with the compiler's lexer alone, so that a
//! file that does not parse can still be taken apart. Nothing here knows of a kit.

mod checks;
mod file;
mod includes;
mod item;
mod lints;
mod pattern;
mod restore;
mod split;
mod stand_in;
mod stub;
mod task_id;
mod tokens;
mod unbalanced;

pub(crate) use checks::{adapter_as_pointers, adapter_as_program, tests_as_library};
pub use file::SourceFile;
#[doc(hidden)]
pub use includes::included_paths;
pub use item::{Item, ItemId};
pub(crate) use lints::without_strict_lints;
pub(crate) use pattern::{Found, Operands, Pattern, is_a_name_or_a_value};
pub(crate) use restore::restored;
pub(crate) use stand_in::{only_item, with_stand_ins};
#[doc(hidden)]
pub use stub::last_signature;
pub use stub::{Progress, stub_body};
pub(crate) use stub::{stub_panic_message, with_stubs};
pub use task_id::{TaskId, TaskIds};
pub(crate) use tokens::{Token, code_of, tokens, tokens_and_comments};

// BEGIN STAFF
// For the released names.
pub(crate) use stub::{todo_call, todo_comment};
// END STAFF
// BEGIN STAFF
pub(crate) use checks::test_names;
// END STAFF
