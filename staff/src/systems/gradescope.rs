//! Gradescope. Its export has a folder `submission_N` for each submission, and a YAML file
//! that says who sent each. It has no gradebook to fill: the autograder gives it the marks.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{BufRead, BufReader, Read};

use anyhow::{Context, Result};
use grader::assignment::STYLE;
use grader::feedback::{self, Explanation};
use grader::marking::{Assessment, Functions, Kind, Mark, TaskMarks};
use serde_json::{Value, json};
use yaml_rust2::parser::{Event, Parser};

use super::System;
use super::download::{NameParts, Sender, Sent};
use crate::archives::Entry;
use crate::dates::SentAt;

const METADATA: &str = "submission_metadata.yml";

/// What stands for a list among the keys that lead to a value.
const LIST: &str = "-";

pub struct Gradescope;

impl System for Gradescope {
    fn name(&self) -> &'static str {
        "Gradescope"
    }

    fn is_download(&self, entries: &[Entry]) -> bool {
        entries.iter().any(|entry| entry.name == METADATA)
    }

    fn accounts_for(&self, _entry: &Entry) -> bool {
        true
    }

    fn senders(&self, entries: &mut Vec<Entry>) -> Result<Vec<Sender>> {
        let file = entries.extract_if(.., |entry| entry.name == METADATA).next();
        let metadata = file.context("there is no metadata")?.read(read_metadata);
        let metadata =
            metadata.with_context(|| format!("cannot read {METADATA}; export it again"))?;

        let mut senders: BTreeMap<[String; 3], Sender> = BTreeMap::new();
        let is_named = |name: &str| metadata.get(name).is_some_and(|it| !it.submitters.is_empty());
        for entry in entries.extract_if(.., |entry| is_named(&entry.name)) {
            let Submission { created_at, submitters } = &metadata[&entry.name];
            let sent_at = SentAt::read(created_at);
            let when = match sent_at {
                SentAt::Utc(time) => time.format("%F %T UTC").to_string(),
                _ => created_at.clone(),
            };
            let attempt = format!("{when} ({})", entry.name).trim().to_owned();
            for Submitter { name, sid, email } in submitters {
                let id = if sid.is_empty() { email } else { sid };
                // A name alone does not show that two folders are one person's.
                let known_by = if id.is_empty() { &entry.name } else { id };
                let sender = senders.entry([known_by, email, name].map(String::clone)).or_default();
                let parts = NameParts {
                    name: name.clone(),
                    id: id.clone(),
                    attempt: attempt.clone(),
                    sent_at: Some(sent_at),
                    ..NameParts::default()
                };
                sender.add(Sent { parts, entry: entry.clone() });
                if submitters.len() > 1 {
                    let size = submitters.len();
                    sender.notes.push(format!("{} is by a group of {size}.", entry.name));
                }
            }
        }
        Ok(senders.into_values().collect())
    }
}

/// What the metadata says of one folder.
#[derive(Default)]
struct Submission {
    created_at: String,
    submitters: Vec<Submitter>,
}

#[derive(Default)]
struct Submitter {
    name: String,
    sid: String,
    email: String,
}

/// The submissions, by their folders. The file is read as a stream, since it also holds
/// the output of every earlier attempt.
fn read_metadata(file: &mut dyn Read) -> Result<BTreeMap<String, Submission>> {
    // The parser takes only characters, so an error in reading them is kept for afterwards.
    let mut read_error = None;
    let lines = BufReader::new(file).split(b'\n');
    let lines = lines.map_while(|line| line.map_err(|error| read_error = Some(error)).ok());
    let submissions = parse_metadata(lines.flat_map(|line| characters_of(&line)))?;
    match read_error {
        Some(error) => Err(error.into()),
        None => Ok(submissions),
    }
}

fn characters_of(line: &[u8]) -> Vec<char> {
    let line = String::from_utf8_lossy(line);
    line.trim_start_matches('\u{feff}').chars().chain(['\n']).collect()
}

