//! Gradescope: the autograder's zip, and its results.json.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};
use grader::cargo::tool;
use grader::kit::Kit;
use grader::report::Report;
use grader::{files, render, style};
use serde_json::{Value, json};

use crate::starter::template;

/// All that cargo needs to build the staff's tool.
const WORKSPACE: &[&str] = &[
    ".cargo",
    "Cargo.lock",
    "Cargo.toml",
    "data",
    "decode",
    "encode",
    "grader",
    "huffman",
    "rubric.toml",
    "rustfmt.toml",
    "tests",
    "tools",
];

/// Writes `out`/autograder.zip.
pub fn write_autograder(kit: &Kit, out: &Path) -> Result<()> {
    let mut zip = files::inside("kit", files::read(&kit.root, WORKSPACE)?);
    for script in ["setup.sh", "run_autograder"] {
        zip.insert(script.into(), template(kit, script)?);
    }
    // The same compiler means the same lints, and so the same marks as here.
    let version = String::from_utf8(Command::new(tool("rustc")).arg("--version").output()?.stdout)?;
    let version = version.split_whitespace().nth(1).context("rustc does not give its version")?;
    zip.insert(
        "rust-version".into(),
        if version.contains('-') { "stable" } else { version }.into(),
    );
    zip.insert("seed".into(), kit.rubric.seed.clone().into());

    let path = out.join("autograder.zip");
    files::write(&path, files::zip(&zip)?)?;
    println!(
        "Wrote {}. It holds the solutions and the seed: keep it from students.",
        path.display()
    );
    Ok(())
}

/// `report` as Gradescope wants it. Release checks show once grades are
/// published, and so does style, whose points would give theirs away.
pub fn results(report: Report) -> String {
    let report = report.for_student();
    let mut tests: Vec<Value> = Vec::new();
    for (task, number) in report.tasks.iter().zip(1..) {
        for (mark, part) in task.checks.iter().zip(1..) {
            let explain = |failure| render::plain(&render::explained(task, mark, failure));
            tests.push(json!({
                "name": format!("{}: {}", task.id, mark.title()),
                "number": format!("{number}.{part}"),
                "score": mark.score,
                "max_score": mark.max_score,
                "status": if mark.failure.is_none() { "passed" } else { "failed" },
                "output": mark.failure.as_ref().map(explain).unwrap_or_default(),
                "output_format": "text",
                "visibility": if mark.release || task.id == style::ID { "after_published" } else { "visible" },
            }));
        }
    }
    let results = json!({
        "score": report.score,
        "output": ([report.problems, report.machine_faults, report.notes].concat().join("\n")),
        "output_format": "text",
        "stdout_visibility": "hidden",
        "tests": tests,
    });
    format!("{results:#}\n")
}
