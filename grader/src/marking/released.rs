//! For programs written against a release, which hold a [`Report`] and its sentences.
//! Only here are words read back. Nothing of ours comes this way.

#![deprecated = "the scorer does this itself; see `commands::report_on`"]
#![allow(deprecated)]

use anyhow::Result;
use regex_lite::Regex;

use super::assessment::Assessment;
use super::failure::Outcome;
use super::remark::{Remark, Subject};
use super::report::Report;
use crate::assignment::{Check, Rubric, Selection};

/// How a sentence on a task begins, and how one on a file begins and may end.
const SUBJECT: &str = r"(?x)^(?: (?<id>[A-Z]\d+|style):?\x20
    | (?<place>(?<path>\S+\.rs)(?<line>:\d+)?)\x20 (?:.*,\x20in\x20(?<task>\w+)\.$)? )";

#[doc(hidden)]
impl Report {
    /// Adds up `outcomes`, in which each task's checks stand together.
    pub fn of(rubric: &Rubric, outcomes: &[(Check<'_>, Outcome)]) -> Self {
        Assessment::of(rubric, outcomes).into_report()
    }

    /// This report with only the tasks in `selection`.
    pub fn selected(self, selection: &Selection) -> Result<Self> {
        Ok(Assessment::from(self).selected(selection)?.into_report())
    }
}

impl From<Report> for Assessment {
    fn from(report: Report) -> Self {
        let mut remarks = Vec::new();
        for text in &report.problems {
            remarks.push(Remark::problem(subject_of(text), text));
        }
        for text in &report.machine_faults {
            remarks.push(Remark::problem(Subject::Machine, text));
        }
        for text in &report.notes {
            remarks.push(Remark::note(subject_of(text), text));
        }
        Self::new(report, remarks)
    }
}

fn subject_of(sentence: &str) -> Subject {
    let pattern = Regex::new(SUBJECT).expect("the pattern is sound");
    let captures = pattern.captures(sentence);
    let part = |name: &str| Some(captures.as_ref()?.name(name)?.as_str().to_owned());
    if let Some(id) = part("id") {
        Subject::Task(id)
    } else if let Some(path) = part("path") {
        Subject::File { path, place: part("line").and(part("place")), task: part("task") }
    } else if sentence.starts_with("This score covers only") {
        Subject::Score
    } else {
        Subject::Submission
    }
}
