//! What both programs need around the algorithm: inputs, outputs that appear
//! whole or not at all, messages, and exit codes.

mod console;
mod exit;
mod input;
mod output;
mod overlap;
mod platform;

use std::io;
use std::path::Path;

pub use console::Console;
pub use exit::{WrongUsage, run};
pub use input::{Input, read_table};
pub use output::{Output, commit};
pub use overlap::refuse_overlap;

/// Whether `path` is `-`, which stands for standard input or output.
pub fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

/// `error` as a fault in the contents of the input called `name`. A failure to
/// read or write already names its own file, and is left as it is.
pub fn about(name: &str, error: impl Into<anyhow::Error>) -> anyhow::Error {
    let error = error.into();
    match error.chain().find_map(|cause| cause.downcast_ref::<io::Error>()) {
        Some(io) => io::Error::new(io.kind(), io.to_string()).into(),
        None => error.context(name.to_owned()),
    }
}

/// `error`, saying what could not be done to which file.
fn cannot(action: &str, name: &str, error: io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("cannot {action} {name}: {error}"))
}
