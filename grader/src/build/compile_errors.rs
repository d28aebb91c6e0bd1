//! Finding the parts of a submission that do not compile. The compiler decides: the
//! part that its first error points at is set aside, which puts the starter's
//! version in its place, and the compiler is asked again until it finds nothing.

use std::collections::BTreeMap;

use anyhow::{Result, bail};

use super::builder::Builder;
use super::diagnostic::Diagnostic;
use super::failure::BuildFailure;
use crate::assignment::{Suite, Task};
use crate::files::Files;
use crate::submission::{Part, Parts, Submission};
use crate::syntax::{TaskIds, only_item};

/// The errors for a name that is not there. That for a macro has no code.
const NOT_FOUND: [&str; 12] = [
    "E0026", "E0405", "E0412", "E0422", "E0425", "E0432", "E0433", "E0531", "E0560", "E0583",
    "E0599", "E0609",
];

/// What does not compile in a submission.
#[derive(Default)]
#[non_exhaustive]
pub struct CompileErrors {
    /// The parts that were set aside, and why. Without them, the rest compiles.
    pub by_part: BTreeMap<Part, BuildFailure>,
    /// A failure that no part accounts for. Then nothing can be run.
    pub unexplained: Option<BuildFailure>,
}

impl CompileErrors {
    /// Those of `submission`.
    pub fn find(submission: &Submission<'_>, builder: &Builder<'_>) -> Result<Self> {
        let search = Search { submission, builder };
        let mut errors = Self::default();
        while let Some(failure) = search.failure_without(&errors.set_aside())? {
            let Some((part, failure)) = search.culprit(&errors.set_aside(), failure.clone())?
            else {
                search.ensure_the_stubs_compile()?;
                return Ok(Self { by_part: BTreeMap::new(), unexplained: Some(failure) });
            };
            let cause = errors.earlier_cause(submission, &failure).cloned();
            errors.by_part.insert(part, cause.unwrap_or(failure));
        }
        Ok(errors)
    }

    /// The parts that do not compile.
    pub fn set_aside(&self) -> Parts {
        self.by_part.keys().cloned().collect()
    }

    /// Why `task` cannot be run, if its function or its file does not compile.
    pub fn of_task(&self, submission: &Submission<'_>, task: &Task) -> Option<&BuildFailure> {
        if let Some(function) = submission.originals.functions.get(&task.task_id())
            && let Some(failure) = self.by_part.get(&Part::Item(function.clone()))
        {
            return Some(failure);
        }
        self.by_part.get(&Part::File(task.file.clone())).or(self.unexplained.as_ref())
    }

    /// If `failure` only says that a helper is missing which we have set aside, the
    /// reason why that was. The student must be shown the error that they can mend.
    fn earlier_cause(
        &self,
        submission: &Submission<'_>,
        failure: &BuildFailure,
    ) -> Option<&BuildFailure> {
        let error = failure.error()?;
        if error.code().is_some_and(|code| !NOT_FOUND.contains(&code)) {
            return None;
        }
        let missing = names_in_backticks(&error.message);
        for (part, cause) in &self.by_part {
            // A task that is set aside is not missing, since its stub is there.
            if let Part::Item(at) = part
                && submission.originals.task_at(&at.file, &at.id).is_none()
                && let Some(helper) =
                    submission.files.get(&at.file).and_then(|file| file.item(&at.id))
                && missing.iter().any(|&name| helper.defines.contains(name))
            {
                return Some(cause);
            }
        }
        None
    }
}

/// The names that an error's `message` quotes.
fn names_in_backticks(message: &str) -> Vec<&str> {
    let quotations = message.split('`').skip(1).step_by(2);
    quotations.flat_map(|text| text.split([' ', ':', '&', '<', '>'])).collect()
}

/// The means to ask the compiler about one submission.
struct Search<'a> {
    submission: &'a Submission<'a>,
    builder: &'a Builder<'a>,
}

