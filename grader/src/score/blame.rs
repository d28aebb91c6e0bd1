//! Whose fault a failed check is. A check passes if its own task passes it,
//! whether among the student's other tasks or among stand-ins for them.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;

use super::{StandIns, Workshop, programs_of};
use crate::diagnostic::Rejected;
use crate::evidence::Outcome;
use crate::failure::{Failure, Kind, blame};
use crate::process::in_parallel_on;
use crate::rubric::Item;
use crate::source::{Part, Source};

/// The ids of some tasks.
pub type Tasks<'a> = BTreeSet<&'a str>;

/// One submission, ready to be checked.
pub struct Blame<'a> {
    pub source: &'a Source<'a>,
    pub workshop: &'a Workshop<'a>,
    /// The parts that do not compile.
    pub aside: BTreeSet<Part>,
    /// The tasks that fail without being run, and why.
    pub unusable: BTreeMap<&'a str, Failure>,
}

/// The other tasks that the check `item` may run: those that the rubric names,
/// and those that the student's code calls.
pub fn others<'a>(source: &Source<'a>, item: &Item<'a>) -> Tasks<'a> {
    let mut waiting: Vec<&str> =
        item.check.needs.iter().chain([&item.task.id]).map(String::as_str).collect();
    let mut found = Tasks::new();
    while let Some(task) = waiting.pop() {
        if found.insert(task) {
            waiting.extend(source.called_by(task));
        }
    }
    found.remove(&*item.task.id);
    found
}

impl<'a> Blame<'a> {
    /// The outcome of each of `items`, in their order.
    pub fn settle_all(&self, items: &[Item<'a>]) -> Result<Vec<(Item<'a>, Outcome)>> {
        // Checks that run least go first, so that it is known which tasks are at fault.
        let mut order: Vec<(usize, Tasks<'a>)> =
            items.iter().map(|item| others(self.source, item)).enumerate().collect();
        order.sort_by_key(|(_, others)| others.len());
        let mut at_fault: Tasks<'a> = self.unusable.keys().copied().collect();
        let mut outcomes = BTreeMap::new();
        for round in order.chunk_by(|a, b| a.1.len() == b.1.len()) {
            let settle =
                |(at, others): &(usize, Tasks<'a>)| self.settle(&items[*at], others, &at_fault);
            for (&(at, _), outcome) in
                round.iter().zip(in_parallel_on(self.workshop.host.threads(), round, settle)?)
            {
                if outcome.failure.as_ref().is_some_and(|failure| failure.waits_for.is_empty()) {
                    at_fault.insert(&items[at].task.id);
                }
                outcomes.insert(at, (items[at], outcome));
            }
        }
        Ok(outcomes.into_values().collect())
    }

    fn settle(&self, item: &Item<'a>, others: &Tasks<'a>, at_fault: &Tasks<'a>) -> Result<Outcome> {
        let own = item.task.id.as_str();
        if let Some(failure) = self.unusable.get(own) {
            return Ok(failure.clone().into());
        }
        let mut faulty = others & at_fault;
        let companies = match self.workshop.host.stand_ins() {
            StandIns::Stubs => {
                faulty.retain(|task| !self.unusable.contains_key(task));
                vec![Tasks::new(), faulty]
            }
            // A faulty task may well loop for ever, so it is tried last. And a task can
            // drag a check down without failing any of its own.
            StandIns::Solutions if at_fault.contains(own) => vec![faulty, Tasks::new()],
            StandIns::Solutions => vec![faulty, Tasks::new(), others.clone()],
        };
        let mut failures: Vec<Failure> = Vec::new();
        for (index, company) in companies.iter().enumerate() {
            if !companies[..index].contains(company) {
                let outcome = self.attempt(item, company)?;
                let Some(failure) = outcome.failure else { return Ok(outcome) };
                failures.push(failure);
            }
        }
        Ok(self.explain(item, others, at_fault, &failures).into())
    }

    /// The one of a check's `failures` to tell, which is the first but for its details.
    fn explain(
        &self,
        item: &Item<'a>,
        others: &Tasks<'a>,
        at_fault: &Tasks<'a>,
        failures: &[Failure],
    ) -> Failure {
        let shown =
            |failure: &Failure| (failure.details.input.clone(), failure.details.came.clone());
        let is_quotable = |other: &&Failure| {
            !other.secret
                && other.problem == failures[0].problem
                && shown(other) == shown(&failures[0])
        };
        let mut failure = failures.iter().find(is_quotable).unwrap_or(&failures[0]).clone();

        if self.workshop.host.stand_ins() == StandIns::Stubs {
            let was_reached = |task: &str| {
                let message = Some(format!("not yet implemented: {task}"));
                failures.iter().any(|failure| failure.details.came == message)
            };
            let waits =
                |task: &&&str| was_reached(task) || item.check.needs.iter().any(|id| id == **task);
            failure.waits_for =
                others.intersection(at_fault).filter(waits).map(|&id| id.into()).collect();
        }
        let mut suspects = [&*item.task.id].into_iter().chain(others.iter().copied());
        let print = suspects.find_map(|task| Some((task, self.source.print_in(task)?)));
        if let Some((task, at)) = print.filter(|_| failure.kind == Kind::Flood) {
            failure.problem += &format!(" There is a print in {task}.");
            failure.details.at = Some(at);
        }
        failure
    }

    /// Runs a check with stand-ins for the tasks in `company`.
    fn attempt(&self, item: &Item<'a>, company: &Tasks<'a>) -> Result<Outcome> {
        let Workshop { kit, host, .. } = self.workshop;
        let holds_solutions = host.stand_ins() == StandIns::Solutions && !company.is_empty();
        let sources = if holds_solutions {
            self.source.assemble(&self.aside, company)
        } else {
            let parts = company.iter().filter_map(|&id| self.source.originals.tasks.get(id));
            self.source.assemble(&parts.chain(&self.aside).cloned().collect(), &Tasks::new())
        };
        let built = self.workshop.programs(item.suite, &programs_of(&kit.rubric, item), &sources);
        let outcome = match blame(built.and_then(|programs| host.check(item, &programs))) {
            Err(error) if error.is::<Rejected>() => {
                Failure::of_build("The code does not compile with this check. Has a type changed?")
                    .into()
            }
            outcome => outcome?.unwrap_or_else(Outcome::from),
        };
        // With a solution in the build, student code could have quoted it.
        Ok(if holds_solutions { outcome.in_secret() } else { outcome })
    }
}
