//! Why a step of building or checking a program did not finish.

use anyhow::Result;
use grader::marking::Failure;

/// What a step gives. With this, `?` passes on either kind of stop.
pub type Step<T> = Result<T, Stop>;

/// The two kinds, which must never be taken for each other.
pub enum Stop {
    /// It costs the check.
    Student(Box<Failure>),
    /// It costs nothing, and the submission gets no mark.
    Machine(anyhow::Error),
}

impl From<Failure> for Stop {
    fn from(failure: Failure) -> Self {
        Self::Student(Box::new(failure))
    }
}

impl From<anyhow::Error> for Stop {
    fn from(error: anyhow::Error) -> Self {
        Self::Machine(error)
    }
}

/// `step` with the student's failure as a value, and only the machine's as an error.
pub fn settle<T>(step: Step<T>) -> Result<Result<T, Failure>> {
    match step {
        Ok(value) => Ok(Ok(value)),
        Err(Stop::Student(failure)) => Ok(Err(*failure)),
        Err(Stop::Machine(error)) => Err(error),
    }
}