impl Search<'_> {
    /// The part that is to blame for `failure`, besides those already `set_aside`,
    /// and the failure that shows it best.
    fn culprit(
        &self,
        set_aside: &Parts,
        failure: BuildFailure,
    ) -> Result<Option<(Part, BuildFailure)>> {
        if let Some(error) = failure.error() {
            if let Some((part, alone)) = self.unclosed_item(set_aside, error)? {
                return Ok(Some((part, alone.unwrap_or(failure))));
            }
            let mut pointed_at = self.parts_pointed_at(error).into_iter();
            if let Some(part) = pointed_at.find(|part| !set_aside.contains(part)) {
                return Ok(Some((part, failure)));
            }
        }
        let file = self.file_that_causes(set_aside, &failure)?;
        Ok(file.map(|part| (part, failure)))
    }

    /// An item with an open bracket or quote, in the file of `error`. After one of
    /// those the compiler points anywhere, so this also gives its error for that item alone.
    fn unclosed_item(
        &self,
        set_aside: &Parts,
        error: &Diagnostic,
    ) -> Result<Option<(Part, Option<BuildFailure>)>> {
        let Some((path, _)) = error.place() else { return Ok(None) };
        let Some(file) = self.submission.files.get(&path) else { return Ok(None) };
        for item in file.items.iter().filter(|item| !item.is_closed) {
            let part = Part::of_item(&path, item);
            if !set_aside.contains(&part) {
                let mut sources = self.submission.assemble(set_aside, &TaskIds::new());
                sources.insert(path, only_item(file, item).into());
                return Ok(Some((part, self.failure_of(&sources)?)));
            }
        }
        Ok(None)
    }

    /// The parts that `error` points at, each item before its file.
    fn parts_pointed_at(&self, error: &Diagnostic) -> Vec<Part> {
        if error.is_about_a_signature() {
            let place = error.place();
            let pinned =
                place.and_then(|(root, line)| self.submission.originals.pinned_at(&root, line));
            return Vec::from_iter(pinned.map(Part::Item));
        }
        let mut parts = Vec::new();
        for span in error.places() {
            let named = span.file();
            let mut files = self.submission.files.iter();
            let Some((path, file)) = files.find(|(path, _)| named.ends_with(*path)) else {
                continue;
            };
            if let Some(item) = file.item_at(span.byte_start) {
                parts.push(Part::of_item(path, item));
            }
            parts.push(Part::File(path.clone()));
        }
        parts
    }

    /// The first file without which `failure` does not come, found by trying each.
    fn file_that_causes(&self, set_aside: &Parts, failure: &BuildFailure) -> Result<Option<Part>> {
        for path in self.submission.files.keys() {
            let file = Part::File(path.clone());
            let mut without = set_aside.clone();
            let is_new = without.insert(file.clone());
            if is_new && !self.failure_without(&without)?.is_some_and(|it| is_same(&it, failure)) {
                return Ok(Some(file));
            }
        }
        Ok(None)
    }

    /// Fails if the kit does not compile even with nothing of the student's in it.
    fn ensure_the_stubs_compile(&self) -> Result<()> {
        let every_file = self.submission.files.keys().cloned().map(Part::File).collect();
        if let Some(error @ BuildFailure::Error(_)) = self.failure_without(&every_file)? {
            bail!(
                "the kit does not compile on this machine even without the files of src/lab/, \
                 so nothing was scored:\n{error}"
            );
        }
        Ok(())
    }

    fn failure_without(&self, parts: &Parts) -> Result<Option<BuildFailure>> {
        self.failure_of(&self.submission.assemble(parts, &TaskIds::new()))
    }

    /// What stops `sources` from being linked with the checks, if anything.
    fn failure_of(&self, sources: &Files) -> Result<Option<BuildFailure>> {
        Ok(self.builder.checks(Suite::Public, sources)?.err())
    }
}

fn is_same(one: &BuildFailure, other: &BuildFailure) -> bool {
    one.to_string() == other.to_string()
}
