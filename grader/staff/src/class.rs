//! `make grade`: a whole class, in parallel, keeping each result as it comes.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use grader::kit::Kit;
use grader::report::Report;
use grader::{files, process, render};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use serde::{Deserialize, Serialize};

use crate::digest::digest;
use crate::handback::grades;
use crate::intake::submission::Submission;
use crate::score::Grader;

/// The sources that a mark depends on, besides the submission and the seed.
const KIT: [&str; 8] =
    ["rubric.toml", "rustfmt.toml", "data", "decode", "encode", "grader", "huffman", "tests"];

/// One file of OUT/results/. It is for staff: it quotes secret runs too.
#[derive(Deserialize, Serialize)]
struct Record {
    /// A digest of the submission, the seed and the kit.
    fingerprint: String,
    #[serde(flatten)]
    report: Report,
}

/// Grades each folder and zip in `submissions`, but for those whose result in
/// `out` is still current.
pub fn grade(kit: &Kit, submissions: &Path, out: &Path) -> Result<()> {
    fs::create_dir_all(out).with_context(|| format!("cannot make {}", out.display()))?;
    let students = students(submissions, out)?;
    let version = digest((&kit.rubric.seed, files::read(&kit.root, &KIT)?));
    let load = |path: &Path| {
        let submission = Submission::load(path, &kit.rubric);
        (format!("{:032x}", digest((version, &submission))), submission)
    };
    let record_of = |name: &str| out.join("results").join(format!("{name}.json"));
    let give_feedback = |name: &str, report: &Report| {
        let text = render::plain(&render::full(&report.clone().for_student()));
        files::write(&out.join("feedback").join(format!("{name}.txt")), text)
    };

    let (mut reports, mut waiting, mut any_rust) = (BTreeMap::new(), Vec::new(), false);
    for (name, path) in &students {
        let (fingerprint, submission) = load(path);
        let record =
            fs::read(record_of(name)).ok().and_then(|json| serde_json::from_slice(&json).ok());
        match record {
            Some(Record { fingerprint: same, report })
                if same == fingerprint && report.machine_faults.is_empty() =>
            {
                give_feedback(name, &report)?;
                reports.insert(name.as_str(), report);
            }
            _ => {
                any_rust |= submission.is_rust();
                waiting.push((name.as_str(), path));
            }
        }
    }
    println!(
        "{} submissions: {} to grade, {} unchanged.",
        students.len(),
        waiting.len(),
        reports.len()
    );

    let grader = Grader::new(kit, &[submissions, out], any_rust)?;
    let style = ProgressStyle::with_template("Grading [{wide_bar}] {pos}/{len}, {eta} left")?;
    let bar = ProgressBar::new(waiting.len() as u64).with_style(style.progress_chars("=> "));
    let bar = bar.with_finish(ProgressFinish::AndClear);
    bar.tick();
    let go_on =
        || process::go_on().context("finished results are kept, so run the same command to go on");
    let graded = process::in_parallel(&waiting, |&(name, path)| {
        go_on()?;
        let (fingerprint, submission) = load(path);
        let report = grader.score(&submission).or_else(|error| {
            go_on()?;
            let machine_faults =
                vec![format!("Not graded, through a fault of this machine: {error:#}")];
            anyhow::Ok(Report { machine_faults, ..Report::default() })
        })?;
        give_feedback(name, &report)?;
        let record = Record { fingerprint, report };
        files::write(&record_of(name), serde_json::to_string_pretty(&record)?)?;
        bar.inc(1);
        Ok((name, record.report))
    })?;
    drop(bar);
    reports.extend(graded);

    let summary = grades::summary(&reports) + &grader.sandbox.confinement.describe() + "\n";
    files::write(&out.join("grades.csv"), grades::csv(&kit.rubric, &reports)?)?;
    files::write(&out.join("summary.txt"), &summary)?;
    println!("\n{summary}\nWrote grades.csv, summary.txt and feedback/ in {}", out.display());
    Ok(())
}

/// Each entry of `folder` by its student's name: its own, without `.zip` unless
/// that would make two alike.
fn students(folder: &Path, out: &Path) -> Result<BTreeMap<String, PathBuf>> {
    let entries = fs::read_dir(folder)
        .with_context(|| format!("cannot read the folder {}", folder.display()))?;
    let out = out.canonicalize()?;
    ensure!(folder.canonicalize()? != out, "OUT is the folder of submissions; choose another");
    let mut paths: Vec<PathBuf> = entries.map(|entry| Ok(entry?.path())).collect::<Result<_>>()?;
    paths.sort();
    let mut students: BTreeMap<String, PathBuf> = BTreeMap::new();
    for path in paths {
        let whole = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let is_out = path.canonicalize().is_ok_and(|path| out == path);
        if whole.starts_with('.')
            || ["__MACOSX", "Thumbs.db", "desktop.ini"].contains(&&*whole)
            || is_out
        {
            continue;
        }
        let stem =
            whole.strip_suffix(".zip").or(whole.strip_suffix(".ZIP")).filter(|_| !path.is_dir());
        // The name must leave room for an extension, and differ even where case does not count.
        let short = |name: &str| {
            name.char_indices().take_while(|(at, _)| *at < 200).map(|(_, c)| c).collect()
        };
        let numbered = (2..).map(|number| format!("{} ({number})", short(&whole)));
        let mut names = stem.into_iter().chain([&*whole]).map(short).chain(numbered);
        let is_free = |name: &String| {
            !students.keys().any(|taken| taken.to_lowercase() == name.to_lowercase())
        };
        let name: String = names.find(is_free).context("no name is free")?;
        students.insert(name, path);
    }
    ensure!(!students.is_empty(), "{} holds no submissions", folder.display());
    Ok(students)
}
