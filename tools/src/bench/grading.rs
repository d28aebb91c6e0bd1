//! How long students and graders wait.

#[allow(dead_code, reason = "what each edit should be told is for the tests")]
#[path = "../../../grader/staff/tests/grading/edits.rs"]
mod edits;

use std::path::Path;
use std::process::Stdio;
use std::time::{Duration, Instant};
use std::{fs, thread};

use anyhow::{Result, ensure};
use grader::kit::Kit;
use grader::{cargo, files};
use tempfile::TempDir;
use walkdir::WalkDir;

use super::{Target, row};

fn write_starter(kit: &Kit, out: &Path) -> Result<()> {
    let mut cargo = cargo::command(&kit.root);
    let status = cargo.args(["lab-starter", "--out"]).arg(out).stdout(Stdio::null()).status()?;
    ensure!(status.success(), "make starter failed");
    Ok(())
}

/// The first `make check` in a starter, and the next after an edit.
pub fn check(kit: &Kit) -> Result<()> {
    println!("\nmake check in a fresh starter, with the crates already downloaded");
    let out = TempDir::new()?;
    write_starter(kit, out.path())?;
    let starter = out.path().join("starter");
    let time = |score: &str| -> Result<f64> {
        let start = Instant::now();
        let run =
            cargo::command(&starter).arg("lab-check").env_remove("CARGO_TARGET_DIR").output()?;
        ensure!(String::from_utf8_lossy(&run.stdout).contains(score), "make check lacks {score}");
        Ok(start.elapsed().as_secs_f64())
    };
    row("the first, with the build", time("Score: 0/")?, "s", Target::AtMost(60.0));

    let lab = kit.lab_files()?;
    files::write_all(&starter, &lab)?;
    row("after an edit of every file", time("compression ratio")?, "s", Target::None);
    let mut slowest: f64 = 0.0;
    for (path, solution) in &lab {
        fs::write(starter.join(path), [solution, &b"// An edit.\n"[..]].concat())?;
        slowest = slowest.max(time("compression ratio")?);
    }
    row("after an edit of one file (the slowest of them)", slowest, "s", Target::AtMost(3.0));
    Ok(())
}

/// `make grade` on 100 submissions, every third with one of the known mistakes.
pub fn class(kit: &Kit) -> Result<()> {
    println!("\nmake grade on 100 Rust submissions, a third of them faulty");
    let (folder, work) = (TempDir::new()?, TempDir::new()?);
    let mut wrong = edits::solutions().wrong.into_iter().rev();
    for student in 0..100 {
        let mut lab = kit.lab_files()?;
        lab.values_mut().for_each(|file| file.extend(format!("// Student {student}.\n").bytes()));
        if student % 3 == 0 {
            let syntax =
                edits::Edit { task: "B1".into(), put: "no Rust".into(), ..Default::default() };
            let known = (student % 30 > 0).then(|| wrong.next()).flatten();
            lab = known.unwrap_or(syntax).apply(lab);
        }
        files::write_all(&folder.path().join(format!("class/{student}")), &lab)?;
    }
    // This compiles the staff's tool, which is not what is measured.
    write_starter(kit, folder.path())?;

    let start = Instant::now();
    let mut grade = cargo::command(&kit.root);
    grade
        .arg("lab-grade")
        .arg(folder.path().join("class"))
        .arg("--out")
        .arg(folder.path())
        .env("TMPDIR", work.path());
    let mut grade = grade.stdout(Stdio::null()).spawn()?;
    let mut peak = 0;
    while grade.try_wait()?.is_none() {
        let files =
            WalkDir::new(&work).into_iter().flatten().filter_map(|entry| entry.metadata().ok());
        peak = peak.max(files.map(|about| about.len()).sum());
        thread::sleep(Duration::from_millis(500));
    }
    row("time", start.elapsed().as_secs_f64() / 60.0, "minutes", Target::AtMost(10.0));
    row("the most scratch space at any moment", peak as f64 / 1e6, "MB", Target::None);
    let summary = fs::read_to_string(folder.path().join("summary.txt"))?;
    println!("  {}", summary.lines().next().unwrap_or_default());
    Ok(())
}
