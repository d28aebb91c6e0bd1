//! Gradescope's export, whose submission_metadata.yml says who sent each folder.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Read};

use anyhow::{Context, Result};
use yaml_rust2::parser::{Event, Parser};

use super::download_names::Upload;
use super::entry::Entry;
use super::student::Student;

/// The name of the file.
pub const METADATA: &str = "submission_metadata.yml";

/// What it says of one folder.
#[derive(Default)]
struct About {
    created_at: String,
    /// For each member of the group: `name`, `sid` and `email`.
    submitters: Vec<BTreeMap<String, String>>,
}

/// Takes from `entries` the metadata and the folders that it names.
pub fn students(entries: &mut Vec<Entry>) -> Result<Vec<Student>> {
    let file = entries.extract_if(.., |entry| entry.name == METADATA).next();
    let metadata = file.context("there is no metadata")?.read(read);
    let metadata = metadata.with_context(|| format!("cannot read {METADATA}; export it again"))?;

    let mut students: BTreeMap<_, Student> = BTreeMap::new();
    let is_named = |name: &str| metadata.get(name).is_some_and(|it| !it.submitters.is_empty());
    for entry in entries.extract_if(.., |entry| is_named(&entry.name)) {
        let About { created_at, submitters } = &metadata[&entry.name];
        for submitter in submitters {
            let [name, sid, email] =
                ["name", "sid", "email"].map(|key| submitter.get(key).cloned().unwrap_or_default());
            let id = if sid.is_empty() { email.clone() } else { sid };
            // A name alone does not show that two folders are one person's.
            let known_by = if id.is_empty() { &entry.name } else { &id };
            let student = students.entry((known_by.clone(), email, name.clone())).or_default();
            let attempt = format!("{created_at} ({})", entry.name).trim().into();
            student.add(Upload { name, id, attempt, ..Upload::default() }, entry.clone());
            if submitters.len() > 1 {
                student.note(format!("{} is by a group of {}.", entry.name, submitters.len()));
            }
        }
    }
    Ok(students.into_values().collect())
}

/// Reads it as a stream, since it also holds the output of every earlier attempt.
fn read(file: &mut dyn Read) -> Result<BTreeMap<String, About>> {
    let mut failure = None;
    let lines = BufReader::new(file).split(b'\n');
    let lines = lines.map_while(|line| line.map_err(|error| failure = Some(error)).ok());
    let text = lines.flat_map(|line| {
        let line = String::from_utf8_lossy(&line);
        Vec::from_iter(line.trim_start_matches('\u{feff}').chars().chain(['\n']))
    });

    let (mut parser, mut metadata) = (Parser::new(text), BTreeMap::<String, About>::new());
    // For each open mapping, the key whose value comes next. A list has "-" throughout.
    let mut path: Vec<Option<String>> = Vec::new();
    loop {
        let event = parser.next_token()?.0;
        let keys: Vec<&str> =
            path.iter().flatten().map(|key| key.trim_start_matches(':')).collect();
        if let [folder, rest @ ..] = &keys[..]
            && let Some("submitters" | "created_at") = rest.first().copied()
        {
            let about = metadata.entry((*folder).into()).or_default();
            match (rest, &event) {
                (["created_at"], Event::Scalar(when, ..)) => about.created_at.clone_from(when),
                ([_, "-"], Event::MappingStart(..)) => about.submitters.push(BTreeMap::new()),
                ([_, "-", key], Event::Scalar(value, ..)) if !["~", "null"].contains(&&**value) => {
                    about.submitters.last_mut().map(|it| it.insert((*key).into(), value.clone()));
                }
                _ => {}
            }
        }
        match (event, path.last_mut()) {
            (Event::StreamEnd, _) => break,
            (Event::MappingStart(..), _) => path.push(None),
            (Event::SequenceStart(..), _) => path.push(Some("-".into())),
            (Event::Scalar(key, ..), Some(open @ None)) => *open = Some(key),
            (event, _) => {
                if matches!(event, Event::MappingEnd | Event::SequenceEnd) {
                    path.pop();
                }
                path.last_mut().and_then(|open| open.take_if(|key| key != "-"));
            }
        }
    }
    drop(parser);
    failure.map_or(Ok(metadata), |error| Err(error.into()))
}
