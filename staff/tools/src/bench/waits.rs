//! How long students and graders wait.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{fs, thread};

use anyhow::{Result, ensure};
use grader::assignment::Kit;
use grader::build::cargo_command;
use grader::files;
use staff::samples::{Edit, Samples};
use tempfile::TempDir;
use walkdir::WalkDir;

use super::race::median;
use super::yardstick::{Yardstick, save_with_an_edit, seconds};
use super::{Target, row};

/// How many endless loops a median is taken of.
const LOOPS: usize = 5;

fn write_starter(kit: &Kit, out: &Path) -> Result<()> {
    let mut cargo = cargo_command(&kit.root);
    let status = cargo.args(["lab-starter", "--out"]).arg(out).stdout(Stdio::null()).status()?;
    ensure!(status.success(), "make starter failed");
    Ok(())
}

fn make(folder: &Path, words: &[&str], expected: Option<&str>) -> Result<f64> {
    seconds(Command::new("make").args(words).current_dir(folder), expected)
}

/// The megabytes below `folder`. A file with several names counts once in all.
fn megabytes(folder: &Path) -> f64 {
    let files =
        WalkDir::new(folder).into_iter().flatten().filter_map(|entry| entry.metadata().ok());
    let distinct: BTreeSet<_> = files.map(|about| (about.len(), about.modified().ok())).collect();
    distinct.iter().map(|(bytes, _)| bytes).sum::<u64>() as f64 / 1e6
}

/// A wait in rustlings that ours are measured in.
#[derive(Clone, Copy)]
struct Unit {
    name: &'static str,
    seconds: f64,
}

impl Unit {
    fn installs(yardstick: &Yardstick) -> Self {
        Self { name: "installs", seconds: yardstick.install }
    }

    fn answers(seconds: f64) -> Self {
        Self { name: "answers", seconds }
    }
}

/// Prints a wait, whose target is at `most` so many of `unit`.
fn wait(what: &str, seconds: f64, unit: Unit, most: f64) {
    let what = format!("{what}: {seconds:.2} s");
    row(&what, seconds / unit.seconds, unit.name, Target::AtMost(most));
}

/// A student's first commands in a starter, and `make check` after an edit or with an endless loop.
pub fn check(kit: &Kit, yardstick: &Yardstick) -> Result<()> {
    println!("\nA fresh starter, with the crates already downloaded");
    let installs = Unit::installs(yardstick);
    let out = TempDir::new()?;
    write_starter(kit, out.path())?;
    let starter = &out.path().join("starter");
    let first = make(starter, &["check"], Some("Score: 0/"))?;
    wait("the first make check", first, installs, 0.7);

    let lab = kit.lab_files()?;
    files::write_all(starter, &lab)?;
    let mut all = first;
    for goal in ["check", "submit", "run", "test"] {
        all += make(starter, &[goal], None)?;
    }
    wait("and solved: check, submit, run, test, in all", all, installs, 1.0);
    row("its folder after those", megabytes(starter), "MB", Target::AtMost(280.0));

    let queue = "encode/src/lab/queue.rs";
    let file = starter.join(queue);
    let text = String::from_utf8_lossy(&lab[queue]);
    let after_edits = |words: &[&str], most: f64| -> Result<f64> {
        let times = yardstick.after_edits(&file, &text, || make(starter, words, None))?;
        let what = format!("make {} after an edit of queue.rs", words.join(" "));
        wait(&what, times.ours, Unit::answers(times.answer), most);
        Ok(times.ours)
    };
    after_edits(&["check", "TASK=B1"], 1.1)?;
    let checks = Unit { name: "checks", seconds: after_edits(&["check"], 1.6)? };
    #[cfg(unix)]
    super::watching::measure(starter, &file, &text, yardstick)?;

    for task in ["B1", "B2"] {
        let endless = Edit::whole(task, "loop {}").apply(lab.clone())?;
        let mut times = Vec::new();
        for _ in 0..LOOPS {
            // Without the edit, the build with a stub for that task would be reused.
            save_with_an_edit(&file, &String::from_utf8_lossy(&endless[queue]))?;
            times.push(make(starter, &["check"], Some("endless loop"))?);
        }
        wait(&format!("make check with an endless loop in {task}"), median(times), checks, 5.0);
    }
    Ok(())
}

