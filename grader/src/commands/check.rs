//! `make check`: scoring the tree that we are in.

use std::io::Write;
use std::{env, fs};

use anstream::{eprintln, print};
use anyhow::{Result, bail};

use super::own_machine::OwnMachine;
use crate::assignment::{Edition, Kit, Originals, Record, STYLE, Selection, Suite, paths};
use crate::files::Files;
use crate::marking::{self, Assessment, Remark, Report, Subject, round_off};
use crate::submission::Submission;
use crate::{advice, feedback, files, process};

/// Scores the tasks in `selection`, prints the report, and says whether all is well.
pub fn check(kit: &Kit, selection: &Selection) -> Result<bool> {
    let mut report = assess(kit, selection)?;
    let has_release_checks = kit.rubric.checks().any(|check| check.suite == Suite::Release);
    if !has_release_checks && *selection == Selection::All {
        report.remark(Remark::note(Subject::Score, what_the_score_covers(kit)));
    }
    save(kit, &report)?;
    let text = report.brief();
    add_to_github_summary(&report, &text)?;

    if !kit.is_starter() && !is_well(&report, selection) {
        eprintln!("The reference fails here. Mend that before you make a starter or grade.");
    }
    let is_well = verdict(&report, selection);
    print!("{text}");
    Ok(is_well)
}

/// Why a starter's score is out of fewer points than the handout gives.
pub(super) fn what_the_score_covers(kit: &Kit) -> String {
    let covers = "This score covers only the public checks and style";
    let here = round_off(kit.rubric.max_score());
    match Edition::parse(fs::read(kit.root.join(Edition::PATH)).ok().as_deref()).points {
        Some(all) => format!("{covers}: {here} of the lab's {} points.", round_off(all)),
        None => format!("{covers}."),
    }
}

/// The marks and the advice for the lab files of `kit`, on this machine.
pub fn report_on(kit: &Kit, selection: &Selection) -> Result<Report> {
    Ok(assess(kit, selection)?.into_report())
}

/// The same, with its remarks as values.
pub fn assess(kit: &Kit, selection: &Selection) -> Result<Assessment> {
    ensure_it_is_scored(kit, selection)?;
    assess_files(kit, &kit.lab_files()?, selection)
}

/// Fails unless `selection` names something to score.
pub(super) fn ensure_it_is_scored(kit: &Kit, selection: &Selection) -> Result<()> {
    let mut ids: Vec<&str> = kit.rubric.tasks.iter().map(|task| task.id.as_str()).collect();
    ids.push(STYLE);
    if !ids.iter().any(|id| selection.includes(id))
        && let Some(given) = kit.rubric.given_tasks.iter().find(|it| selection.includes(&it.id))
    {
        bail!("{} is given, so there is nothing to write or to score", given.id);
    }
    selection.ensure_among(&ids)
}

/// The marks and the advice for the `lab` files, as they were when they were read.
pub(super) fn assess_files(kit: &Kit, lab: &Files, selection: &Selection) -> Result<Assessment> {
    let record = Record::read(&kit.root)?;
    let changed = record.as_ref().map(|record| record.changed_files(kit)).unwrap_or_default();
    let originals = Originals::with_record(kit, record)?;
    let mut warnings = Vec::new();
    for path in changed {
        warnings.push(warning_of_a_change(&path));
    }
    // BEGIN STAFF
    if !kit.is_starter() {
        warnings.extend(crate::assignment::omissions(kit, &originals));
    }
    // END STAFF

    let mut report = match mark_and_advise(kit, &Submission::new(&originals, lab), selection) {
        Err(error) if !warnings.is_empty() => {
            bail!("{error:#}\nThis may be the cause:\n{}", warnings.join("\n"))
        }
        report => report?,
    };
    for warning in warnings {
        report.remark(Remark::note(Subject::Submission, warning));
    }
    Ok(report)
}

fn warning_of_a_change(path: &str) -> String {
    let consequence = if paths::is_lab_root(path) {
        "Only the files that you add to src/lab/ are found without it"
    } else {
        "What depends on the change will fail for staff"
    };
    format!("You changed {path}, which is not handed in. {consequence}.")
}

/// The stages, in order.
fn mark_and_advise(
    kit: &Kit,
    submission: &Submission<'_>,
    selection: &Selection,
) -> Result<Assessment> {
    let machine = OwnMachine::new(kit, submission)?;
    let builder = machine.builder();
    process::with_progress("Checking", || {
        let marking = marking::mark(submission, &builder, &machine, selection)?;
        advice::assess(marking, submission, &builder, selection)
    })
}

/// Writes out/results.json.
pub(super) fn save(kit: &Kit, report: &Report) -> Result<()> {
    files::write(&kit.root.join("out/results.json"), report.to_json())
}

/// In a GitHub workflow, puts the report's `text` on the job's page.
fn add_to_github_summary(report: &Report, text: &str) -> Result<()> {
    let Some(path) = env::var_os("GITHUB_STEP_SUMMARY").filter(|path| !path.is_empty()) else {
        return Ok(());
    };
    let mut summary = fs::File::options().create(true).append(true).open(path)?;
    let block = textwrap::indent(&feedback::plain(text), "    ");
    Ok(writeln!(summary, "## Score: {}/{}\n\n{block}", report.score, report.max_score)?)
}

/// Whether all is well with the tasks in `selection`. If not, make will call that an
/// error, as cargo does on Windows. This says what it means to someone who has no points yet.
pub fn verdict(report: &Report, selection: &Selection) -> bool {
    let is_well = is_well(report, selection);
    let is_a_first_try = *selection == Selection::All && report.score == 0.0;
    if !is_well && is_a_first_try {
        if env::var_os("MAKELEVEL").is_some() {
            eprintln!("make's \"Error 1\" below only means \"not full marks yet\".");
        } else if cfg!(windows) {
            eprintln!("cargo's \"error\" below only means \"not full marks yet\".");
        }
    }
    is_well
}

/// An extra task must pass only if it was asked for.
fn is_well(report: &Report, selection: &Selection) -> bool {
    match selection {
        Selection::All => report.is_perfect(),
        Selection::Prefix(_) => !report.has_failures() && report.problems.is_empty(),
    }
}
