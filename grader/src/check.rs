//! `make check`: scoring the tree that we are in.

use std::io::Write;
use std::{env, fs};

use anyhow::{Result, bail};

use crate::kit::Kit;
use crate::originals::{Originals, RECORD};
use crate::own_machine::OwnMachine;
use crate::report::Report;
use crate::rubric::{self, RELEASE, STYLE};
use crate::{files, progress, render, score};

/// Scores the tasks whose ids begin with `only`, or all of them and style.
/// Prints the report, and says whether the marks are full.
pub fn check(kit: &Kit, only: Option<&str>) -> Result<bool> {
    let mut report = score(kit, only)?;
    let has_release_checks = kit.rubric.items().any(|item| item.suite == RELEASE);
    if !has_release_checks {
        let note = "This score covers only the public checks and style. Staff run further checks \
                    of the same doc comments.";
        report.notes.push(note.into());
    }
    let text = render::brief(&report);
    keep(kit, &report)?;
    if let Some(path) = env::var_os("GITHUB_STEP_SUMMARY").filter(|path| !path.is_empty()) {
        let mut summary = fs::File::options().create(true).append(true).open(path)?;
        let block = textwrap::indent(&render::plain(&text), "    ");
        writeln!(summary, "## Score: {}/{}\n\n{block}", report.score, report.max_score)?;
    }
    anstream::print!("{text}");
    let is_reference = !kit.root.join(RECORD).exists() && has_release_checks;
    if is_reference && !is_well(&report, only) {
        eprintln!("\nThe reference fails here. Mend that before you make a starter or grade.");
        return Ok(false);
    }
    Ok(verdict(&report, only))
}

/// Writes out/results.json.
pub(crate) fn keep(kit: &Kit, report: &Report) -> Result<()> {
    files::write(&kit.root.join("out/results.json"), report.to_json())
}

/// Whether all is well with the tasks `only`, or with all that count. If not,
/// and make is about to call that an error, this says what it means.
pub fn verdict(report: &Report, only: Option<&str>) -> bool {
    let is_well = is_well(report, only);
    if !is_well && env::var_os("MAKELEVEL").is_some() {
        eprintln!("\nmake's \"Error 1\" below only means \"not full marks yet\".");
    }
    is_well
}

fn is_well(report: &Report, only: Option<&str>) -> bool {
    match only {
        Some(_) => {
            report.tasks.iter().all(|task| task.failures().next().is_none())
                && report.problems.is_empty()
        }
        None => report.is_perfect(),
    }
}

/// The marks that [`check`] reports.
pub fn score(kit: &Kit, only: Option<&str>) -> Result<Report> {
    let ids: Vec<&str> =
        kit.rubric.tasks.iter().map(|task| task.id.as_str()).chain([STYLE]).collect();
    rubric::require_task(&ids, only.unwrap_or_default())?;
    let (originals, sent) = (Originals::of(kit)?, kit.lab_files()?);
    let machine = OwnMachine::new(kit, !originals.are_all(&sent))?;
    let marks = || score::score(&machine.workshop(), &originals, &sent, only.unwrap_or_default());
    let mut report = match (progress::during("Checking", marks), &originals.changed) {
        (Err(error), Some(changed)) if !changed.is_empty() => {
            bail!("{error:#}\nYou changed {}, which may be the cause.", changed.join(", "))
        }
        (report, _) => report?,
    };
    report.notes.extend(originals.changed.iter().flatten().map(|path| {
        let outcome = match path.ends_with("src/lab.rs") {
            true => "Only the files that you add to src/lab/ are found without it",
            false => "What depends on the change will fail for staff",
        };
        format!("You changed {path}, which is not handed in. {outcome}.")
    }));
    Ok(report)
}
