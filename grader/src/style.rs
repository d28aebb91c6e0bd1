//! The points for style: rustfmt and clippy, on the student's files only.

use std::collections::BTreeMap;
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::Result;

use crate::cargo::tool;
use crate::diagnostic::diagnostics;
use crate::failure::{Details, Failure, excerpt};
use crate::files::Files;
use crate::kit::Kit;
use crate::platform;
use crate::process::{self, Run};
use crate::report::{Mark, Report, TaskMarks};

/// What stands for style among the ids of the tasks.
pub const ID: &str = crate::rubric::STYLE;

/// What a tool objects to in each file, or `None` if this machine lacks the tool.
pub type Findings = Option<BTreeMap<String, Failure>>;

/// The `run` of the tool `name`, or `None` if it failed for lack of that tool.
fn unless_missing(name: &str, run: Result<Run>) -> Result<Option<Run>> {
    if run.as_ref().is_ok_and(Run::succeeded) || is_installed(name) {
        run.map(Some)
    } else {
        Ok(None)
    }
}

fn is_installed(name: &str) -> bool {
    let mut command = Command::new(tool(name));
    command.arg("--version").stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
    let child = platform::in_turn(|| command.spawn());
    child.and_then(|mut child| child.wait()).is_ok_and(|status| status.success())
}

/// The files of `lab` that rustfmt would change.
pub fn rustfmt(kit: &Kit, lab: &Files) -> Result<Findings> {
    let judge = |&(path, contents): &(&String, &Vec<u8>)| {
        let mut findings = BTreeMap::new();
        let text = String::from_utf8_lossy(contents).replace("\r\n", "\n");
        let text = text.trim_start_matches('\u{feff}');
        // On standard input it formats this text, and opens no file that the text names.
        let mut command = Command::new(tool("rustfmt"));
        command.arg("--edition=2024").current_dir(&kit.root);
        let run = process::run(command, text.as_bytes(), &kit.rubric.limits.build, None);
        let Some(run) = unless_missing("rustfmt", run)? else { return Ok(None) };
        if run.output != text {
            let line = 1 + text.lines().zip(run.output.lines()).take_while(|(a, b)| a == b).count();
            let details =
                Details { at: excerpt(&format!("{path}:{line}"), 1), ..Details::default() };
            let problem = Failure::new("The layout differs from rustfmt's.");
            let hint = Some("Run `cargo fmt`, which mends this for you.".into());
            findings.insert(path.clone(), Failure { details, hint, ..problem });
        }
        Ok(Some(findings))
    };
    Ok(join(process::in_parallel(&Vec::from_iter(lab), judge)?))
}

/// The first warning in each file of the crate `name`. `compile` runs the given
/// compiler, with the given further arguments, on that crate's library.
pub fn clippy(name: &str, compile: impl FnOnce(&Path, &[&str]) -> Result<Run>) -> Result<Findings> {
    // Forced, so that an `allow` in the file hides nothing.
    let arguments = ["--emit=metadata", "--force-warn=clippy::all", "--force-warn=unused"];
    let run = compile(&tool("clippy-driver"), &arguments);
    let Some(run) = unless_missing("clippy-driver", run)? else { return Ok(None) };
    let mut findings = BTreeMap::new();
    for warning in diagnostics(&run.output) {
        if let Some((file, _)) = warning.place().filter(|(file, _)| file.starts_with(name)) {
            let hint = Some("`cargo clippy` lists every warning, most with a remedy.".into());
            let problem = Failure::new("clippy has a warning.");
            findings.entry(file).or_insert(Failure { details: warning.details(), hint, ..problem });
        }
    }
    Ok(Some(findings))
}

/// Joins the findings for several crates.
pub fn join(findings: Vec<Findings>) -> Findings {
    Some(findings.into_iter().collect::<Option<Vec<_>>>()?.into_iter().flatten().collect())
}

/// Adds style to a report that holds all the other points. Each tool's points
/// are scaled by the share of clean files, and by the share of those others.
pub fn add(report: &mut Report, kit: &Kit, rustfmt: Findings, clippy: Findings) {
    let earned = if report.max_score > 0.0 { report.score / report.max_score } else { 1.0 };
    let (points, files) = (&kit.rubric.style, kit.rubric.files());
    let tools = [("rustfmt", points.rustfmt, rustfmt), ("clippy", points.clippy, clippy)];
    let marks = tools.map(|(name, max_score, findings)| {
        let mut findings = findings.unwrap_or_else(|| {
            report.machine_faults.push(format!(
                "{name} is missing on this machine, so it costs no points. \
                 Install it with `rustup component add {name}`."
            ));
            BTreeMap::new()
        });
        findings.retain(|file, _| files.contains(file.as_str()));
        let clean = 1.0 - findings.len() as f64 / files.len().max(1) as f64;
        // Rounded down, so that nothing short of everything looks like full marks.
        let score = (max_score * clean * earned * 100.0 + 1e-9).floor() / 100.0;
        let failure = findings.into_values().next().filter(|_| max_score > 0.0);
        Mark { test: format!("{ID}_{name}"), release: false, score, max_score, failure }
    });
    report.add(TaskMarks::new(ID, "rustfmt and clippy", marks.into()));
}
