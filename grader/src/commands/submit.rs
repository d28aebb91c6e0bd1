//! `make submit`: the zip to hand in, and what to know before doing so.

use std::fs;

use anstream::println;
use anyhow::{Context, Result};

use super::check::assess_files;
use crate::assignment::paths::{self, ANSWERS, CRATES};
use crate::assignment::{Kit, Record, Selection};
use crate::feedback::terminal::COLUMNS;
use crate::files::{self, Files};
use crate::marking::{Kind, Report};

const ZIP: &str = "out/submission.zip";

const LINE_ENDS: [char; 2] = ['\r', '\n'];

/// How the heading of each question begins, in answers.md.
const QUESTION: &str = "## Question ";

/// Writes out/submission.zip, whatever it scores.
pub fn submit(kit: &Kit) -> Result<bool> {
    let refusal = || format!("no new {ZIP} was written, since it would lack some of your work");
    let lab = kit.lab_files().with_context(refusal)?;
    let answers = read_answers(kit).with_context(refusal)?;
    let mut work = lab.clone();
    if let Some(text) = &answers {
        work.insert(ANSWERS.into(), text.clone());
    }
    files::write(&kit.root.join(ZIP), files::zip(&work)?)?;
    for path in work.keys() {
        println!("  {path}");
    }
    println!("Hand in {ZIP}, which holds these {} files.", work.len());
    name("Only Rust files are handed in from src/lab/, so it lacks", &left_out(kit, &lab)?);
    tell_of_the_answers(kit, answers.as_deref())?;

    tell_of_the_tasks(&assess_files(kit, &lab, &Selection::All)?.into_report(), kit);
    Ok(true)
}

/// answers.md, unless there is nothing of that name.
fn read_answers(kit: &Kit) -> Result<Option<Vec<u8>>> {
    let path = kit.root.join(ANSWERS);
    if !path.exists() && !path.is_symlink() {
        return Ok(None);
    }
    fs::read(path).map(Some).with_context(|| format!("cannot read {ANSWERS}"))
}

/// The paths of what lies among the `lab` files, and is none of them.
fn left_out(kit: &Kit, lab: &Files) -> Result<Vec<String>> {
    let mut others = Vec::new();
    for name in CRATES {
        others.extend(files::list_through_links(&kit.root, &paths::lab_folder(name))?);
    }
    others.retain(|path| !lab.contains_key(path));
    Ok(others)
}

fn tell_of_the_answers(kit: &Kit, answers: Option<&[u8]>) -> Result<()> {
    let has_questions = |record: Record| record.paths().any(|path| path == ANSWERS);
    let lack = match answers {
        Some(text) => match unanswered(&String::from_utf8_lossy(text))[..] {
            [] => return Ok(()),
            [number] => format!("Question {number} is unanswered in {ANSWERS}."),
            ref numbers => format!("Questions {} are unanswered in {ANSWERS}.", numbers.join(", ")),
        },
        None if Record::read(&kit.root)?.is_some_and(has_questions) => {
            format!("The questions are unanswered, since there is no {ANSWERS}.")
        }
        None => return Ok(()),
    };
    say(&lack);
    let points = kit.rubric.course.questions();
    if points > 0.0 {
        println!("The questions are worth {points} points.");
    }
    Ok(())
}

/// The numbers of the questions that have nothing under them but their own quoted words.
fn unanswered(answers: &str) -> Vec<&str> {
    let mut numbers = Vec::new();
    for section in answers.split(QUESTION).skip(1) {
        let (number, below) = section.split_once(LINE_ENDS).unwrap_or((section, ""));
        if below.split(LINE_ENDS).all(|line| line.trim().is_empty() || line.starts_with('>')) {
            numbers.push(number.trim());
        }
    }
    numbers
}

fn tell_of_the_tasks(report: &Report, kit: &Kit) {
    for remark in report.problems.iter().chain(&report.notes) {
        say(remark);
    }
    let mut unwritten = Vec::new();
    let mut unwritten_extras = Vec::new();
    let mut broken = Vec::new();
    for marks in &report.tasks {
        let is_extra = kit.rubric.task(&marks.id).is_some_and(|task| kit.rubric.is_extra(task));
        if marks.is_stub && is_extra {
            unwritten_extras.push(marks.id.clone());
        } else if marks.is_stub {
            unwritten.push(marks.id.clone());
        }
        if marks.failures().any(|(_, failure)| failure.kind == Kind::Build) {
            broken.push(marks.id.clone());
        }
    }
    name("Not written yet:", &unwritten);
    name("Extra, and not written yet:", &unwritten_extras);
    name("Code that does not compile earns nothing. That is so for", &broken);
    let advice = if report.is_perfect() { "" } else { " Run `make check` to see what is left." };
    println!("They score {}/{} here.{advice}", report.score, report.max_score);
}

/// Ends a sentence that has this `beginning` with `items`, if there are any.
fn name(beginning: &str, items: &[String]) {
    if !items.is_empty() {
        say(&format!("{beginning} {}.", items.join(", ")));
    }
}

fn say(paragraph: &str) {
    println!("{}", textwrap::fill(paragraph, COLUMNS));
}
