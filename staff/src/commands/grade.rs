//! `make grade`: a whole class, from its download to the marks for upload.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use grader::assignment::Kit;
use grader::marking::Report;
use grader::{files, process};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::grade_settings::GradeSettings;
use super::saved_reports::SavedReports;
use crate::handback::adjust::{self, Adjustment};
use crate::handback::{Marks, Upload, grades, sources, summary};
use crate::intake::{Assignment, HandIn, Roster, Solution, Student};
use crate::score::{Clock, Grader};

/// Grades each student, but for those whose result in `out` is still current.
pub fn grade(kit: &Kit, settings: &GradeSettings, out: &Path) -> Result<()> {
    // Whatever can be refused is, before the long wait.
    let own_paths = settings.own_paths(out)?;
    let roster = Roster::read(&settings.submissions, &own_paths)?;
    let upload = match &settings.gradebook {
        Some(path) => Some(Upload::read(path, settings.column.as_deref(), &roster)?),
        None => None,
    };
    let adjustments = match &settings.adjust {
        Some(path) => adjust::read(path, &roster.students)?,
        None => vec![Vec::new(); roster.students.len()],
    };
    let origin = match roster.system {
        Some(system) => format!("Read as a download from {}.", system.name()),
        None => "Read as one folder or archive for each student.".into(),
    };
    println!("{origin}");

    let assignment = Assignment::of(kit)?;
    let grading = Grading { assignment, saved: SavedReports::new(kit, out)?, out };
    let candidates = grading.take_in(&roster.students, &adjustments)?;
    let waiting = candidates.iter().filter(|it| it.saved_report.is_none());
    let to_grade = waiting.clone().count();
    let unchanged = candidates.len() - to_grade;
    println!("{} submissions: {to_grade} to grade, {unchanged} unchanged.", candidates.len());

    // Student code must not read the other submissions, the gradebook or the marks.
    let secrets: Vec<&Path> = own_paths.iter().map(PathBuf::as_path).collect();
    let needs_rust = waiting.clone().any(|it| it.is_rust);
    let grader = Grader::new(kit, &secrets, Clock::Ignored, needs_rust)?;
    let class = grading.mark_all(&candidates, &grader)?;

    let adjusted_before = grades::count_adjusted(&out.join("grades.csv"));
    files::write(&out.join("grades.csv"), grades::csv(&kit.rubric, &class)?)?;
    let mut summary = summary::of(&class);
    summary += &summary::section("Ignored, as nobody's submission", roster.ignored.clone());
    let left_over = left_over(out, &roster);
    summary += &summary::section("Not in this class, but in OUT from an earlier run", left_over);
    summary += &write_upload(upload.as_ref(), &class, out)?;
    if settings.adjust.is_none() && adjusted_before > 0 {
        summary += &format!(
            "The last run adjusted {adjusted_before} of the marks, and this one has dropped those \
             adjustments.\nGive ADJUST= again to keep them.\n\n"
        );
    }
    summary += &grader.describe_protections();
    files::write(&out.join("summary.txt"), format!("{origin}\n{summary}\n"))?;

    let upload = if upload.is_some() { "upload.csv, " } else { "" };
    let others = "grades.csv, summary.txt, feedback/ and sources/";
    println!("\n{summary}\n\nWrote {upload}{others} in {}", out.display());
    Ok(())
}

/// A student on the way to a mark. Their files are read again when they are graded, so
/// that only a few students' are ever in memory.
struct Candidate<'a> {
    student: &'a Student,
    adjustments: &'a [Adjustment],
    notes: Vec<String>,
    is_rust: bool,
    /// From an earlier run, if grading again would give the same.
    saved_report: Option<Report>,
}

/// What every student of one run is graded with.
struct Grading<'a> {
    assignment: Assignment<'a>,
    saved: SavedReports,
    out: &'a Path,
}