fn parse_metadata(text: impl Iterator<Item = char>) -> Result<BTreeMap<String, Submission>> {
    let mut parser = Parser::new(text);
    let mut submissions = BTreeMap::new();
    // For each mapping that is open, the key whose value comes next, once that is known.
    let mut open: Vec<Option<String>> = Vec::new();
    loop {
        let (event, _) = parser.next_token()?;
        // Ruby writes a colon before each key.
        let keys: Vec<&str> = open.iter().flatten().map(|it| it.trim_start_matches(':')).collect();
        record(&mut submissions, &keys, &event);

        match event {
            Event::StreamEnd => return Ok(submissions),
            Event::MappingStart(..) => open.push(None),
            Event::SequenceStart(..) => open.push(Some(LIST.into())),
            Event::MappingEnd | Event::SequenceEnd => {
                open.pop();
                end_a_value(&mut open);
            }
            Event::Scalar(text, ..) => match open.last_mut() {
                Some(key @ None) => *key = Some(text),
                _ => end_a_value(&mut open),
            },
            _ => end_a_value(&mut open),
        }
    }
}

/// After a value, a mapping awaits its next key.
fn end_a_value(open: &mut [Option<String>]) {
    if let Some(key) = open.last_mut()
        && key.as_deref() != Some(LIST)
    {
        *key = None;
    }
}

/// Keeps what `event` says, if the `keys` that lead to it are of interest.
fn record(submissions: &mut BTreeMap<String, Submission>, keys: &[&str], event: &Event) {
    let [folder, "created_at" | "submitters", ..] = *keys else { return };
    let submission = submissions.entry(folder.into()).or_default();
    match (&keys[1..], event) {
        (["created_at"], Event::Scalar(when, ..)) => submission.created_at = when.clone(),
        ([_, LIST], Event::MappingStart(..)) => submission.submitters.push(Submitter::default()),
        ([_, LIST, key], Event::Scalar(value, ..)) if value != "~" && value != "null" => {
            let Some(submitter) = submission.submitters.last_mut() else { return };
            match *key {
                "name" => submitter.name = value.clone(),
                "sid" => submitter.sid = value.clone(),
                "email" => submitter.email = value.clone(),
                _ => {}
            }
        }
        _ => {}
    }
}

/// The autograder's results.json for `report`.
pub fn results(assessment: Assessment) -> String {
    let functions = &assessment.functions.clone();
    let report = assessment.into_report().for_student();
    let mut tests = Vec::new();
    let mut build_failures = BTreeSet::new();
    let shown = report.tasks.iter().filter(|task| !(task.is_extra() && task.is_stub));
    for (task, task_number) in shown.zip(1..) {
        for (mark, check_number) in task.checks.iter().zip(1..) {
            let output = output_of(task, mark, functions, &mut build_failures);
            tests.push(test_result(task, mark, format!("{task_number}.{check_number}"), &output));
        }
    }
    let output = [report.problems, report.machine_faults, report.notes].concat().join("\n");
    let results = json!({
        "score": report.score,
        "output": output,
        "output_format": "text",
        "stdout_visibility": "hidden",
        "tests": tests,
    });
    format!("{results:#}\n")
}

/// The explanation of `mark`. A failed build is explained only if it is not among those `told`.
fn output_of(
    task: &TaskMarks,
    mark: &Mark,
    functions: &Functions,
    told: &mut BTreeSet<String>,
) -> String {
    let Some(failure) = &mark.failure else { return String::new() };
    let text = feedback::plain(&Explanation::of(task, mark, failure, functions).text());
    if failure.kind == Kind::Build && !told.insert(text.clone()) {
        return format!("{}; see above.", text.lines().next().unwrap_or_default());
    }
    text
}

fn test_result(task: &TaskMarks, mark: &Mark, number: String, output: &str) -> Value {
    let label = if task.is_extra() { " (extra)" } else { "" };
    let counted = |points: f64| if task.is_extra() { 0.0 } else { points };
    // The points for style would give away those of the release checks.
    let is_held_back = mark.release || task.id == STYLE;
    json!({
        "name": format!("{}{label}: {}", task.id, mark.title()),
        "number": number,
        "score": counted(mark.score),
        "max_score": counted(mark.max_score),
        "status": if mark.failure.is_none() { "passed" } else { "failed" },
        "output": output,
        "output_format": "text",
        "visibility": if is_held_back { "after_published" } else { "visible" },
    })
}
