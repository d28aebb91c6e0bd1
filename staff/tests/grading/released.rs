//! The names that nothing of ours calls any more, used as programs written against a
//! release use them.

#![allow(deprecated)]

use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;

use anyhow::Result;
use grader::evidence::{Outcome, Trial};
use grader::failure::{Failure, blame};
use grader::files::Files;
use grader::kit::{self, Kit};
use grader::originals::Originals;
use grader::process::{self, Run};
use grader::report::Report;
use grader::rubric::{self, Item, PUBLIC};
use grader::score::{self, Host, Programs, StandIns, Workshop};
use grader::source::{LabFile, Source};
use grader::{cargo, check, diagnostic, render, style};
use staff::handback::{Addressees, Circumstances, Marks, Scope, adjust};
use staff::intake::Roster;
use support::Folder;
use tempfile::TempDir;

use crate::setup::{QUEUE, RATIO, reference, with_bodies, with_body};

/// A report on the public checks, of which those of B2 fail.
fn report_without_b2(kit: &Kit) -> Report {
    let outcome = |item: &Item<'_>| match item.task.id.as_str() {
        "B2" => Failure::new("It is wrong.").into(),
        _ => Outcome::default(),
    };
    let items = kit.rubric.items().filter(|item| item.suite == PUBLIC);
    let outcomes: Vec<_> = items.map(|item| (item, outcome(&item))).collect();
    Report::new(&kit.rubric, &outcomes, &reference())
}

#[test]
fn a_report_is_made_cut_down_and_printed() {
    let kit = Kit::find().unwrap();
    let mut report = report_without_b2(&kit);
    style::add(&mut report, &kit, style::join(Vec::new()), style::join(Vec::new()));
    assert_eq!(report.tasks.last().unwrap().id, style::ID);
    for text in [render::brief(&report), render::full(&report), render::screen(&report, "")] {
        assert!(render::plain(&text).contains(&format!("Open      {QUEUE}:")), "{text}");
    }

    let part = |prefix| report.clone().only(prefix).unwrap();
    assert_eq!((part("b").score, part("b").max_score), (22.0, 25.0));
    assert_eq!(["A", "B"].map(|it| check::verdict(&part(it), Some(it))), [true, false]);
    assert!(rubric::is_chosen("B2", "b") && rubric::require_task(&["B2"], "C").is_err());
    assert!(blame::<()>(Err(Failure::new("No.").into())).unwrap().is_err());
}

#[test]
fn a_lab_file_is_taken_apart_and_put_together() {
    let kit = Kit::find().unwrap();
    let originals = Originals::of(&kit).unwrap();
    let sent = with_bodies(&[("B2", &kit::stub("B2", false)), ("B5", "dbg!(self.pop());")]);
    let source = Source::new(&originals, &sent);
    assert!(source.is_bare_stub("B2") && !source.is_bare_stub("B1") && !originals.are_all(&sent));
    let called: Vec<_> = source.called_by("B5").collect();
    assert_eq!(called, ["B2"]);
    assert_eq!(source.print_in("B5"), kit::find_print(kit.rubric.task("B5").unwrap(), &sent));
    assert!(kit::locate(kit.rubric.task("B2").unwrap(), &sent).1);

    let stubbed = BTreeSet::from([originals.tasks["B1"].clone()]);
    let sources = source.assemble(&stubbed, &["B2"].into());
    let queue = String::from_utf8_lossy(&sources[QUEUE]);
    assert!(queue.contains("todo!(\"B1\")") && queue.contains("Some(first.node)"), "{queue}");

    let file = LabFile::new(&reference()[QUEUE]).stubbed();
    let insert = file.piece("Queue::insert").unwrap();
    assert!(file.task_of(insert) == Some("B1") && file.is_bare_stub(insert, "B1"));
}

