//! Finding the parts of a submission that do not compile. The compiler decides: the
//! part that its first error points at is set aside, which puts the starter's
//! version in its place, and the compiler is asked again until it finds nothing.

use std::collections::BTreeMap;

use anyhow::{Result, bail};
use syntax::{Item, ItemId, only_item};

use crate::assignment::Suite;
use crate::build::{BuildFailure, Builder, CompileErrors, Diagnostic, Stage};
use crate::files::Files;
use crate::submission::{Part, Parts, Replacements, Submission};

/// The error for moving a field out of a value whose type has a `Drop`.
const MOVES_OUT_OF_A_DROP: &str = "E0509";

impl CompileErrors {
    /// Compiles `submission` until every part that does not compile has been found.
    pub fn find(submission: &Submission<'_>, builder: &Builder<'_>) -> Result<Self> {
        let search = Search { submission, builder };
        let mut errors = Self::default();
        while let Some(failure) = search.failure_without(&errors.broken_parts())? {
            let Some(culprit) = search.culprit(&errors.broken_parts(), &failure)? else {
                search.ensure_the_stubs_compile()?;
                // No task can be run, so this one failure is all that there is to tell.
                return Ok(Self { by_part: BTreeMap::new(), unexplained: Some(failure) });
            };
            let cause = errors.earlier_cause(submission, &culprit.failure).cloned();
            errors.by_part.insert(culprit.part, cause.unwrap_or(culprit.failure));
        }
        Ok(errors)
    }

    /// A helper that is set aside goes missing, and then its callers fail. For such a
    /// `failure`, this gives the helper's own error, which is the one to mend.
    fn earlier_cause(
        &self,
        submission: &Submission<'_>,
        failure: &BuildFailure,
    ) -> Option<&BuildFailure> {
        let error = failure.error()?;
        if !error.is_about_an_unknown_name() {
            return None;
        }
        let missing = names_in_backticks(&error.message);
        for (part, cause) in &self.by_part {
            if let Some(helper) = helper_at(submission, part)
                && missing.iter().any(|&name| may_define(helper, cause, name))
            {
                return Some(cause);
            }
        }
        None
    }
}

impl Diagnostic {
    /// The `impl Drop` that the student has added to a given type, with its file's path, if
    /// this error comes of that. The function that it points at is then not to blame.
    pub(crate) fn added_drop<'s>(
        &self,
        submission: &'s Submission<'_>,
    ) -> Option<(&'s str, &'s Item)> {
        if self.code() != Some(MOVES_OUT_OF_A_DROP) {
            return None;
        }
        let types = names_in_backticks(&self.message);
        for (path, starter) in &submission.originals.stubs {
            let Some((path, file)) = submission.files.get_key_value(path) else { continue };
            for &owner in &types {
                let drop = ItemId::Member { owner: owner.into(), name: "drop".into() };
                if starter.item(&ItemId::Free(owner.into())).is_some()
                    && starter.item(&drop).is_none()
                    && let Some(item) = file.item(&drop)
                {
                    return Some((path, item));
                }
            }
        }
        None
    }
}

/// The student's item at `part`, unless it is a task, which never goes missing: it has a stub.
fn helper_at<'s>(submission: &'s Submission<'_>, part: &Part) -> Option<&'s Item> {
    let Part::Item(at) = part else { return None };
    if submission.originals.task_at(&at.file, &at.id).is_some() {
        return None;
    }
    submission.files.get(&at.file)?.item(&at.id)
}

/// Whether `name` may be that of `helper`. One that does not parse may be in another
/// language's form, with its name anywhere.
fn may_define(helper: &Item, cause: &BuildFailure, name: &str) -> bool {
    let parses = cause.error().is_none_or(|error| error.stage() != Stage::Syntax);
    let is_foreign = !parses && helper.keyword != Some("fn");
    helper.defines.contains(name) || (is_foreign && helper.mentions.contains(name))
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

/// A part that does not compile, and the failure that shows it best.
struct Culprit {
    part: Part,
    failure: BuildFailure,
}

impl Search<'_> {
    /// The part that is to blame for `failure`, besides those already `set_aside`.
    fn culprit(&self, set_aside: &Parts, failure: &BuildFailure) -> Result<Option<Culprit>> {
        if let Some(culprit) = self.unclosed_item(set_aside, failure)? {
            return Ok(Some(culprit));
        }
        if let Some(error) = failure.error() {
            let added_drop = error.added_drop(self.submission);
            let added_drop = added_drop.map(|(path, item)| Part::of_item(path, item));
            for part in added_drop.into_iter().chain(self.parts_pointed_at(error)) {
                if !set_aside.contains(&part) {
                    return Ok(Some(Culprit { part, failure: failure.clone() }));
                }
            }
        }
        let part = self.file_that_causes(set_aside, failure)?;
        Ok(part.map(|part| Culprit { part, failure: failure.clone() }))
    }

    /// An item with an open bracket or quote, in the file that `failure` names. After
    /// one of those the compiler points anywhere, so the item is compiled again alone.
    fn unclosed_item(&self, set_aside: &Parts, failure: &BuildFailure) -> Result<Option<Culprit>> {
        let Some((path, _)) = failure.error().and_then(Diagnostic::place) else { return Ok(None) };
        let Some(file) = self.submission.files.get(&path) else { return Ok(None) };
        for item in file.items.iter().filter(|item| !item.is_closed) {
            let part = Part::of_item(&path, item);
            if !set_aside.contains(&part) && !self.submission.overruled.contains(&part) {
                let mut sources = self.submission.assemble(&Replacements::stubs_for(set_aside));
                sources.insert(path, only_item(file, item).into());
                let failure = self.failure_of(&sources)?.unwrap_or_else(|| failure.clone());
                return Ok(Some(Culprit { part, failure }));
            }
        }
        Ok(None)
    }

    /// The parts that `error` points at, each item before its file.
    fn parts_pointed_at(&self, error: &Diagnostic) -> Vec<Part> {
        // lab.rs states each task's signature on a line of its own, so the line tells the task.
        if error.is_about_a_signature() {
            if let Some((lab_root, line)) = error.place()
                && let Some(item) = self.submission.originals.pinned_at(&lab_root, line)
            {
                return vec![Part::Item(item)];
            }
            return Vec::new();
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

    /// Sets one file after another aside, and gives the one that makes `failure` go away.
    /// They stay set aside meanwhile, since two files may each cause the same failure.
    fn file_that_causes(&self, set_aside: &Parts, failure: &BuildFailure) -> Result<Option<Part>> {
        let mut taken_away = set_aside.clone();
        let mut suspect = None;
        for file in self.submission.files.keys().cloned().map(Part::File) {
            if set_aside.contains(&file) {
                continue;
            }
            taken_away.insert(file.clone());
            match self.failure_without(&taken_away)? {
                Some(next) if is_same(&next, failure) => {}
                // Another file needs a helper of this one's, and that error may hide ours.
                Some(BuildFailure::Error(error)) if error.is_about_an_unknown_name() => {
                    taken_away.remove(&file);
                    suspect.get_or_insert(file);
                }
                _ => return Ok(Some(file)),
            }
        }
        Ok(suspect)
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
        self.failure_of(&self.submission.assemble(&Replacements::stubs_for(parts)))
    }

    /// What stops `sources` from being linked with the checks, if anything.
    fn failure_of(&self, sources: &Files) -> Result<Option<BuildFailure>> {
        Ok(self.builder.test_program(Suite::Public, sources)?.err())
    }
}

fn is_same(one: &BuildFailure, other: &BuildFailure) -> bool {
    one.to_string() == other.to_string()
}
