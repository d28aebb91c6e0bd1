//! `make grade`: a whole class, from its download to the marks for upload.

use std::path::{Path, PathBuf};

use anstream::println;
use anyhow::{Context, Result};
use grader::assignment::Kit;
use grader::marking::{Assessment, Remark, Report, Subject};
use grader::process;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::grade_inputs::Inputs;
use super::grade_outputs::{self, Outputs};
use super::grade_settings::GradeSettings;
use super::saved_reports::SavedReports;
use crate::handback::{Marks, Scope};
use crate::intake::{Assignment, HandIn, Solution, Student};
use crate::score::{Clock, Grader};

const NO_SUBMISSION: &str = "No submission was found for this student.";

/// Grades each student, but for those whose result in `out` is still current.
pub fn grade(kit: &Kit, settings: &GradeSettings, out: &Path) -> Result<()> {
    // Whatever can be refused is, before the long wait.
    let scope = Scope::new(&kit.rubric, settings.task.as_deref())?;
    let own_paths = settings.own_paths(out, &grade_outputs::names())?;
    let inputs = Inputs::read(kit, &scope, settings, &own_paths)?;
    let assignment = Assignment::of(kit)?;
    let outputs = Outputs::open(out, kit, &scope, &inputs)?;
    println!("{}", outputs.heading());

    let saved = SavedReports::new(kit, &outputs.folder)?;
    let grading = Grading { assignment, saved, inputs: &inputs, outputs: &outputs };
    let (mut class, waiting) = grading.mark_the_unchanged()?;
    let authors = inputs.roster.students.iter().map(|student| inputs.author_for(student));
    let sent = authors.filter(|author| !author.sent_nothing()).count();
    let to_grade = waiting.len();
    let noun = if sent == 1 { "submission" } else { "submissions" };
    println!("{sent} {noun}: {to_grade} to grade, {} unchanged.", sent - to_grade);

    // Student code must not read the other submissions, the gradebook or the marks.
    let secrets: Vec<&Path> = own_paths.iter().map(PathBuf::as_path).collect();
    let needs_rust = waiting.iter().any(|it| it.is_rust);
    let grader = Grader::new(kit, &secrets, Clock::Ignored, needs_rust)?;
    class.extend(grading.mark_the_rest(waiting, &grader)?);
    class.sort_by_key(|marks| &marks.student.label);
    outputs.write_for_class(&class, &grading.assignment.stubs, &grader.describe_protections())
}

/// A student whose code must be run. Their files are read again then, so that only a
/// few students' are ever in memory.
struct Waiting<'s> {
    student: &'s Student,
    is_rust: bool,
}

/// What every student of one run is graded with.
struct Grading<'a> {
    assignment: Assignment<'a>,
    saved: SavedReports<'a>,
    inputs: &'a Inputs,
    outputs: &'a Outputs<'a>,
}

impl<'a> Grading<'a> {
    /// The marks of those for whom nothing need be run, and all the others.
    fn mark_the_unchanged(&self) -> Result<(Vec<Marks<'a>>, Vec<Waiting<'a>>)> {
        let students: Vec<&Student> = self.inputs.roster.students.iter().collect();
        let results = process::in_parallel(&students, |&student| {
            process::go_on()?;
            let hand_in = self.inputs.hand_in(student, &self.assignment);
            let author = self.inputs.author_for(student);
            let known = if author.sent_nothing() {
                Some(without_marks(Subject::Submission, NO_SUBMISSION))
            } else {
                self.saved.current(&author.label, &hand_in.solution)
            };
            let marks = known.map(|it| self.hand_back(student, &hand_in, it)).transpose()?;
            Ok((marks, Waiting { student, is_rust: hand_in.solution.is_rust() }))
        })?;

        let mut marked = Vec::new();
        let mut waiting = Vec::new();
        for (marks, student) in results {
            match marks {
                Some(marks) => marked.push(marks),
                None => waiting.push(student),
            }
        }
        Ok((marked, waiting))
    }

    /// The marks of those who are `waiting`. The work of a group or a pair is graded once.
    fn mark_the_rest(
        &self,
        mut waiting: Vec<Waiting<'a>>,
        grader: &Grader<'_>,
    ) -> Result<Vec<Marks<'a>>> {
        let origins = |it: &Waiting<'a>| self.inputs.author_for(it.student).origins();
        waiting.sort_by_cached_key(origins);
        let groups: Vec<&[Waiting<'a>]> =
            waiting.chunk_by(|a, b| origins(a) == origins(b)).collect();
        let bar = progress_bar(waiting.len())?;
        let graded = process::in_parallel(&groups, |group| {
            let mut known: Option<Assessment> = None;
            let mut members = Vec::new();
            for Waiting { student, .. } in *group {
                let hand_in = self.inputs.hand_in(student, &self.assignment);
                let assessment = match &known {
                    Some(assessment) => assessment,
                    None => known.insert(assess(&hand_in.solution, grader)?),
                };
                self.saved.keep(
                    &self.inputs.author_for(student).label,
                    &hand_in.solution,
                    assessment,
                )?;
                members.push(self.hand_back(student, &hand_in, assessment.clone())?);
                bar.inc(1);
            }
            Ok(members)
        })?;
        Ok(graded.into_iter().flatten().collect())
    }

    /// Writes the sources and the feedback of `student`, and gives their marks.
    fn hand_back(
        &self,
        student: &'a Student,
        hand_in: &HandIn,
        assessment: Assessment,
    ) -> Result<Marks<'a>> {
        let circumstances = self.inputs.circumstances(student, hand_in);
        let mut marks = Marks::of(student, assessment, circumstances, self.outputs.scope);
        self.outputs.write_for_student(&mut marks, hand_in)?;
        Ok(marks)
    }
}

/// The marks of `solution`. A fault of the machine is recorded in them; only Ctrl-C is an error.
fn assess(solution: &Solution, grader: &Grader<'_>) -> Result<Assessment> {
    const HOW_TO_GO_ON: &str = "finished results are kept, so run the same command to go on";
    process::go_on().context(HOW_TO_GO_ON)?;
    match grader.score(solution) {
        Ok(assessment) => Ok(assessment),
        Err(error) => {
            process::go_on().context(HOW_TO_GO_ON)?;
            let fault = format!("Not graded, through a fault of this machine: {error:#}");
            Ok(without_marks(Subject::Machine, &fault))
        }
    }
}

fn without_marks(subject: Subject, why: &str) -> Assessment {
    Assessment::new(Report::default(), vec![Remark::problem(subject, why)])
}

fn progress_bar(length: usize) -> Result<ProgressBar> {
    let style = ProgressStyle::with_template("Grading [{wide_bar}] {pos}/{len}, {eta} left")?;
    let bar = ProgressBar::new(length as u64).with_style(style.progress_chars("=> "));
    bar.tick();
    Ok(bar.with_finish(ProgressFinish::AndClear))
}
