//! Scoring a single submission, for staff or for Gradescope.

use std::path::Path;

use anstream::{print, println};
use anyhow::{Result, ensure};
use grader::assignment::{Kit, Selection};
use grader::marking::{Assessment, Remark, Subject};
use grader::{commands, feedback, files};

use crate::intake::{Assignment, HandIn, Student};
use crate::score::{Clock, Grader};
use crate::systems::gradescope;

/// Prints the report on the `submission`, writes `out`/results.json, and says whether
/// all is well with the tasks in `selection`.
pub fn score(kit: &Kit, submission: &Path, selection: &Selection, out: &Path) -> Result<bool> {
    let report = report_on(kit, submission, out, Clock::Ignored)?.selected(selection)?;
    files::write(&out.join("results.json"), report.to_json())?;
    let is_well = commands::verdict(&report, selection);
    print!("{}", report.full());
    Ok(is_well)
}

/// Writes the marks of the `submission` to `out`/results.json, as Gradescope wants them.
pub fn autograde(kit: &Kit, submission: &Path, out: &Path) -> Result<()> {
    let report = report_on(kit, submission, out, Clock::Counts)?;
    print!("{}", feedback::plain(&report.full()));
    files::write(&out.join("results.json"), gradescope::results(report))
}

fn report_on(kit: &Kit, path: &Path, out: &Path, clock: Clock) -> Result<Assessment> {
    ensure!(path.exists(), "there is no {}; name a submission's folder or zip", path.display());
    let HandIn { solution, notes, .. } = Student::at(path).hand_in(&Assignment::of(kit)?);
    let grader = Grader::new(kit, &[path, out], clock, solution.is_rust())?;
    println!("{}\n", grader.describe_protections());
    let mut report = grader.score(&solution)?;
    for note in notes {
        report.remark(Remark::note(Subject::Submission, note));
    }
    Ok(report)
}
