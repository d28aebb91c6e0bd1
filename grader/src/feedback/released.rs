//! For programs written against a release, which hold a [`Report`] where we hold an
//! `Assessment`. Nothing of ours calls these.

#![deprecated = "use the methods of `Assessment`"]

use anyhow::Result;

use super::explanation::Explanation;
pub use crate::advice::add_hints;
use crate::advice::assess;
use crate::assignment::Selection;
use crate::build::Builder;
use crate::marking::{Assessment, Failure, Functions, Mark, Marking, Report, TaskMarks};
use crate::submission::Submission;

/// The report on a Rust `submission`, with hints, places and remarks. `builder` tries
/// the compiler's suggestions.
pub fn advise(
    marking: Marking,
    submission: &Submission<'_>,
    builder: &Builder<'_>,
    selection: &Selection,
) -> Result<Report> {
    Ok(assess(marking, submission, builder, selection)?.into_report())
}

/// For a student at work: the first failure and what to do next, on one screen.
pub fn brief(report: &Report) -> String {
    Assessment::from(report.clone()).brief()
}

/// For `make watch`: the same, with `footer` as its last line.
pub fn screen(report: &Report, footer: &str) -> String {
    Assessment::from(report.clone()).screen(footer)
}

/// For the record: every failure, with each explanation given once.
pub fn full(report: &Report) -> String {
    Assessment::from(report.clone()).full()
}

/// The remarks of `report` that neither its table nor a failure tells.
pub fn other_remarks(report: &Report) -> Vec<&String> {
    let assessment = Assessment::from(report.clone());
    let others = assessment.other_remarks();
    let all = report.problems.iter().chain(&report.machine_faults).chain(&report.notes);
    all.filter(|text| others.iter().any(|remark| remark.text == **text)).collect()
}

/// Every failure of `report`. One that only repeats an earlier one gets a line, or nothing.
pub fn explanations(report: &Report) -> Vec<Explanation> {
    Assessment::from(report.clone()).explanations()
}

/// The failure of the check `mark`, in full.
pub fn explained(task: &TaskMarks, mark: &Mark, failure: &Failure) -> String {
    Explanation::of(task, mark, failure, &Functions::new()).text()
}
