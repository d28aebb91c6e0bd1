//! Scoring a Rust submission, so that one broken file costs only its own tasks.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result, bail};
use grader::evidence::{self, Outcome, Trial};
use grader::failure::{Failure, blame};
use grader::files::Files;
use grader::kit::CRATES;
use grader::process::Limits;
use grader::report::Report;
use grader::rubric::{Item, PUBLIC};
use grader::{render, style};

use crate::examiner::Lab;
use crate::toolchain::{Build, Toolchain};

/// The reference solution, built and proved on this machine.
pub struct Reference {
    toolchain: Toolchain,
    files: Files,
    build: Build,
}

/// The files of a submission that cannot be used, each with the reason.
type Broken<'r> = BTreeMap<&'r str, Failure>;

impl Reference {
    /// Fails unless the reference passes every check, so that no student pays
    /// for a fault of the machine or a slip in the rubric.
    pub fn new(lab: &Lab<'_>) -> Result<Self> {
        let (toolchain, files) = (Toolchain::new(lab)?, lab.kit.lab_files()?);
        let this = Self { build: toolchain.build(lab, &files)?, toolchain, files };
        let run = |item| Ok((item, this.run(lab, &this.build, &item)?));
        let outcomes: Vec<_> = lab.kit.rubric.items().map(run).collect::<Result<_>>()?;
        let report = Report::new(&lab.kit.rubric, &outcomes, &this.files);
        if outcomes.iter().any(|(_, outcome)| outcome.failure.is_some()) {
            bail!(
                "the reference fails here, so nothing was graded:\n{}",
                render::plain(&render::full(&report))
            );
        }
        Ok(this)
    }