#[test]
fn marks_are_made_from_a_report_and_its_adjustments() {
    let kit = Kit::find().unwrap();
    let file = "submission,change\none,-2";
    let folder = Folder::with("class/one_101_900_lab.zip", "").and("adjust.csv", file);
    let mut roster = Roster::read(&folder.path("class"), &[]).unwrap();
    let parsed = adjust::parse(file.as_bytes(), Addressees::new(&mut roster, None), 0.0);
    let read = adjust::read(&folder.path("adjust.csv"), Addressees::new(&mut roster, None), 0.0);

    let scope = Scope::new(&kit.rubric, Some("A")).unwrap();
    let mut report = report_without_b2(&kit);
    report.problems.push(format!("{QUEUE} is missing."));
    assert_eq!(scope.narrow(report.clone()).problems, [""; 0]);
    for mut rows in [parsed.unwrap(), read.unwrap()] {
        let mut circumstances = Circumstances::default();
        circumstances.adjustments = rows.remove("one_101").unwrap();
        let marks = Marks::new(&roster.students[0], report.clone(), circumstances, &scope);
        assert_eq!(marks.adjustment, Some(-2.0));
    }
}

/// A machine that runs code as it is.
struct Unconfined<'k>(&'k Kit);

impl Host for Unconfined<'_> {
    fn stand_ins(&self) -> StandIns {
        StandIns::Solutions
    }

    fn threads(&self) -> usize {
        1
    }

    fn scratch(&self) -> Result<TempDir> {
        Ok(TempDir::new()?)
    }

    fn compile(&self, compiler: &Path, arguments: &[String], scratch: &Path) -> Result<Run> {
        let mut command = Command::new(compiler);
        command.args(arguments).current_dir(scratch);
        process::run(command, &[], &self.0.rubric.limits.build, None)
    }

    fn check(&self, item: &Item<'_>, programs: &Programs) -> Result<Outcome> {
        let scratch = self.scratch()?;
        let trial = Trial {
            test: &item.check.test,
            programs: &programs.folder,
            scratch: scratch.path(),
            seed: None,
            limits: &self.0.rubric.limits.check,
        };
        trial.run(Command::new(&programs.suite))
    }
}

#[test]
#[ignore = "slow"]
fn slow_a_submission_is_scored_on_a_host_of_ones_own() {
    let kit = Kit::find().unwrap();
    let host = Unconfined(&kit);
    let libraries = cargo::libraries(&kit).unwrap();
    let products = TempDir::new().unwrap();
    let linking = TempDir::new().unwrap();
    let workshop = Workshop::new(&kit, &host, &libraries, products.path(), linking.path());
    let originals = Originals::of(&kit).unwrap();

    let sent = with_bodies(&[("B2", "None"), ("B4", "root")]);
    let report = score::score(&workshop, &originals, &sent, "B").unwrap();
    let failed = report.tasks.iter().filter(|task| task.failures().next().is_some());
    let failed_ids: Vec<_> = failed.map(|task| &task.id).collect();
    assert_eq!(failed_ids, ["B2", "B4"]);
    assert_eq!((report.score, report.max_score), (30.0, 50.0));

    let sources = |lab: &Files| Source::new(&originals, lab).assemble(&[].into(), &[].into());
    assert!(workshop.link("encode", &sources(&reference())).unwrap().is_file());
    let refused = blame(workshop.library("encode", &sources(&sent))).unwrap().unwrap_err();
    assert!(refused.details.at.unwrap().starts_with("encode/src/lab/codes.rs:"));

    let untidy = with_body("C2", "return None;");
    let lint = |compiler: &Path, flags: &[&str]| {
        let scratch = host.scratch()?;
        grader::files::write_all(scratch.path(), &sources(&untidy))?;
        let mut arguments = cargo::library_arguments("encode", &libraries, Path::new("."));
        arguments.extend(flags.iter().map(|&flag| flag.to_owned()));
        let run = host.compile(compiler, &arguments, scratch.path())?;
        assert!(diagnostic::compile_failure(&run, &kit.rubric.limits.build).is_none());
        Ok(run)
    };
    for findings in [style::rustfmt(&kit, &untidy), style::clippy("encode", lint)] {
        let mut paths: Vec<_> = findings.unwrap().unwrap().into_keys().collect();
        paths.retain(|path| untidy.contains_key(path));
        assert_eq!(paths, [RATIO]);
    }
}
