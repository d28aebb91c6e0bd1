//! Running a submission's checks, each as `responsibility` plans it.

use std::collections::BTreeMap;
use std::sync::Mutex;
use std::time::Duration;

use anyhow::Result;

use super::failure::{Failure, Outcome};
use super::host::Host;
use super::responsibility::{Situation, StandIns};
use crate::assignment::paths::{self, CRATES};
use crate::assignment::{Check, Rubric, Suite};
use crate::build::{BuildFailure, Builder, Built, CheckPrograms};
use crate::process::in_parallel_on;
use crate::submission::{Part, Parts, Replacements, Submission};
use crate::syntax::{TaskId, TaskIds, stub_panic_message};

/// A task that takes this long to fail a check probably has an endless loop.
const SLOW: Duration = Duration::from_secs(1);

/// Runs the checks of one submission.
pub struct CheckRunner<'a> {
    submission: &'a Submission<'a>,
    builder: &'a Builder<'a>,
    host: &'a dyn Host,
    /// The parts that do not compile.
    set_aside: Parts,
    /// The tasks that fail without being run, and why.
    unrunnable: BTreeMap<TaskId, Failure>,
    /// The builds that succeeded, kept so that their sources are assembled only once.
    built: Mutex<BTreeMap<Request, CheckPrograms>>,
}

/// What an attempt at a check needs to have built.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Request {
    replaced: TaskIds,
    suite: Suite,
    programs: Vec<&'static str>,
}

/// What the checks so far have shown of the tasks.
struct Evidence {
    at_fault: TaskIds,
    slow: TaskIds,
}

impl<'a> CheckRunner<'a> {
    pub fn new(
        submission: &'a Submission<'a>,
        builder: &'a Builder<'a>,
        host: &'a dyn Host,
        set_aside: Parts,
        unrunnable: BTreeMap<TaskId, Failure>,
    ) -> Self {
        Self { submission, builder, host, set_aside, unrunnable, built: Mutex::default() }
    }

