//! `make grade`: a whole class, from its download to the marks for upload.

mod results;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use grader::kit::Kit;
use grader::{files, process};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::handback::marks::Marks;
use crate::handback::upload::Upload;
use crate::handback::{adjust, grades, sources, summary};
use crate::intake::assignment::Assignment;
use crate::intake::roster::Roster;
use crate::intake::student::HandIn;
use crate::intake::submission::Submission;
use crate::publish::markers;
use crate::score::Grader;
use results::Results;

/// What `grade` writes in OUT.
const OUTPUTS: [&str; 7] =
    ["feedback", "grades.csv", "results", "sources", "sources-base", "summary.txt", "upload.csv"];

/// What to grade, and what to do with the marks.
#[derive(clap::Args)]
pub struct Settings {
    /// A learning system's download, or a folder with a folder or an archive for each student
    submissions: PathBuf,

    /// The system's export of its grades, to fill in as OUT/upload.csv
    #[arg(long, value_name = "FILE")]
    gradebook: Option<PathBuf>,

    /// The title of the column to fill, if the gradebook has several
    #[arg(long, value_name = "TITLE", requires = "gradebook")]
    column: Option<String>,

    /// Penalties and marks set by hand, under the header submission,change,total,reason
    #[arg(long, value_name = "FILE")]
    adjust: Option<PathBuf>,
}

/// What the students of `kit` were given.
pub fn assignment(kit: &Kit) -> Result<Assignment<'_>> {
    let mut stubs = kit.lab_files()?;
    for (path, file) in &mut stubs {
        *file = markers::strip(&String::from_utf8_lossy(file)).context(path.clone())?.0.into();
    }
    Ok(Assignment { rubric: &kit.rubric, stubs })
}

/// Grades each student, but for those whose result in `out` is still current.
pub fn grade(kit: &Kit, settings: &Settings, out: &Path) -> Result<()> {
    // Whatever can be refused is, before the long wait.
    let own_paths = own_paths(settings, out)?;
    let Settings { submissions, gradebook, column, adjust } = settings;
    let roster = Roster::read(submissions, &own_paths)?;
    let students = &roster.students;
    let upload = gradebook.as_ref().map(|path| Upload::read(path, column.as_deref(), &roster));
    let upload = upload.transpose()?;
    let adjustments = adjust.as_ref().map(|path| adjust::read(path, students)).transpose()?;
    let adjustments = adjustments.unwrap_or(vec![Vec::new(); students.len()]);
    let origin =
        roster.system.map_or("Read as one folder or archive for each student.".into(), |s| {
            format!("Read as a download from {s:?}.")
        });
    println!("{origin}");

    // Each is read now and again when it is graded, so that only a few are ever in memory.
    let (assignment, results) = (assignment(kit)?, Results::new(kit, out)?);
    sources::write(&out.join("sources-base"), Some(&assignment.stubs))?;
    let mut taken_in = process::in_parallel(students, |student| {
        process::go_on()?;
        let HandIn { submission, mut notes } = student.hand_in(&assignment);
        let copied = sources::write(&out.join("sources").join(&student.label), submission.files());
        notes.extend(copied.err().map(|_| "Some files could not be copied to sources/.".into()));
        Ok((results.current(&student.label, &submission), submission.is_rust(), notes))
    })?;
    let mut waiting = Vec::from_iter((0..students.len()).filter(|&at| taken_in[at].0.is_none()));
    let (all, to_grade) = (students.len(), waiting.len());
    println!("{all} submissions: {to_grade} to grade, {} unchanged.", all - to_grade);

    let secrets = Vec::from_iter(own_paths.iter().map(PathBuf::as_path));
    let grader = Grader::new(kit, &secrets, waiting.iter().any(|&at| taken_in[at].1))?;
    let maximum = grader.score(&Submission::Unusable(String::new()))?.max_score;
    let marks = |at: usize, report, notes| {
        Marks::new(&students[at], report, notes, &adjustments[at], maximum)
    };
    let give_feedback = |marks: &Marks<'_>| {
        files::write(&out.join(format!("feedback/{}.txt", marks.student.label)), marks.feedback())
    };

    // A group's work is graded once.
    waiting.sort_by_cached_key(|&at| students[at].origins());
    let groups = waiting.chunk_by(|&a, &b| students[a].origins() == students[b].origins());
    let bar = progress_bar(to_grade)?;
    let graded = process::in_parallel(&Vec::from_iter(groups), |&group| {
        let submission = students[group[0]].hand_in(&assignment).submission;
        let report = results::score(&grader, &submission)?;
        for &at in group {
            give_feedback(&marks(at, report.clone(), taken_in[at].2.clone()))?;
            results.keep(&students[at].label, &submission, &report)?;
            bar.inc(1);
        }
        Ok((group, report))
    })?;
    drop(bar);
    for (group, report) in graded {
        group.iter().for_each(|&at| taken_in[at].0 = Some(report.clone()));
    }
    let class = taken_in.into_iter().enumerate();
    let class = class.map(|(at, (report, _, notes))| marks(at, report.unwrap_or_default(), notes));
    let class: Vec<Marks<'_>> = class.collect();
    class.iter().try_for_each(give_feedback)?;

    files::write(&out.join("grades.csv"), grades::csv(&kit.rubric, &class)?)?;
    let mut summary = summary::of(&class);
    if let Some((file, remarks)) = upload.map(|upload| upload.fill(&class)) {
        files::write(&out.join("upload.csv"), file)?;
        summary += &remarks;
    } else if out.join("upload.csv").exists() {
        summary += "upload.csv is from an earlier run; give GRADEBOOK= to bring it up to date.\n\n";
    }
    summary += &grader.sandbox.confinement.describe();
    files::write(&out.join("summary.txt"), format!("{origin}\n{summary}\n"))?;
    let upload = if gradebook.is_some() { "upload.csv, " } else { "" };
    println!(
        "\n{summary}\n\nWrote {upload}grades.csv, summary.txt, feedback/ and sources/ in {}",
        out.display()
    );
    Ok(())
}

/// `out` and the inputs, which are no student's. None of those may be written to.
fn own_paths(settings: &Settings, out: &Path) -> Result<Vec<PathBuf>> {
    fs::create_dir_all(out).with_context(|| format!("cannot make {}", out.display()))?;
    let out = out.canonicalize()?;
    let inputs =
        [&settings.submissions].into_iter().chain(&settings.gradebook).chain(&settings.adjust);
    let mut paths = Vec::from_iter(inputs.filter_map(|path| path.canonicalize().ok()));
    for path in &paths {
        ensure!(*path != out, "OUT is the folder of submissions; choose another");
        ensure!(
            !OUTPUTS.iter().any(|name| path.starts_with(out.join(name))),
            "grading would write over {}; move it, or choose another OUT",
            path.display()
        );
    }
    paths.push(out);
    Ok(paths)
}

fn progress_bar(length: usize) -> Result<ProgressBar> {
    let style = ProgressStyle::with_template("Grading [{wide_bar}] {pos}/{len}, {eta} left")?;
    let bar = ProgressBar::new(length as u64).with_style(style.progress_chars("=> "));
    bar.tick();
    Ok(bar.with_finish(ProgressFinish::AndClear))
}
