//! Made-up classes and reports, for the tests of this stage.

use std::sync::LazyLock;

use grader::assignment::Rubric;
use grader::marking::{Report, TaskMarks};
use support::Folder;

use super::adjustments::Adjustments;
use super::{Circumstances, Marks, Scope};
use crate::intake::{Roster, Student};

pub const CANVAS: [&str; 2] = ["one_101_900_lab.zip", "two_102_901_lab.zip"];
pub const MOODLE: [&str; 2] = ["Öne_71_assignsubmission_file_a", "Two_72_assignsubmission_file_a"];

pub fn roster(names: &[&str]) -> Roster {
    let folder = Folder::default();
    for name in names {
        folder.write(name, "");
    }
    Roster::read(&folder.path(""), &[]).unwrap()
}

pub fn report(score: f64) -> Report {
    let tasks = vec![TaskMarks::new("A1", "", Vec::new())];
    Report { score, max_score: 100.0, tasks, ..Report::default() }
}

pub fn whole_lab() -> Scope<'static> {
    static RUBRIC: LazyLock<Rubric> =
        LazyLock::new(|| Rubric::parse(include_str!("../../../rubric.toml")).unwrap());
    Scope::new(&RUBRIC, None).unwrap()
}

pub fn marks<'s>(student: &'s Student, report: Report, rows: Option<&Adjustments>) -> Marks<'s> {
    let adjustments = rows.cloned().unwrap_or_default();
    let circumstances = Circumstances { adjustments, ..Circumstances::default() };
    Marks::of(student, report.into(), circumstances, &whole_lab())
}