/// An instructor's first commands in a copy of the kit.
pub fn clone(kit: &Kit, yardstick: &Yardstick) -> Result<()> {
    println!("\nA fresh clone, with the crates already downloaded");
    let clone = TempDir::new()?;
    let installs = Unit::installs(yardstick);
    seconds(Command::new("git").arg("clone").arg(&kit.root).arg(clone.path()), None)?;
    wait("make run", make(clone.path(), &["run"], None)?, installs, 0.75);
    wait("make test after that", make(clone.path(), &["test"], None)?, installs, 4.5);
    row("its folder after those", megabytes(clone.path()), "MB", Target::AtMost(1500.0));
    Ok(())
}

/// `make grade` on 100 submissions, every third with one of the known mistakes.
pub fn class(kit: &Kit, yardstick: &Yardstick) -> Result<()> {
    println!("\nmake grade on 100 Rust submissions, a third of them faulty");
    let folder = TempDir::new()?;
    let work = TempDir::new()?;
    let mut wrong = Samples::read(&kit.root)?.wrong.into_iter().step_by(2);
    for student in 0..100 {
        let mut lab = kit.lab_files()?;
        for file in lab.values_mut() {
            file.extend(format!("// Student {student}.\n").bytes());
        }
        if student % 3 == 0 {
            // Every tenth fault is one of syntax.
            let known = if student % 30 == 0 { None } else { wrong.next() };
            lab = known.unwrap_or(Edit::whole("B1", "no Rust")).apply(lab)?;
        }
        files::write_all(&folder.path().join(format!("class/{student}")), &lab)?;
    }
    // This compiles the staff's tool, which is not what is measured.
    write_starter(kit, folder.path())?;

    let start = Instant::now();
    let mut grade = cargo_command(&kit.root);
    grade
        .arg("lab-grade")
        .arg(folder.path().join("class"))
        .arg("--out")
        .arg(folder.path())
        .env("TMPDIR", work.path());
    let mut grade = grade.stdout(Stdio::null()).spawn()?;
    let mut peak: f64 = 0.0;
    while grade.try_wait()?.is_none() {
        peak = peak.max(megabytes(work.path()));
        thread::sleep(Duration::from_secs(1));
    }
    ensure!(grade.wait()?.success(), "make grade failed");
    let each = start.elapsed().as_secs_f64() / 100.0;
    wait("for each", each, Unit::answers(yardstick.answer()?), 3.0);
    row("the most scratch space at any moment", peak, "MB", Target::None);
    let summary = fs::read_to_string(folder.path().join("summary.txt"))?;
    println!("  {}", summary.lines().find(|line| line.contains(" graded: ")).unwrap_or_default());
    adjusting(kit, folder.path(), each)
}

/// A new ADJUST for 1,000 students: ten copies of the class in `folder`, and of its results.
fn adjusting(kit: &Kit, folder: &Path, seconds_to_grade_one: f64) -> Result<()> {
    let mut adjust = String::from("submission,change\n");
    for student in 0..1000 {
        let like = student % 100;
        let lab = files::read(&folder.join(format!("class/{like}")), &[""])?;
        files::write_all(&folder.join(format!("class/{student}")), &lab)?;
        let result = fs::read(folder.join(format!("results/{like}.json")))?;
        files::write(&folder.join(format!("results/{student}.json")), result)?;
        adjust += &format!("{student},-1\n");
    }
    files::write(&folder.join("adjust.csv"), adjust)?;

    let mut grade = cargo_command(&kit.root);
    grade.arg("lab-grade").arg(folder.join("class")).arg("--out").arg(folder);
    grade.arg("--adjust").arg(folder.join("adjust.csv"));
    seconds(&mut grade, None)?;
    let again = seconds(&mut grade, None)?;
    let gradings = Unit { name: "gradings", seconds: seconds_to_grade_one };
    wait("a new ADJUST for 1,000 of them", again, gradings, 5.0);
    Ok(())
}
