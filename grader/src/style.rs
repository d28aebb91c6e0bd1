//! The points for style: rustfmt and clippy, on the student's files only.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::Result;

use crate::cargo::tool;
use crate::diagnostic::diagnostics;
use crate::failure::{Details, Failure, excerpt};
use crate::files::Files;
use crate::kit::Kit;
use crate::platform;
use crate::process::{self, Run, Streams};
use crate::report::{Mark, Report, TaskMarks};

/// What stands for style among the ids of the tasks.
pub const ID: &str = crate::rubric::STYLE;

/// What the word `rustfmt` becomes in a file that is judged, so that `#[rustfmt::skip]`
/// hides nothing. It is as long, and so changes no layout.
const RENAMED: &str = "renamed";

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
        let written = String::from_utf8_lossy(contents).replace("\r\n", "\n");
        let written = written.trim_start_matches('\u{feff}');
        let text = written.replace("rustfmt", RENAMED);
        let tidy = formatted(kit, &text);
        // If it cannot even format nothing, it is missing or its settings are at fault.
        if !matches!(tidy, Ok(Some(_))) && !matches!(formatted(kit, ""), Ok(Some(_))) {
            process::go_on()?;
            return Ok(None);
        }
        let tidy = tidy?;
        let mut findings = BTreeMap::new();
        if tidy.as_ref() != Some(&text) {
            findings.insert(path.clone(), untidy(path, &text, &tidy.unwrap_or_default()));
        }
        Ok(Some(findings))
    };
    Ok(join(process::in_parallel(&Vec::from_iter(lab), judge)?))
}

/// What rustfmt makes of `text`, unless it refuses. Its warnings are no part of that.
fn formatted(kit: &Kit, text: &str) -> Result<Option<String>> {
    // On standard input it formats this text, and opens no file that the text names.
    let mut command = Command::new(tool("rustfmt"));
    command.arg("--edition=2024").current_dir(&kit.root);
    let limits = &kit.rubric.limits.build;
    let run =
        process::run_keeping(Streams::StandardOutput, command, text.as_bytes(), limits, None)?;
    Ok(run.succeeded().then(|| run.output.replace("\r\n", "\n")))
}

/// The failure of the file at `path`, whose `text` should be `tidy`.
fn untidy(path: &str, text: &str, tidy: &str) -> Failure {
    let line = 1 + text.lines().zip(tidy.lines()).take_while(|(a, b)| a == b).count();
    let details = Details { at: excerpt(&format!("{path}:{line}"), 1), ..Details::default() };
    let hint = if text.contains(&format!("{RENAMED}::skip"))
        || text.contains(&format!("{RENAMED}_skip"))
    {
        "Code under `rustfmt::skip` counts too. Remove that attribute, and run `cargo fmt`."
    } else {
        "Run `cargo fmt`, which mends this for you."
    };
    let problem = Failure::new("The layout differs from rustfmt's.");
    Failure { details, hint: Some(hint.into()), ..problem }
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

/// Adds style to a report that holds all the other points, judging the rubric's files alone.
pub fn add(report: &mut Report, kit: &Kit, rustfmt: Findings, clippy: Findings) {
    add_for(report, kit, &kit.rubric.files(), [rustfmt, clippy]);
}

/// Adds style for the files `judged`. Each that is not clean costs as much as one
/// of the rubric's files would, so moving code elsewhere gains nothing. The points
/// are then scaled by the share of the other points.
pub(crate) fn add_for(
    report: &mut Report,
    kit: &Kit,
    judged: &BTreeSet<&str>,
    [rustfmt, clippy]: [Findings; 2],
) {
    let earned = if report.max_score > 0.0 { report.score / report.max_score } else { 1.0 };
    let (points, files) = (&kit.rubric.style, kit.rubric.files());
    let tools = [("rustfmt", points.rustfmt, rustfmt), ("clippy", points.clippy, clippy)];
    let marks = tools.map(|(name, max_score, findings)| {
        let mut findings = findings.unwrap_or_else(|| {
            report.machine_faults.push(format!(
                "{name} is missing on this machine or cannot start, so it costs no points. \
                 Install it with `rustup component add {name}`, or see what `cargo {}` says.",
                name.trim_start_matches("rust")
            ));
            BTreeMap::new()
        });
        findings.retain(|file, _| judged.contains(file.as_str()));
        let clean = (1.0 - findings.len() as f64 / files.len().max(1) as f64).max(0.0);
        // Rounded down, so that nothing short of everything looks like full marks.
        let score = (max_score * clean * earned * 100.0 + 1e-9).floor() / 100.0;
        let failure = findings.into_values().next().filter(|_| max_score > 0.0);
        Mark { test: format!("{ID}_{name}"), release: false, score, max_score, failure }
    });
    report.add(TaskMarks::new(ID, "rustfmt and clippy", marks.into()));
}
