//! Scoring a Rust submission, so that one broken file costs only its own tasks.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;
use grader::evidence::Outcome;
use grader::failure::{Failure, blame};
use grader::files::Files;
use grader::kit::CRATES;
use grader::report::Report;
use grader::rubric::Item;
use grader::style;

use super::reference::{Broken, Reference};
use super::sandbox::{Deadline, Sandbox};
use super::toolchain::Build;

/// The paths of some lab files.
type Paths<'a> = BTreeSet<&'a str>;

/// The marks for the lab files `sent`.
pub fn score(sandbox: &Sandbox<'_>, reference: &Reference, sent: &Files) -> Result<Report> {
    let (rubric, deadline) = (&sandbox.kit.rubric, sandbox.deadline());
    let as_sent = blame(reference.toolchain.build(sandbox, sent))?;
    let broken =
        if as_sent.is_ok() { Broken::new() } else { reference.find_broken(sandbox, sent)? };
    let builds = BTreeMap::from([(Paths::new(), as_sent)]);
    let mut sitting = Sitting { sandbox, reference, sent, broken, builds, deadline };

    // Checks that need least go first, so it is known which files are at fault.
    let mut order: Vec<(usize, Item<'_>)> = rubric.items().enumerate().collect();
    order.sort_by_key(|(_, item)| item.check.needs.len());
    let (mut at_fault, mut outcomes) = (Paths::new(), BTreeMap::new());
    for (place, item) in order {
        let outcome = sitting.settle(&item, &at_fault)?;
        at_fault.extend(outcome.failure.is_some().then_some(item.task.file.as_str()));
        outcomes.insert(place, (item, outcome));
    }

    let mut report = Report::new(rubric, &Vec::from_iter(outcomes.into_values()), sent);
    report.problems.extend(sitting.broken.keys().map(|&file| {
        let state = if sent.contains_key(file) { "does not compile" } else { "is missing" };
        format!("{file} {state}, so the reference stood in for it in the other tasks.")
    }));
    sitting.add_style(&mut report)?;
    Ok(report)
}

/// The grading of one submission.
struct Sitting<'a> {
    sandbox: &'a Sandbox<'a>,
    reference: &'a Reference,
    sent: &'a Files,
    broken: Broken<'a>,
    /// By the files for which the reference stands in.
    builds: BTreeMap<Paths<'a>, Result<Build, Failure>>,
    deadline: Deadline,
}

impl<'a> Sitting<'a> {
    /// A check passes if its own file passes it in any fair company.
    fn settle(&mut self, item: &Item<'a>, at_fault: &Paths<'a>) -> Result<Outcome> {
        let own = item.task.file.as_str();
        if let Some(failure) = self.broken.get(own) {
            return Ok(failure.clone().into());
        }
        let needed = item.check.needs.iter().filter_map(|id| self.sandbox.kit.rubric.task(id));
        let needed: Paths<'a> =
            needed.map(|task| &*task.file).filter(|&file| file != own).collect();
        let is_dragged = !needed.is_disjoint(at_fault);
        // Replacing every faulty file, needed or not, lets checks share a build.
        let faulty = at_fault.iter().copied().filter(|&file| is_dragged && file != own).collect();

        // Alone, this file may lean on something that the student added to another.
        // That needs no new build, so it goes first unless the other is built already.
        let mut companies = vec![Paths::new(), faulty];
        let telling = companies[1].clone();
        if self.builds.contains_key(&self.replaced(&telling)) {
            companies.reverse();
        }
        // A file can also drag a check down without failing one of its own.
        companies.extend((!at_fault.contains(own)).then_some(needed));
        companies.dedup();

        let mut failed = Outcome::from(Failure::new("It was not run."));
        for stand_ins in companies {
            let outcome = self.attempt(item, &stand_ins)?;
            if outcome.failure.is_none() {
                return Ok(outcome);
            }
            if stand_ins == telling {
                failed = outcome;
            }
        }
        Ok(failed)
    }

    fn replaced(&self, stand_ins: &Paths<'a>) -> Paths<'a> {
        stand_ins.iter().chain(self.broken.keys()).copied().collect()
    }

    /// Runs a check with the reference in place of `stand_ins` and the broken files.
    fn attempt(&mut self, item: &Item<'_>, stand_ins: &Paths<'a>) -> Result<Outcome> {
        let Self { sandbox, reference, sent, .. } = *self;
        let replaced = self.replaced(stand_ins);
        let outcome = self.deadline.allows().and_then(|()| {
            if let Entry::Vacant(place) = self.builds.entry(replaced.clone()) {
                let files = reference.mixed(sent, |file| replaced.contains(file));
                place.insert(blame(reference.toolchain.build(sandbox, &files))?);
            }
            reference.run(sandbox, self.builds[&replaced].as_ref().map_err(Failure::clone)?, item)
        });
        let outcome = blame(outcome)?.unwrap_or_else(Outcome::from);
        // With the reference in the build, student code could have quoted it.
        Ok(if replaced.is_empty() { outcome } else { outcome.in_secret() })
    }

    /// A file that is missing or does not compile is not a clean one.
    fn add_style(&self, report: &mut Report) -> Result<()> {
        let Self { sandbox, reference, sent, broken, .. } = self;
        let files = reference.mixed(sent, |file| broken.contains_key(file));
        let lint = |name: &str| {
            style::clippy(name, |compiler, arguments| {
                Ok(reference.toolchain.library(sandbox, name, &files, compiler, arguments)?.0)
            })
        };
        let mut clippy = style::join(CRATES.into_iter().map(lint).collect::<Result<_>>()?);
        for failure in clippy.iter_mut().flat_map(BTreeMap::values_mut) {
            failure.secret = !broken.is_empty();
        }
        let mut findings = [style::rustfmt(sandbox.kit, sent)?, clippy];
        for found in findings.iter_mut().flatten() {
            let unclean = |file: &&str| {
                (file.to_string(), Failure::new(format!("{file} could not be judged.")))
            };
            found.extend(broken.keys().map(unclean));
        }
        let [rustfmt, clippy] = findings;
        style::add(report, sandbox.kit, rustfmt, clippy);
        Ok(())
    }
}
