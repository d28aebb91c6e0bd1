//! Finding the parts of a submission that do not compile. The compiler decides:
//! the part that its first error points at is set aside, and it is asked again.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Result, bail};

use super::Workshop;
use crate::diagnostic::{Diagnostic, Rejected, first_error};
use crate::failure::{Failure, blame};
use crate::files::Files;
use crate::kit::locate;
use crate::rubric::{PUBLIC, Rubric, Task};
use crate::source::{Part, Source, WHOLE};

/// The errors for a name that is not there.
const NOT_FOUND: [&str; 13] = [
    "", "E0405", "E0412", "E0422", "E0425", "E0432", "E0433", "E0531", "E0560", "E0583", "E0599",
    "E0609", "E0026",
];

/// Why a part was set aside.
#[derive(Clone)]
pub struct Fault {
    failure: Failure,
    /// Absent if the compiler had to be stopped.
    error: Option<Diagnostic>,
}

/// The parts that do not compile. With them set aside, the rest does.
pub type Faults = BTreeMap<Part, Fault>;

/// The faults of `source`. If no part explains an error, that is a [`Failure`].
pub fn find(source: &Source<'_>, workshop: &Workshop<'_>) -> Result<Faults> {
    let without = |parts: &BTreeSet<Part>| source.assemble(parts, &BTreeSet::new());
    let mut faults = Faults::new();
    loop {
        let aside: BTreeSet<Part> = faults.keys().cloned().collect();
        let Some(mut fault) = attempt(workshop, &without(&aside))? else { return Ok(faults) };
        let mut parts = fault.error.as_ref().map_or(Vec::new(), |error| pointed_at(source, error));

        // After an open bracket or quote, the compiler points anywhere. Given that
        // piece alone, it does not.
        let path = fault.error.as_ref().and_then(Diagnostic::place).unwrap_or_default().0;
        if let Some(file) = source.files.get(&path) {
            let is_left = |key: &str| !aside.contains(&(path.clone(), key.into()));
            if let Some(open) = file.pieces.iter().find(|p| !p.is_closed && is_left(&p.key)) {
                let mut alone = without(&aside);
                alone.insert(path.clone(), file.only(open).into());
                fault = attempt(workshop, &alone)?.unwrap_or(fault);
                parts = vec![(path, open.key.clone())];
            }
        }

        let part = match parts.into_iter().find(|part| !aside.contains(part)) {
            Some(part) => part,
            None => {
                let mut files = source.files.keys().map(|path| (path.clone(), WHOLE.to_owned()));
                loop {
                    let Some(file) = files.find(|file| !aside.contains(file)) else {
                        ensure_the_stubs_compile(source, workshop)?;
                        bail!(fault.failure)
                    };
                    let then = attempt(workshop, &without(&(&aside | &[file.clone()].into())))?;
                    if then.is_none_or(|then| then.failure.to_string() != fault.failure.to_string())
                    {
                        break file;
                    }
                }
            }
        };
        let fault = cause(source, &faults, &fault).unwrap_or(&fault).clone();
        faults.insert(part, fault);
    }
}

/// Fails if the kit does not compile even with nothing of the student's in it.
fn ensure_the_stubs_compile(source: &Source<'_>, workshop: &Workshop<'_>) -> Result<()> {
    let nothing = Source::new(source.originals, &Files::new());
    let stubs = nothing.assemble(&BTreeSet::new(), &BTreeSet::new());
    if let Some(Fault { failure, error: Some(_) }) = attempt(workshop, &stubs)? {
        bail!(
            "the kit does not compile on this machine even without the files of src/lab/, so \
             nothing was scored:\n{}",
            failure.details.printed.unwrap_or_default()
        );
    }
    Ok(())
}

/// What stops `sources` from being linked with the checks, if anything.
fn attempt(workshop: &Workshop<'_>, sources: &Files) -> Result<Option<Fault>> {
    match blame(workshop.link(PUBLIC, sources)) {
        Ok(linked) => Ok(linked.err().map(|failure| Fault { failure, error: None })),
        Err(error) => match error.downcast_ref().and_then(|Rejected(said)| first_error(said)) {
            Some(first) => Ok(Some(Fault { failure: first.failure(), error: Some(first) })),
            None => Err(error),
        },
    }
}

/// The parts that may be to blame for `error`, the smallest first.
fn pointed_at(source: &Source<'_>, error: &Diagnostic) -> Vec<Part> {
    let mut parts = Vec::new();
    for span in error.spans().take(if error.is_about_a_signature() { 1 } else { usize::MAX }) {
        let named = span.file();
        if let Some((path, file)) = source.files.iter().find(|(path, _)| named.ends_with(*path)) {
            parts.extend(
                file.piece_at(span.byte_start).map(|piece| (path.clone(), piece.key.clone())),
            );
            parts.push((path.clone(), WHOLE.into()));
        } else if error.is_about_a_signature() {
            // Each line of lab.rs ends in a comment that says what it pins.
            let pinned = span.line().rsplit(' ').next().unwrap_or_default();
            let mut files = source.originals.lab.iter();
            let given = files.find(|(_, file)| file.piece(pinned).is_some());
            let given = given.map(|(path, _)| (path.clone(), pinned.into()));
            parts.extend(source.originals.tasks.get(pinned).cloned().or(given));
        }
    }
    parts
}

/// The earlier fault, if `fault` only says that what was set aside for it is gone.
fn cause<'a>(source: &Source<'_>, faults: &'a Faults, fault: &Fault) -> Option<&'a Fault> {
    let error = fault.error.as_ref().filter(|error| NOT_FOUND.contains(&error.code()))?;
    let quoted = error.message.split('`').skip(1).step_by(2);
    let words: Vec<&str> = quoted.flat_map(|text| text.split([' ', ':', '&', '<', '>'])).collect();
    let mut earlier = faults.iter().filter(|((path, key), _)| {
        let piece = source.files.get(path).and_then(|file| file.piece(key));
        let is_gone =
            piece.is_some_and(|piece| words.iter().any(|&word| piece.names.contains(word)));
        is_gone && source.originals.task_at(path, key).is_none()
    });
    earlier.next().map(|(_, fault)| fault)
}

impl Fault {
    /// What to tell the writer of `task`, whose files are `sent`.
    pub fn told(&self, rubric: &Rubric, task: &Task, sent: &Files) -> Failure {
        let mut failure = self.failure.clone();
        let Some(error) = &self.error else { return failure };
        if error.is_about_a_signature() {
            failure.details.at = Some(locate(task, sent).0);
        } else if let Some(idiom) = rubric.idiom(&task.id, error.code(), &error.rendered) {
            failure.details.printed = error.without_advice().or(failure.details.printed);
            failure.hint = Some(format!("{} See \"{}\" in docs/lab.md.", idiom.hint, idiom.see));
        }
        failure
    }

    /// It in a line. The compiler's words are left out, since a macro can put anything there.
    pub fn summary(&self, path: &str) -> String {
        let place =
            self.error.as_ref().and_then(Diagnostic::place).filter(|(file, _)| file == path);
        let code = self.error.as_ref().map_or("", Diagnostic::code);
        match place {
            Some((_, line)) if code.starts_with('E') => {
                format!("{path}:{line} does not compile (error {code})")
            }
            Some((_, line)) => format!("{path}:{line} does not compile"),
            None => format!("{path} does not compile with the rest of the kit"),
        }
    }
}
