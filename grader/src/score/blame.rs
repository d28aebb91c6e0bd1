//! Whose fault a failed check is. A check passes if its own task passes it,
//! whether among the student's other tasks or among stand-ins for them.

use std::collections::{BTreeMap, BTreeSet};

use std::sync::Mutex;

use anyhow::Result;

use super::{Programs, StandIns, Workshop, programs_of};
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
    /// What has been built, by its stand-ins and the names of its programs.
    pub built: Mutex<BTreeMap<(Tasks<'a>, Vec<&'a str>), Programs>>,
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
        let (mut slow, mut outcomes) = (Tasks::new(), BTreeMap::new());
        for round in order.chunk_by(|a, b| a.1.len() == b.1.len()) {
            let settle = |(at, others): &(usize, Tasks<'a>)| {
                self.settle(&items[*at], others, &at_fault, &slow)
            };
            for (&(at, _), outcome) in
                round.iter().zip(in_parallel_on(self.workshop.host.threads(), round, settle)?)
            {
                if outcome.failure.as_ref().is_some_and(|failure| failure.waits_for.is_empty()) {
                    at_fault.insert(&items[at].task.id);
                    slow.extend((outcome.cpu.as_secs() > 0).then_some(&*items[at].task.id));
                }
                outcomes.insert(at, (items[at], outcome));
            }
        }
        Ok(outcomes.into_values().collect())
    }

    fn settle(
        &self,
        item: &Item<'a>,
        others: &Tasks<'a>,
        at_fault: &Tasks<'a>,
        slow: &Tasks<'a>,
    ) -> Result<Outcome> {
        let own = item.task.id.as_str();
        if let Some(failure) = self.unusable.get(own) {
            return Ok(failure.clone().into());
        }
        let (alone, mut faulty) = (Tasks::new(), others & at_fault);
        // The first company's failure is the one to tell.
        let mut companies = match self.workshop.host.stand_ins() {
            StandIns::Stubs => {
                faulty.retain(|task| !self.unusable.contains_key(task));
                vec![&alone, &faulty]
            }
            StandIns::Solutions if at_fault.contains(own) => vec![&faulty, &alone],
            // A task can drag a check down without failing any of its own.
            StandIns::Solutions => vec![&faulty, &alone, others],
        };
        let telling = companies[0];
        // The student's own company needs no new build, but may hold an endless loop.
        companies.sort_by_key(|company| !company.is_empty() || !others.is_disjoint(slow));
        let mut failures = BTreeMap::new();
        for company in companies {
            if !failures.contains_key(company) {
                let outcome = self.attempt(item, company)?;
                let Some(failure) = outcome.failure else { return Ok(outcome) };
                failures.insert(company, (failure, outcome.cpu));
            }
        }
        let (told, cpu) = &failures[telling];
        let all: Vec<&Failure> = failures.values().map(|(failure, _)| failure).collect();
        Ok(Outcome {
            cpu: *cpu,
            ..self.explain(item, &(others & at_fault), others, told, &all).into()
        })
    }

    /// The failure `told`, with what the check's other `failures` add to it.
    fn explain(
        &self,
        item: &Item<'a>,
        faulty: &Tasks<'a>,
        others: &Tasks<'a>,
        told: &Failure,
        failures: &[&Failure],
    ) -> Failure {
        // The same failure, from a run that held no secret, may be quoted.
        let shown =
            |f: &Failure| (f.problem.clone(), f.details.input.clone(), f.details.came.clone());
        let open =
            failures.iter().copied().find(|other| !other.secret && shown(other) == shown(told));
        let mut failure = open.unwrap_or(told).clone();

        if self.workshop.host.stand_ins() == StandIns::Stubs {
            let was_reached = |task: &str| {
                let message = Some(format!("not yet implemented: {task}"));
                failures.iter().any(|failure| failure.details.came == message)
            };
            let waits =
                |task: &&&str| was_reached(task) || item.check.needs.iter().any(|id| id == **task);
            failure.waits_for = faulty.iter().filter(waits).map(|&id| id.into()).collect();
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
        let run = self
            .build(item, company)
            .and_then(|programs| self.workshop.host.check(item, &programs));
        let outcome = match blame(run) {
            Err(error) if error.is::<Rejected>() => {
                Failure::of_build("The code does not compile with this check. Has a type changed?")
                    .into()
            }
            outcome => outcome?.unwrap_or_else(Outcome::from),
        };
        // With a solution in the build, student code could have quoted it.
        let holds_solutions =
            self.workshop.host.stand_ins() == StandIns::Solutions && !company.is_empty();
        Ok(if holds_solutions { outcome.in_secret() } else { outcome })
    }

    fn build(&self, item: &Item<'a>, company: &Tasks<'a>) -> Result<Programs> {
        let names = programs_of(&self.workshop.kit.rubric, item);
        let key = (company.clone(), [&names[..], &[item.suite]].concat());
        let built = || self.built.lock().expect("no holder panics");
        if let Some(programs) = built().get(&key) {
            return Ok(programs.clone());
        }
        let parts = company.iter().filter_map(|&id| self.source.originals.tasks.get(id));
        let sources = match self.workshop.host.stand_ins() {
            StandIns::Stubs => {
                self.source.assemble(&parts.chain(&self.aside).cloned().collect(), &Tasks::new())
            }
            StandIns::Solutions => self.source.assemble(&self.aside, company),
        };
        let programs = self.workshop.programs(item.suite, &names, &sources)?;
        built().insert(key, programs.clone());
        Ok(programs)
    }
}
