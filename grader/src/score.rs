//! The one scorer of Rust submissions, for students and for staff. Its unit is
//! the task: `faults` finds what does not compile, and `blame` runs the checks.

mod blame;
mod faults;
mod lints;
mod remarks;
mod workshop;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::Mutex;

use anyhow::Result;
use tempfile::TempDir;

use crate::evidence::Outcome;
use crate::failure::{Failure, blame};
use crate::files::Files;
use crate::kit::CRATES;
use crate::originals::Originals;
use crate::process::{self, Run};
use crate::report::Report;
use crate::rubric::{self, Item, Rubric, STYLE, Task};
use crate::source::{Source, WHOLE};
use crate::style;
use blame::{Blame, Tasks};
use faults::Faults;
pub use workshop::{MEMORY, Programs, Workshop};

/// What takes the place of a task that drags another down.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum StandIns {
    /// In a starter. The other task then waits.
    Stubs,
    /// For staff.
    Solutions,
}

/// All that differs between a student's own machine and the staff's.
pub trait Host: Sync {
    /// What stands in here.
    fn stand_ins(&self) -> StandIns;
    /// How many things to build or run at once.
    fn threads(&self) -> usize;
    /// A new private folder.
    fn scratch(&self) -> Result<TempDir>;
    /// Runs a compiler on the student code in `scratch`.
    fn compile(&self, compiler: &Path, arguments: &[String], scratch: &Path) -> Result<Run>;
    /// Runs one check.
    fn check(&self, item: &Item<'_>, programs: &Programs) -> Result<Outcome>;
}

/// The marks of the lab files `sent`, for the tasks whose ids begin with `only`.
pub fn score(
    workshop: &Workshop<'_>,
    originals: &Originals,
    sent: &Files,
    only: &str,
) -> Result<Report> {
    let (rubric, source) = (&workshop.kit.rubric, &Source::new(originals, sent));
    // Style grows with all the other points.
    let has_style = rubric::is_chosen(STYLE, only);
    let is_wanted = |task: &Task| {
        let is_absent = rubric.is_extra(task) && !sent.contains_key(&task.file);
        !is_absent && (has_style || rubric::is_chosen(&task.id, only))
    };
    // The tasks that those run are checked too, to tell whose fault a failure is.
    let wanted = rubric.items().filter(|item| is_wanted(item.task));
    let needed: Tasks<'_> = wanted.flat_map(|item| blame::others(source, &item)).collect();
    let items: Vec<Item<'_>> = rubric
        .items()
        .filter(|item| is_wanted(item.task) || needed.contains(&*item.task.id))
        .collect();

    let is_untouched = originals.are_all(sent);
    let mut unusable = unwritten(rubric, source, is_untouched);
    let mut faults = Faults::new();
    if !is_untouched {
        let runs = items.iter().filter(|item| !unusable.contains_key(&*item.task.id));
        build_ahead(workshop, source, runs, has_style)?;
        match blame(faults::find(source, workshop))? {
            Ok(found) => faults = found,
            Err(failure) => {
                unusable.extend(rubric.tasks.iter().map(|task| (&*task.id, failure.clone())))
            }
        }
    }
    for task in &rubric.tasks {
        let whole = (task.file.clone(), WHOLE.into());
        let fault =
            originals.tasks.get(&task.id).and_then(|part| faults.get(part)).or(faults.get(&whole));
        unusable.extend(fault.map(|fault| (&*task.id, fault.told(rubric, task, sent))));
    }

    let blame = Blame {
        source,
        workshop,
        aside: faults.keys().cloned().collect(),
        unusable,
        built: Mutex::default(),
    };
    let mut outcomes = blame.settle_all(&items)?;
    outcomes.retain(|(item, _)| is_wanted(item.task));
    let mut report = Report::new(rubric, &outcomes, sent);
    if has_style {
        let judged = source.with_modules(rubric.files());
        let findings = match is_untouched {
            true => [Some([].into()), Some([].into())],
            false => lints::of(workshop, source, sent, &judged, &blame.aside)?,
        };
        style::add_for(&mut report, workshop.kit, &judged, findings);
    }
    let mut report = report.only(only)?;
    remarks::add(&mut report, rubric, source, &faults, only);
    Ok(report)
}

/// The tasks that there is no point in running.
fn unwritten<'a>(
    rubric: &'a Rubric,
    source: &Source<'_>,
    is_untouched: bool,
) -> BTreeMap<&'a str, Failure> {
    let why = |task: &Task| match source.files.get(&task.file) {
        None => Some(Failure::of_build(format!("{} was not handed in.", task.file))),
        Some(_) if is_untouched || source.is_bare_stub(&task.id) => {
            Some(Failure::new("It is not written yet."))
        }
        Some(_) => None,
    };
    rubric.tasks.iter().filter_map(|task| Some((&*task.id, why(task)?))).collect()
}

/// The programs that `item` may run. No program runs only one task.
fn programs_of(rubric: &Rubric, item: &Item<'_>) -> Vec<&'static str> {
    let needs = || item.check.needs.iter().filter_map(|id| rubric.task(id));
    CRATES.into_iter().filter(|name| needs().any(|task| task.file.starts_with(name))).collect()
}

/// Makes side by side what the checks `items` will ask for one by one. Whatever
/// goes wrong here will do so again then.
fn build_ahead<'a>(
    workshop: &Workshop<'_>,
    source: &Source<'_>,
    items: impl Iterator<Item = &'a Item<'a>>,
    has_style: bool,
) -> Result<()> {
    let sources = source.assemble(&BTreeSet::new(), &Tasks::new());
    let names = items
        .flat_map(|item| programs_of(&workshop.kit.rubric, item).into_iter().chain([item.suite]));
    let names: BTreeSet<&str> = names.collect();
    // The first link compiles the libraries, and clippy need not wait for that.
    let mut jobs: Vec<&str> = names.into_iter().rev().collect();
    jobs.splice(jobs.len().min(1)..jobs.len().min(1), has_style.then_some(STYLE));
    process::in_parallel_on(workshop.host.threads(), &jobs, |&job| {
        let _ = if job == STYLE {
            lints::clippy(workshop, &sources).map(drop)
        } else {
            workshop.link(job, &sources).map(drop)
        };
        process::go_on()
    })?;
    Ok(())
}
