//! Where text for people goes.

use std::fmt::Display;
use std::io::{self, Write};

/// Standard output, or standard error when data has taken standard output.
#[derive(Clone, Copy, Debug)]
pub struct Console {
    /// Whether standard output carries something else.
    pub stdout_is_taken: bool,
}

impl Console {
    /// Prints `text` and a newline. A reader that has gone away is no reason
    /// to give up on the files.
    pub fn say(self, text: impl Display) -> io::Result<()> {
        let (written, name) = if self.stdout_is_taken {
            (writeln!(io::stderr(), "{text}"), "standard error")
        } else {
            (writeln!(io::stdout(), "{text}"), "standard output")
        };
        match written {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(super::cannot("write", name, error))
            }
            _ => Ok(()),
        }
    }
}
