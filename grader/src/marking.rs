//! Running the checks on a submission, and adding up the points.
//!
//! [`mark`] is the whole stage. Two files keep one task's mistake from costing another:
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

#[doc(hidden)]
pub use assessment::{Assessment, Functions};
pub(crate) use failure::LINES_OF_AN_ERROR;
pub use failure::{Details, Failure, Kind, Outcome, excerpt};
pub use host::Host;
pub use mark::{Marking, mark};
#[doc(hidden)]
pub use remark::{Remark, Subject, Urgency};
pub use report::{Mark, Report, TaskMarks, round_off};
pub use responsibility::{Plan, Situation, StandIns};
pub use style::Findings;
pub use test_run::{Test, TestRun, run_tests};

// BEGIN STAFF
mod race;
pub use race::race;

// For the released names.
mod released;
pub(crate) use style::{StyleFindings, add_style, clippy_findings, rustfmt_findings};
// END STAFF
