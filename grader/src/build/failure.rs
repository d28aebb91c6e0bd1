//! Why a student's code was not built.

use std::fmt;

use super::diagnostic::{Diagnostic, first_error};
use crate::process::{Limits, Run};

/// What a build made, or why the code is to blame that it made nothing.
pub type Built<T, Reason = BuildFailure> = Result<T, Reason>;

/// A failure of a build that is the code's fault, not the machine's.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum BuildFailure {
    /// The compiler found this error, and perhaps others that may follow from it.
    Error(Box<Diagnostic>),
    /// The compiler passed a limit, which this explains.
    Stopped(String),
    /// It was not tried, since the submission's time is up, as this explains.
    OutOfTime(String),
}

impl BuildFailure {
    /// The failure in a compiler's `run`, if there is one that the code is to blame for.
    pub fn of(run: &Run, limits: &Limits) -> Option<Self> {
        match run.ending {
            Err(excess) => Some(Self::Stopped(excess.explain(limits))),
            Ok(_) => first_error(&run.output).map(|error| Self::Error(Box::new(error))),
        }
    }

    /// The compiler's error, if it came to one.
    pub fn error(&self) -> Option<&Diagnostic> {
        match self {
            Self::Error(error) => Some(error),
            Self::Stopped(_) | Self::OutOfTime(_) => None,
        }
    }
}

impl fmt::Display for BuildFailure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Error(error) => f.write_str(error.rendered.trim_end()),
            Self::Stopped(why) => write!(f, "The compiler was stopped. {why}"),
            Self::OutOfTime(why) => f.write_str(why),
        }
    }
}
