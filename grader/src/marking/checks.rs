//! Running a submission's checks.
//!
//! Most checks pass, so they are first run in batches, many to a process. Only a pass
//! counts there. Each other check is then run alone, as `responsibility` plans it, so
//! one check can never make another fail.

use std::collections::BTreeMap;
use std::sync::Mutex;
use std::time::Duration;

use anyhow::Result;
use syntax::{TaskId, TaskIds, stub_panic_message};

use super::failure::{Failure, Outcome};
use super::host::Host;
use super::responsibility::{Situation, StandIns};
use crate::assignment::paths::{self, CRATES};
use crate::assignment::{Check, Rubric, Suite};
use crate::build::{BuildFailure, Builder, Built, CheckPrograms};
use crate::process::{Limits, in_parallel_on};
use crate::submission::{Part, Parts, Replacements, Submission};

/// A task that takes this long to fail a check probably has an endless loop.
const SLOW: Duration = Duration::from_secs(1);

/// The processor time for a whole batch of each suite. It can be short, since a check that
/// runs out of time there is run again alone, with its full limit.
const PUBLIC_BATCH_SECONDS: f64 = 0.5;
const RELEASE_BATCH_SECONDS: f64 = 1.0;

/// Runs the checks of one submission.
pub struct CheckRunner<'a> {
    submission: &'a Submission<'a>,
    builder: &'a Builder<'a>,
    host: &'a dyn Host,
    /// The parts that do not compile.
    broken: Parts,
    /// The tasks that fail without being run, and why.
    unrunnable: BTreeMap<TaskId, Failure>,
    /// The builds that succeeded, kept so that their sources are assembled only once.
    built: Mutex<BTreeMap<BuildRequest, CheckPrograms>>,
}

/// A check to run.
struct Job<'a> {
    /// Its place in the list of checks.
    index: usize,
    check: Check<'a>,
    /// The tasks that it runs, besides its own.
    others: TaskIds,
}

/// The outcomes of jobs, by their indexes.
type Outcomes = BTreeMap<usize, Outcome>;