    /// The marks for the lab files `sent`.
    pub fn score(&self, lab: &Lab<'_>, sent: &Files) -> Result<Report> {
        let rubric = &lab.kit.rubric;
        let mut builds = BTreeMap::new();
        let broken = match blame(self.toolchain.build(lab, sent))? {
            Ok(build) => {
                builds.insert(BTreeSet::new(), Ok(build));
                Broken::new()
            }
            Err(_) => self.find_broken(lab, sent)?,
        };

        let in_time = lab.deadline();
        let mut attempt = |item: &Item<'_>, replaced: BTreeSet<&'_ str>| -> Result<Outcome> {
            in_time()?;
            let replaced: BTreeSet<String> = replaced.into_iter().map(String::from).collect();
            if !builds.contains_key(&replaced) {
                let files = self.mixed(sent, |file| replaced.contains(file));
                builds.insert(replaced.clone(), blame(self.toolchain.build(lab, &files))?);
            }
            let outcome = match &builds[&replaced] {
                Ok(build) => self.run(lab, build, item)?,
                Err(failure) => failure.clone().into(),
            };
            // With the reference in the build, student code could have quoted it.
            Ok(if replaced.is_empty() { outcome } else { outcome.in_secret() })
        };

        // Checks that need least go first, so it is known which files are at fault.
        let mut order: Vec<(usize, Item<'_>)> = rubric.items().enumerate().collect();
        order.sort_by_key(|(_, item)| item.check.needs.len());
        let (mut at_fault, mut outcomes) = (BTreeSet::new(), BTreeMap::new());
        for (place, item) in order {
            let own = item.task.file.as_str();
            let needed = item.check.needs.iter().filter_map(|id| rubric.task(id));
            let needed = needed.map(|task| task.file.as_str()).filter(|file| *file != own);
            // A file can drag a check down without failing one of its own. And
            // this file may lean on something that the student added to another.
            let mut stand_ins: Vec<BTreeSet<&str>> = vec![
                needed.clone().filter(|file| at_fault.contains(file)).collect(),
                BTreeSet::new(),
            ];
            stand_ins.extend((!at_fault.contains(own)).then(|| needed.collect()));
            stand_ins.iter_mut().for_each(|files| files.extend(broken.keys()));
            stand_ins.dedup();

            let mut outcome = broken.get(own).cloned().map(Outcome::from);
            for files in stand_ins.into_iter().filter(|_| !broken.contains_key(own)) {
                let tried = blame(attempt(&item, files))?.unwrap_or_else(Outcome::from);
                if tried.failure.is_none() {
                    outcome = Some(tried);
                    break;
                }
                outcome.get_or_insert(tried);
            }
            let outcome = outcome.context("each check is tried")?;
            if outcome.failure.is_some() {
                at_fault.insert(own);
            }
            outcomes.insert(place, (item, outcome));
        }

        let mut report = Report::new(rubric, &outcomes.into_values().collect::<Vec<_>>(), sent);
        let say = |file: &&str| {
            let state = if sent.contains_key(*file) { "does not compile" } else { "is missing" };
            format!("{file} {state}, so the reference stood in for it in the other tasks.")
        };
        report.problems.extend(broken.keys().map(say));
        self.add_style(lab, &mut report, sent, &broken)?;
        Ok(report)
    }

    /// `sent`, with the reference's version of each file that `is_replaced`.
    fn mixed(&self, sent: &Files, is_replaced: impl Fn(&str) -> bool) -> Files {
        let standing_in = self.files.iter().filter(|(file, _)| is_replaced(file));
        sent.iter().chain(standing_in).map(|(path, file)| (path.clone(), file.clone())).collect()
    }

    /// Starts from the reference, and takes in each file that then compiles.
    fn find_broken<'r>(&self, lab: &'r Lab<'_>, sent: &Files) -> Result<Broken<'r>> {
        let mut broken = Broken::new();
        for name in CRATES {
            let compile = |files: &Files| blame(self.toolchain.compile(lab, name, files, None));
            // This build holds nothing of the reference, so its error may be quoted.
            let Err(own_error) = compile(sent)? else { continue };
            let mut out: Vec<&str> =
                lab.kit.rubric.files().into_iter().filter(|f| f.starts_with(name)).collect();
            let mut errors = Broken::new();
            // One file may need another, so go round until nothing changes.
            loop {
                let before = out.len();
                for file in out.clone().into_iter().filter(|file| sent.contains_key(*file)) {
                    match compile(&self.mixed(sent, |other| other != file && out.contains(&other)))?
                    {
                        Ok(()) => out.retain(|other| *other != file),
                        Err(error) => drop(errors.insert(file, Failure { secret: true, ..error })),
                    }
                }
                if out.len() == before {
                    break;
                }
            }
            for &file in &out {
                let is_about_it =
                    own_error.details.at.as_ref().is_some_and(|at| at.starts_with(file));
                let failure = match errors.remove(file) {
                    Some(_) if is_about_it || out.len() == 1 => own_error.clone(),
                    Some(error) => error,
                    None => Failure::of_build(format!("{file} was not handed in.")),
                };
                broken.insert(file, failure);
            }
        }
        Ok(broken)
    }

    fn run(&self, lab: &Lab<'_>, build: &Build, item: &Item<'_>) -> Result<Outcome> {
        let test = &item.check.test;
        let once = |build: &Build, seed: Option<u64>, limits: &Limits| {
            let (suite, scratch) = (self.toolchain.suite(lab, build, item.suite)?, lab.scratch()?);
            let [encode, decode] = CRATES.map(|name| build.program(name));
            let command =
                lab.confinement.run(&suite, scratch.path(), &[&suite, &encode, &decode], limits)?;
            Trial { test, programs: build.folder(), scratch: scratch.path(), seed, limits }
                .run(command)
        };
        let limits = &lab.kit.rubric.limits.check;
        let attempt = |seed: Option<u64>| match item.check.slower {
            Some(slower) => evidence::race(
                slower,
                limits,
                |at| once(&self.build, seed, at),
                |at| once(build, seed, at),
            ),
            None => once(build, seed, limits),
        };
        match item.suite {
            PUBLIC => lab.both_seeds(test, attempt),
            _ => Ok(attempt(Some(lab.seed(test)))?.in_secret()),
        }
    }

    /// A file that is missing or does not compile is not a clean one.
    fn add_style(
        &self,
        lab: &Lab<'_>,
        report: &mut Report,
        sent: &Files,
        broken: &Broken<'_>,
    ) -> Result<()> {
        let files = self.mixed(sent, |file| broken.contains_key(file));
        let lint = |name: &str| {
            style::clippy(name, |compiler, arguments| {
                Ok(self.toolchain.library(lab, name, &files, compiler, arguments)?.0)
            })
        };
        let mut clippy = style::join(CRATES.into_iter().map(lint).collect::<Result<_>>()?);
        for failure in clippy.iter_mut().flat_map(BTreeMap::values_mut) {
            failure.secret = !broken.is_empty();
        }
        let mut findings = [style::rustfmt(lab.kit, sent)?, clippy];
        for found in findings.iter_mut().flatten() {
            let unclean = |file: &&str| {
                (file.to_string(), Failure::new(format!("{file} could not be judged.")))
            };
            found.extend(broken.keys().map(unclean));
        }
        let [rustfmt, clippy] = findings;
        style::add(report, lab.kit, rustfmt, clippy);
        Ok(())
    }
}
