//! Running the checks on a submission, and adding up the points.
//!
//! `mark` is the whole stage. Two files keep one task's mistake from costing another:
//! `blame` for code that does not compile, and `responsibility` for a check that fails.

mod assessment;
mod blame;
mod checks;
mod failure;
mod host;
mod mark;
mod remark;
mod report;
mod responsibility;
mod style;
mod test_run;

pub use failure::{Details, Failure, Kind};
pub use report::{Mark, Report, TaskMarks};

pub(crate) use failure::LINES_OF_AN_ERROR;
#[doc(hidden)]
pub use {
    assessment::{Assessment, Functions},
    failure::{Outcome, excerpt},
    host::Host,
    mark::{Marking, mark},
    remark::{Remark, Subject, Urgency},
    report::round_off,
    responsibility::{Plan, Situation, StandIns},
    style::Findings,
    test_run::{Test, TestRun, run_tests},
};

// BEGIN STAFF
mod race;
#[doc(hidden)]
pub use race::race;

// For the released names.
#[doc(hidden)]
mod released;
pub(crate) use style::{StyleFindings, add_style, clippy_findings, rustfmt_findings};
// END STAFF
