//! Compiling a submission.
//!
//! | Compiled | By | How often |
//! |---|---|---|
//! | Other people's crates, `huffman` and `support` | cargo | Once for a kit |
//! | The checks of a suite, as a library | [`KitBuild`] | Once for a kit |
//! | The library of `encode` or `decode`, with its lab files | [`Builder`] | When those change |
//! | The adapter between the checks and both libraries, and the two programs | [`Builder`] | When a library changes |
//!
//! The compiler is called directly, so no manifest or build script of a student's
//! plays a part. Only the third row has a student's source in it, and only that is
//! left to the [`BuildHost`], which for staff confines it.

mod builder;
mod cache;
mod cargo;
mod compile_errors;
mod diagnostic;
mod failure;
mod folder;
mod kit_build;
mod toolchain;

pub use builder::{BuildHost, Builder, CheckPrograms};
pub(crate) use cargo::target_folder;
pub use cargo::{Artifacts, Dependencies, build_programs};
pub use compile_errors::CompileErrors;
pub(crate) use diagnostic::{CompilerNote, Span, Stage};
pub use diagnostic::{Diagnostic, diagnostics, json_lines};
pub use failure::{BuildFailure, Built};
pub use folder::{BuildFolder, Slot};
pub use kit_build::KitBuild;
pub use round_trip::cargo as cargo_command;
pub(crate) use toolchain::is_installed;
pub use toolchain::{SYSROOT, common_arguments, library_arguments, tool};

// BEGIN STAFF
// For the released names.
pub(crate) use {builder::CLIPPY_FLAGS, cargo::build_libraries, toolchain::format};
// END STAFF