/// What an attempt at a check needs to have built.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct BuildRequest {
    replaced: TaskIds,
    program_names: Vec<&'static str>,
    suite: Suite,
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
        broken: Parts,
        unrunnable: BTreeMap<TaskId, Failure>,
    ) -> Self {
        Self { submission, builder, host, broken, unrunnable, built: Mutex::default() }
    }

    /// The outcome of each of `checks`, in their order.
    pub fn run_all(&self, checks: &[Check<'a>]) -> Result<Vec<(Check<'a>, Outcome)>> {
        let mut jobs = Vec::new();
        for (index, &check) in checks.iter().enumerate() {
            jobs.push(Job { index, check, others: self.submission.other_tasks_run_by(&check) });
        }
        let mut outcomes = self.run_in_batches(&jobs)?;
        jobs.retain(|job| !outcomes.contains_key(&job.index));
        outcomes.extend(self.run_in_rounds(&jobs)?);
        Ok(outcomes.into_iter().map(|(index, outcome)| (checks[index], outcome)).collect())
    }

    /// The outcomes of those `jobs` that pass in a batch, with the student's own code.
    /// Checks that need the same programs make one batch.
    fn run_in_batches(&self, jobs: &[Job<'a>]) -> Result<Outcomes> {
        let mut batches: BTreeMap<BuildRequest, Vec<&Job<'a>>> = BTreeMap::new();
        for job in jobs.iter().filter(|job| self.suits_a_batch(job)) {
            batches.entry(self.request(&job.check, &TaskIds::new())).or_default().push(job);
        }
        let batches: Vec<_> = batches.into_iter().collect();
        let passes = in_parallel_on(self.host.threads(), &batches, |(request, jobs)| {
            self.run_batch(request, jobs)
        })?;
        Ok(passes.into_iter().flatten().collect())
    }

    /// A race is judged by the time of its whole process, and a stub would end its batch.
    fn suits_a_batch(&self, job: &Job<'_>) -> bool {
        let can_run = |task: &TaskId| !self.unrunnable.contains_key(task);
        job.check.entry.slower.is_none()
            && can_run(&job.check.task.task_id())
            && job.others.iter().all(can_run)
    }

    fn run_batch(&self, request: &BuildRequest, jobs: &[&Job<'_>]) -> Result<Outcomes> {
        // If the build fails, each check will say so when it is run alone.
        let Ok(programs) = self.build(request)? else { return Ok(Outcomes::new()) };
        let of_one_check = self.builder.kit().rubric.limits.check;
        let is_public = request.suite == Suite::Public;
        let seconds = if is_public { PUBLIC_BATCH_SECONDS } else { RELEASE_BATCH_SECONDS };
        let limits = Limits { seconds: of_one_check.seconds.min(seconds), ..of_one_check };
        let checks: Vec<Check<'_>> = jobs.iter().map(|job| job.check).collect();
        let leading_passes = self.host.run_batch(&checks, &programs, &limits)?;
        Ok(jobs.iter().map(|job| job.index).zip(leading_passes).collect())
    }

    /// Runs each of `jobs` alone, in rounds, those that involve fewer tasks first. The
    /// checks of a round run in parallel, and know only what earlier rounds have shown.
    fn run_in_rounds(&self, jobs: &[Job<'a>]) -> Result<Outcomes> {
        let mut rounds: BTreeMap<usize, Vec<&Job<'a>>> = BTreeMap::new();
        for job in jobs {
            rounds.entry(job.others.len()).or_default().push(job);
        }

        let at_fault = self.unrunnable.keys().cloned().collect();
        let mut evidence = Evidence { at_fault, slow: TaskIds::new() };
        let mut outcomes = Outcomes::new();
        for round in rounds.values() {
            let results =
                in_parallel_on(self.host.threads(), round, |job| self.run_alone(job, &evidence))?;
            for (job, outcome) in round.iter().zip(results) {
                evidence.add(&job.check, &outcome);
                outcomes.insert(job.index, outcome);
            }
        }
        Ok(outcomes)
    }

    /// Makes the planned attempts at the check of `job`.
    fn run_alone(&self, job: &Job<'_>, evidence: &Evidence) -> Result<Outcome> {
        let Job { check, others, .. } = job;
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

        let failures: Vec<&Failure> =
            failed.values().filter_map(|it| it.failure.as_ref()).collect();
        let mut outcome = failed[&plan.shown].clone();
        if let Some(failure) = &mut outcome.failure {
            if let Some(quotable) = same_but_not_secret(failure, &failures) {
                *failure = quotable.clone();
            }
            if self.host.stand_ins() == StandIns::Stubs {
                failure.waits_for = awaited_tasks(check, &situation.at_fault, &failures);
            }
        }
        Ok(outcome)
    }

    /// Runs `check` once, with stand-ins for the tasks `replaced`.
    fn attempt(&self, check: &Check<'_>, replaced: &TaskIds) -> Result<Outcome> {
        let outcome = match self.build(&self.request(check, replaced))? {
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

    fn request(&self, check: &Check<'_>, replaced: &TaskIds) -> BuildRequest {
        let program_names = programs_run_by(&self.builder.kit().rubric, check);
        BuildRequest { replaced: replaced.clone(), program_names, suite: check.suite }
    }

    fn build(&self, request: &BuildRequest) -> Result<Built<CheckPrograms>> {
        if let Some(programs) = self.built.lock().expect("no holder panics").get(request) {
            return Ok(Ok(programs.clone()));
        }
        let sources = self.submission.assemble(&self.replacements(&request.replaced));
        let built = self.builder.check_programs(request.suite, &request.program_names, &sources)?;
        if let Ok(programs) = &built {
            self.built.lock().expect("no holder panics").insert(request.clone(), programs.clone());
        }
        Ok(built)
    }

    /// Stubs for whatever does not compile, and the host's stand-ins for `tasks`.
    fn replacements(&self, tasks: &TaskIds) -> Replacements {
        let mut replacements = Replacements::stubs_for(&self.broken);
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

/// One of `failures` that went wrong as `failure` did, and whose details a student may see.
fn same_but_not_secret<'f>(failure: &Failure, failures: &[&'f Failure]) -> Option<&'f Failure> {
    failures.iter().copied().find(|other| !other.secret && other.is_like(failure))
}

/// Those tasks `at_fault` that `check` cannot do without: the rubric says so, or one
/// of its `failures` is that it reached their stub.
fn awaited_tasks(check: &Check<'_>, at_fault: &TaskIds, failures: &[&Failure]) -> Vec<String> {
    let mut awaited = Vec::new();
    for task in at_fault {
        let message = stub_panic_message(task);
        let was_reached = failures.iter().any(|it| it.details.came.as_ref() == Some(&message));
        if was_reached || check.needs().any(|needed| needed == *task) {
            awaited.push(task.to_string());
        }
    }
    awaited
}

/// The programs that `check` may run: those of the crates whose tasks it needs.
pub fn programs_run_by(rubric: &Rubric, check: &Check<'_>) -> Vec<&'static str> {
    let needed: Vec<_> =
        rubric.all_tasks().filter(|task| check.entry.needs.contains(&task.id)).collect();
    let mut programs = Vec::new();
    for name in CRATES {
        if needed.iter().any(|task| paths::is_within(&task.file, name)) {
            programs.push(name);
        }
    }
    programs
}