impl Grading<'_> {
    /// Reads what each of `students` sent, and copies it to sources/.
    fn take_in<'s>(
        &self,
        students: &'s [Student],
        adjustments: &'s [Vec<Adjustment>],
    ) -> Result<Vec<Candidate<'s>>> {
        sources::write(&self.out.join("sources-base"), Some(&self.assignment.stubs))?;
        let students: Vec<_> = students.iter().zip(adjustments).collect();
        process::in_parallel(&students, |&(student, adjustments)| {
            process::go_on()?;
            let HandIn { solution, mut notes } = student.hand_in(&self.assignment);
            let folder = self.out.join("sources").join(&student.label);
            if sources::write(&folder, solution.files()).is_err() {
                notes.push("Some files could not be copied to sources/.".into());
            }
            let saved_report = self.saved.current(&student.label, &solution);
            Ok(Candidate { student, adjustments, notes, is_rust: solution.is_rust(), saved_report })
        })
    }

    /// The marks of all the `candidates`, in the order of their labels.
    fn mark_all<'s>(
        &self,
        candidates: &[Candidate<'s>],
        grader: &Grader<'_>,
    ) -> Result<Vec<Marks<'s>>> {
        let mut class = Vec::new();
        let mut waiting = Vec::new();
        for candidate in candidates {
            match &candidate.saved_report {
                Some(report) => class.push(self.hand_back(candidate, report)?),
                None => waiting.push(candidate),
            }
        }

        // A group's work is graded once.
        waiting.sort_by_cached_key(|candidate| candidate.student.origins());
        let groups: Vec<&[&Candidate<'s>]> =
            waiting.chunk_by(|a, b| a.student.origins() == b.student.origins()).collect();
        let bar = progress_bar(waiting.len())?;
        let graded = process::in_parallel(&groups, |group| {
            let solution = group[0].student.hand_in(&self.assignment).solution;
            let report = report_on(&solution, grader)?;
            let mut members = Vec::new();
            for member in *group {
                members.push(self.hand_back(member, &report)?);
                self.saved.keep(&member.student.label, &solution, &report)?;
                bar.inc(1);
            }
            Ok(members)
        })?;
        class.extend(graded.into_iter().flatten());
        class.sort_by_key(|marks| &marks.student.label);
        Ok(class)
    }

    /// Writes the feedback for `candidate`, and gives their marks.
    fn hand_back<'s>(&self, candidate: &Candidate<'s>, report: &Report) -> Result<Marks<'s>> {
        let Candidate { student, adjustments, notes, .. } = candidate;
        let maximum = self.assignment.rubric.max_score();
        let marks = Marks::new(student, report.clone(), notes.clone(), adjustments, maximum);
        files::write(&self.out.join(format!("feedback/{}.txt", student.label)), marks.feedback())?;
        Ok(marks)
    }
}

/// The report on `solution`. A fault of the machine is recorded in it; only Ctrl-C is an error.
fn report_on(solution: &Solution, grader: &Grader<'_>) -> Result<Report> {
    const HOW_TO_GO_ON: &str = "finished results are kept, so run the same command to go on";
    process::go_on().context(HOW_TO_GO_ON)?;
    match grader.score(solution) {
        Ok(report) => Ok(report),
        Err(error) => {
            process::go_on().context(HOW_TO_GO_ON)?;
            let fault = format!("Not graded, through a fault of this machine: {error:#}");
            Ok(Report { machine_faults: vec![fault], ..Report::default() })
        }
    }
}

/// Writes upload.csv if there is a gradebook, and gives what the summary says of that file.
fn write_upload(upload: Option<&Upload>, class: &[Marks<'_>], out: &Path) -> Result<String> {
    let path = out.join("upload.csv");
    if let Some(upload) = upload {
        let filled = upload.fill(class);
        files::write(&path, filled.file)?;
        Ok(filled.summary)
    } else if path.exists() {
        Ok("upload.csv is from an earlier run; give GRADEBOOK= to bring it up to date.\n\n".into())
    } else {
        Ok(String::new())
    }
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
