//! `make grade`: a whole class, from its download to the marks for upload.

mod results;
mod settings;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use grader::assignment::Kit;
use grader::marking::Report;
use grader::{files, process};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::handback::adjust::{self, Adjustment};
use crate::handback::marks::Marks;
use crate::handback::upload::Upload;
use crate::handback::{grades, sources, summary};
use crate::intake::assignment::Assignment;
use crate::intake::roster::Roster;
use crate::intake::student::{HandIn, Student};
use crate::intake::submission::Submission;
use crate::publish::markers;
use crate::score::Grader;
use results::Results;
pub use settings::Settings;

/// What the students of `kit` were given.
pub fn assignment(kit: &Kit) -> Result<Assignment<'_>> {
    let mut stubs = kit.lab_files()?;
    for (path, file) in &mut stubs {
        *file = markers::strip(&String::from_utf8_lossy(file)).context(path.clone())?.0.into();
    }
    Ok(Assignment { rubric: &kit.rubric, stubs })
}

/// A student, on the way to a mark.
struct Case<'a> {
    student: &'a Student,
    adjustments: &'a [Adjustment],
    notes: Vec<String>,
    is_rust: bool,
    /// Once it is known.
    report: Option<Report>,
}

impl<'a> Case<'a> {
    fn marks(&self, report: Report, maximum: f64) -> Marks<'a> {
        Marks::new(self.student, report, self.notes.clone(), self.adjustments, maximum)
    }
}

/// Grades each student, but for those whose result in `out` is still current.
pub fn grade(kit: &Kit, settings: &Settings, out: &Path) -> Result<()> {
    // Whatever can be refused is, before the long wait.
    let own_paths = settings.own_paths(out)?;
    let Settings { submissions, gradebook, column, adjust } = settings;
    let roster = Roster::read(submissions, &own_paths)?;
    let upload = gradebook.as_ref().map(|path| Upload::read(path, column.as_deref(), &roster));
    let upload = upload.transpose()?;
    let adjustments = match adjust {
        Some(path) => adjust::read(path, &roster.students)?,
        None => vec![Vec::new(); roster.students.len()],
    };
    let origin = match roster.system {
        Some(system) => format!("Read as a download from {system:?}."),
        None => "Read as one folder or archive for each student.".into(),
    };
    println!("{origin}");

    // Each is read now and again when it is graded, so that only a few are ever in memory.
    let (assignment, results) = (assignment(kit)?, Results::new(kit, out)?);
    sources::write(&out.join("sources-base"), Some(&assignment.stubs))?;
    let students = Vec::from_iter(roster.students.iter().zip(&adjustments));
    let cases = process::in_parallel(&students, |&(student, adjustments)| {
        process::go_on()?;
        let HandIn { submission, mut notes } = student.hand_in(&assignment);
        let copied = sources::write(&out.join("sources").join(&student.label), submission.files());
        notes.extend(copied.err().map(|_| "Some files could not be copied to sources/.".into()));
        let report = results.current(&student.label, &submission);
        Ok(Case { student, adjustments, notes, is_rust: submission.is_rust(), report })
    })?;
    let mut waiting = Vec::from_iter(cases.iter().filter(|case| case.report.is_none()));
    let (all, to_grade) = (cases.len(), waiting.len());
    println!("{all} submissions: {to_grade} to grade, {} unchanged.", all - to_grade);

    let secrets = Vec::from_iter(own_paths.iter().map(PathBuf::as_path));
    let grader = Grader::new(kit, &secrets, waiting.iter().any(|case| case.is_rust))?;
    let maximum = grader.score(&Submission::Unusable(String::new()))?.max_score;
    let hand_back = |marks: &Marks<'_>| {
        files::write(&out.join(format!("feedback/{}.txt", marks.student.label)), marks.feedback())
    };
    let kept = cases.iter().filter_map(|case| Some(case.marks(case.report.clone()?, maximum)));
    let mut class = Vec::from_iter(kept);
    class.iter().try_for_each(hand_back)?;

    // A group's work is graded once.
    waiting.sort_by_cached_key(|case| case.student.origins());
    let groups = waiting.chunk_by(|a, b| a.student.origins() == b.student.origins());
    let bar = progress_bar(to_grade)?;
    let graded = process::in_parallel(&Vec::from_iter(groups), |group| {
        let submission = group[0].student.hand_in(&assignment).submission;
        let report = results::score(&grader, &submission)?;
        let members = Vec::from_iter(group.iter().map(|case| case.marks(report.clone(), maximum)));
        for marks in &members {
            hand_back(marks)?;
            results.keep(&marks.student.label, &submission, &report)?;
            bar.inc(1);
        }
        Ok(members)
    })?;
    drop(bar);
    class.extend(graded.into_iter().flatten());
    class.sort_by_key(|marks| &marks.student.label);

    let adjusted_before = grades::count_adjusted(&out.join("grades.csv"));
    files::write(&out.join("grades.csv"), grades::csv(&kit.rubric, &class)?)?;
    let mut summary = summary::of(&class);
    summary += &summary::section("Ignored, as nobody's submission", roster.ignored.clone());
    summary += &summary::section(
        "Not in this class, but in OUT from an earlier run",
        left_over(out, &roster),
    );
    if let Some((file, remarks)) = upload.map(|upload| upload.fill(&class)) {
        files::write(&out.join("upload.csv"), file)?;
        summary += &remarks;
    } else if out.join("upload.csv").exists() {
        summary += "upload.csv is from an earlier run; give GRADEBOOK= to bring it up to date.\n\n";
    }
    if adjust.is_none() && adjusted_before > 0 {
        summary += &format!(
            "The last run adjusted {adjusted_before} of the marks, and this one has dropped those \
             adjustments.\nGive ADJUST= again to keep them.\n\n"
        );
    }
    summary += &grader.sandbox.confinement.active.describe();
    files::write(&out.join("summary.txt"), format!("{origin}\n{summary}\n"))?;
    let upload = if gradebook.is_some() { "upload.csv, " } else { "" };
    let others = "grades.csv, summary.txt, feedback/ and sources/";
    println!("\n{summary}\n\nWrote {upload}{others} in {}", out.display());
    Ok(())
}

/// The labels that have feedback in `out`, but are not on the `roster`.
fn left_over(out: &Path, roster: &Roster) -> BTreeSet<String> {
    let mut labels = BTreeSet::new();
    for (path, _) in files::list(&out.join("feedback"), "").flatten() {
        if let Some(label) = path.strip_suffix(".txt") {
            labels.insert(label.to_owned());
        }
    }
    for student in &roster.students {
        labels.remove(&student.label);
    }
    labels
}

fn progress_bar(length: usize) -> Result<ProgressBar> {
    let style = ProgressStyle::with_template("Grading [{wide_bar}] {pos}/{len}, {eta} left")?;
    let bar = ProgressBar::new(length as u64).with_style(style.progress_chars("=> "));
    bar.tick();
    Ok(bar.with_finish(ProgressFinish::AndClear))
}
