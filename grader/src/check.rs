//! `make check`: scoring the tree that we are in.

use std::collections::BTreeSet;
use std::io::{self, IsTerminal, Write};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result};
use tempfile::TempDir;

use crate::cargo::{self, Artifacts};
use crate::evidence::{self, Outcome, Trial};
use crate::failure::{Failure, blame};
use crate::kit::{CRATES, Kit};
use crate::process::{self, Limits};
use crate::report::Report;
use crate::rubric::{self, Item, RELEASE, Task};
use crate::{files, render, style};

/// Scores the tasks whose ids begin with `only`, or all of them and style.
/// Prints the report, and says whether the marks are full.
pub fn check(kit: &Kit, only: Option<&str>) -> Result<bool> {
    let mut report = score(kit, only)?;
    if !kit.rubric.items().any(|item| item.suite == RELEASE) {
        let note = "This score covers only the public checks and style. Staff run further checks \
                    of the same doc comments.";
        report.notes.push(note.into());
    }
    let text = render::brief(&report);
    files::write(&kit.root.join("out/results.json"), report.to_json())?;
    if let Some(path) = env::var_os("GITHUB_STEP_SUMMARY").filter(|path| !path.is_empty()) {
        let mut summary = fs::File::options().create(true).append(true).open(path)?;
        let block = textwrap::indent(&render::plain(&text), "    ");
        writeln!(summary, "## Score: {}/{}\n\n{block}", report.score, report.max_score)?;
    }
    anstream::print!("{text}");
    Ok(report.is_perfect())
}

/// The marks that [`check`] reports.
pub fn score(kit: &Kit, only: Option<&str>) -> Result<Report> {
    let rubric = &kit.rubric;
    let prefix = only.unwrap_or_default();
    let is_chosen = |task: &Task| rubric::is_chosen(&task.id, prefix);
    let ids: Vec<&str> = rubric.tasks.iter().map(|task| task.id.as_str()).collect();
    rubric::require_task(&ids, prefix)?;
    // The tasks that these need are checked too, to tell whose fault a failure is.
    let chosen = rubric.items().filter(|item| is_chosen(item.task));
    let needed: BTreeSet<&String> = chosen.flat_map(|item| &item.check.needs).collect();
    let items: Vec<Item<'_>> = rubric
        .items()
        .filter(|item| is_chosen(item.task) || needed.contains(&item.task.id))
        .collect();

    if io::stderr().is_terminal() {
        eprintln!("Building and checking...\n");
    }
    let suites: BTreeSet<&str> = rubric.items().map(|item| item.suite).collect();
    let tests = suites.into_iter().flat_map(|suite| ["--test", suite]);
    let built = blame(cargo::build(
        kit,
        &tests.chain(["--package=huffman-lab-tests"]).collect::<Vec<_>>(),
    ))?;
    let lab = kit.lab_files()?;
    let outcomes = match &built {
        Ok(artifacts) => process::in_parallel(&items, |item| run(kit, artifacts, item))?,
        Err(failure) => vec![failure.clone().into(); items.len()],
    };
    let mut outcomes: Vec<(Item<'_>, Outcome)> = items.into_iter().zip(outcomes).collect();
    if built.is_ok() {
        find_waits(&mut outcomes);
    }
    outcomes.retain(|(item, _)| is_chosen(item.task));

    let mut report = Report::new(rubric, &outcomes, &lab);
    if only.is_none() {
        let clippy = built.as_ref().map_or(Ok(Some([].into())), |built| clippy(kit, built))?;
        style::add(&mut report, kit, style::rustfmt(kit, &lab)?, clippy);
    }
    Ok(report)
}

fn run(kit: &Kit, artifacts: &Artifacts, item: &Item<'_>) -> Result<Outcome> {
    let programs = artifacts.program(CRATES[0])?.parent().context("a program is in a folder")?;
    let attempt = |limits: &Limits| {
        let scratch = TempDir::new()?;
        let trial =
            Trial { test: &item.check.test, programs, scratch: scratch.path(), seed: None, limits };
        trial.run(Command::new(artifacts.program(item.suite)?))
    };
    let limits = &kit.rubric.limits.check;
    match item.check.slower {
        // Only the reference has such a check, so here it races itself.
        Some(slower) => evidence::race(slower, limits, attempt, attempt),
        None => attempt(limits),
    }
}

/// Marks each failed check that runs a task which is itself at fault.
fn find_waits(outcomes: &mut [(Item<'_>, Outcome)]) {
    let mut at_fault: Vec<&String> = Vec::new();
    // Those that need least go first, and so a task that only waits is not blamed.
    let mut failed: Vec<(&Item<'_>, &mut Failure)> =
        outcomes.iter_mut().filter_map(|(item, o)| Some((&*item, o.failure.as_mut()?))).collect();
    failed.sort_by_key(|(item, _)| item.check.needs.len());
    for (item, failure) in failed {
        let needs = item.check.needs.iter().filter(|need| at_fault.contains(need));
        failure.waits_for = needs.cloned().collect();
        if failure.waits_for.is_empty() {
            at_fault.push(&item.task.id);
        }
    }
}

fn clippy(kit: &Kit, artifacts: &Artifacts) -> Result<style::Findings> {
    let out = TempDir::new()?;
    let findings = process::in_parallel(&CRATES, |name| {
        style::clippy(name, |compiler, arguments| {
            let mut command = Command::new(compiler);
            command.args(cargo::library_arguments(name, &artifacts.libraries, out.path()));
            command.args(arguments).current_dir(&kit.root);
            process::run(command, &[], &kit.rubric.limits.build, None)
        })
    })?;
    Ok(style::join(findings))
}