    /// The outcome of each of `checks`, in their order.
    ///
    /// They run in rounds, those that involve fewer tasks first. A check knows what
    /// earlier rounds have shown, such as that B1 is at fault, but not its own round.
    pub fn run_all(&self, checks: &[Check<'a>]) -> Result<Vec<(Check<'a>, Outcome)>> {
        let others: Vec<TaskIds> =
            checks.iter().map(|check| self.submission.other_tasks_run_by(check)).collect();
        let mut rounds: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for (index, others) in others.iter().enumerate() {
            rounds.entry(others.len()).or_default().push(index);
        }

        let at_fault = self.unrunnable.keys().cloned().collect();
        let mut evidence = Evidence { at_fault, slow: TaskIds::new() };
        let mut outcomes = BTreeMap::new();
        for round in rounds.values() {
            let run = |&index: &usize| self.run(&checks[index], &others[index], &evidence);
            let results = in_parallel_on(self.host.threads(), round, run)?;
            for (&index, outcome) in round.iter().zip(results) {
                evidence.add(&checks[index], &outcome);
                outcomes.insert(index, (checks[index], outcome));
            }
        }
        Ok(outcomes.into_values().collect())
    }

    /// Makes the planned attempts at `check`, which runs the tasks `others` too.
    fn run(&self, check: &Check<'_>, others: &TaskIds, evidence: &Evidence) -> Result<Outcome> {
        let own_task = check.task.task_id();
        if let Some(failure) = self.unrunnable.get(&own_task) {
            return Ok(failure.clone().into());
        }
        let situation = Situation {
            others: others.clone(),
            at_fault: others & &evidence.at_fault,
            already_stubs: others
                .iter()
                .filter(|id| self.unrunnable.contains_key(id))
                .cloned()
                .collect(),
            any_is_slow: !others.is_disjoint(&evidence.slow),
            own_task_is_at_fault: evidence.at_fault.contains(&own_task),
        };
        let plan = situation.plan(self.host.stand_ins());

        let mut failed = BTreeMap::new();
        for replaced in &plan.attempts {
            let outcome = self.attempt(check, replaced)?;
            if outcome.failure.is_none() {
                return Ok(outcome);
            }
            failed.insert(replaced, outcome);
        }

        let failures: Vec<&Failure> = failed.values().flat_map(|it| &it.failure).collect();
        let to_show = &failed[&plan.shown];
        let mut failure = quotable(to_show.failure.as_ref().expect("it failed"), &failures);
        if self.host.stand_ins() == StandIns::Stubs {
            failure.waits_for = awaited_tasks(check, &situation.at_fault, &failures);
        }
        Ok(Outcome { failure: Some(failure), ..to_show.clone() })
    }

    /// Runs `check` once, with stand-ins for the tasks `replaced`.
    fn attempt(&self, check: &Check<'_>, replaced: &TaskIds) -> Result<Outcome> {
        let outcome = match self.build(check, replaced)? {
            Ok(programs) => self.host.run_check(check, &programs)?,
            Err(BuildFailure::Error(_)) => Outcome::from(Failure::of_build(
                "The code does not compile with this check. Has a type changed?",
            )),
            Err(failure) => Outcome::from(Failure::from(&failure)),
        };
        // Student code that was built with a solution could print it, so its output is withheld.
        if self.host.stand_ins() == StandIns::Solutions && !replaced.is_empty() {
            return Ok(outcome.in_secret());
        }
        Ok(outcome)
    }

    fn build(&self, check: &Check<'_>, replaced: &TaskIds) -> Result<Built<CheckPrograms>> {
        let request = Request {
            replaced: replaced.clone(),
            suite: check.suite,
            programs: programs_run_by(&self.builder.kit().rubric, check),
        };
        if let Some(programs) = self.built.lock().expect("no holder panics").get(&request) {
            return Ok(Ok(programs.clone()));
        }
        let sources = self.submission.assemble(&self.replacements(replaced));
        let built = self.builder.check_programs(request.suite, &request.programs, &sources)?;
        if let Ok(programs) = &built {
            self.built.lock().expect("no holder panics").insert(request, programs.clone());
        }
        Ok(built)
    }

    /// Stubs for whatever does not compile, and the host's stand-ins for `tasks`.
    fn replacements(&self, tasks: &TaskIds) -> Replacements {
        let mut replacements = Replacements::stubs_for(&self.set_aside);
        match self.host.stand_ins() {
            StandIns::Solutions => replacements.from_reference = tasks.clone(),
            StandIns::Stubs => {
                let functions = &self.submission.originals.functions;
                let items = tasks.iter().filter_map(|task| functions.get(task).cloned());
                replacements.from_starter.extend(items.map(Part::Item));
            }
        }
        replacements
    }
}

impl Evidence {
    /// A task is at fault once it fails a check for a reason of its own.
    fn add(&mut self, check: &Check<'_>, outcome: &Outcome) {
        if outcome.failure.as_ref().is_some_and(|failure| failure.waits_for.is_empty()) {
            self.at_fault.insert(check.task.task_id());
            if outcome.cpu >= SLOW {
                self.slow.insert(check.task.task_id());
            }
        }
    }
}

/// `failure` itself, unless one of the `others` went wrong in the same way and is
/// not secret. That one is better, since the student may see its details.
fn quotable(failure: &Failure, others: &[&Failure]) -> Failure {
    let open_twin = others.iter().find(|other| !other.secret && other.is_like(failure));
    open_twin.copied().unwrap_or(failure).clone()
}

/// Those tasks `at_fault` that `check` cannot do without: the rubric says so, or one
/// of its `failures` is that it reached their stub.
fn awaited_tasks(check: &Check<'_>, at_fault: &TaskIds, failures: &[&Failure]) -> Vec<String> {
    let mut awaited = Vec::new();
    for task in at_fault {
        let message = Some(stub_panic_message(task));
        let was_reached = failures.iter().any(|failure| failure.details.came == message);
        if was_reached || check.needs().any(|needed| needed == *task) {
            awaited.push(task.to_string());
        }
    }
    awaited
}

/// The programs that `check` may run: those of the crates whose tasks it needs.
pub fn programs_run_by(rubric: &Rubric, check: &Check<'_>) -> Vec<&'static str> {
    let needed: Vec<_> = check.entry.needs.iter().filter_map(|id| rubric.task(id)).collect();
    let has_needed_task =
        |name: &&str| needed.iter().any(|task| paths::is_within(&task.file, name));
    CRATES.into_iter().filter(has_needed_task).collect()
}
