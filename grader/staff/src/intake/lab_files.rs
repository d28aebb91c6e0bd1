//! Choosing, from all that was sent, one copy of each file of `src/lab/`.

use anyhow::{Result, bail};
use grader::files::Files;

use super::assignment::{Assignment, Work};
use super::file_names::{is_at, original, split};
use super::modules;
use super::pile::Pile;
use super::source::{Source, first_heading};
use super::wording::{listed, preferred};

/// The lab files of a submission.
#[derive(Default)]
pub struct LabFiles {
    /// By their paths in the kit.
    pub files: Files,
    /// Whether any is more than a stub.
    pub has_work: bool,
    /// The choices that were made.
    pub notes: Vec<String>,
}

/// The lab files on `pile`. A Rust program with a build of its own may use the
/// same names, so where there `may_be_programs`, a name alone is not enough.
pub fn choose(pile: &Pile, assignment: &Assignment<'_>, may_be_programs: bool) -> Result<LabFiles> {
    let sources: Vec<Source<'_>> = pile.files.iter().filter_map(Source::of).collect();
    let (mut lab, mut taken) = (LabFiles::default(), Vec::new());
    for (path, stub) in &assignment.stubs {
        let (name, stub) = (split(path).1, String::from_utf8_lossy(stub));
        let heading = first_heading(&stub);
        let is_in_place = |source: &Source<'_>| is_at(&source.found.path, path);
        let is_copy = |source: &&Source<'_>| {
            let folder = split(&source.found.path).0.to_lowercase();
            let is_in_lab = folder.ends_with(split(path).0);
            // The starter's tests/cases/ has files of the same names.
            let is_loose = !may_be_programs && !folder.ends_with("tests/cases/");
            heading.is_some() && first_heading(&source.text) == heading
                || source.name == name && (is_in_lab || is_loose)
        };
        let copies = sources.iter().filter(is_copy);
        let mut copies: Vec<_> =
            copies.map(|copy| (assignment.work_in(path, &copy.text), copy)).collect();
        // Wherever its backups lie, the file in place is the one that the student compiled.
        copies.sort_by_cached_key(|&(work, copy)| {
            let is_renamed = copy.name != name;
            (work, !is_in_place(copy), is_renamed, copy.found.best_first())
        });

        let is_written = copies.first().is_some_and(|copy| copy.0 != Work::Untouched);
        let unread = pile.unread.iter().find(|(at, _)| {
            is_at(at, path) || !may_be_programs && original(at).0.eq_ignore_ascii_case(name)
        });
        if let Some((at, reason)) = unread.filter(|_| !is_written) {
            bail!("it has no file of src/lab/ for {name} that can be read. {at}: {reason}");
        }
        let Some(&(_, best)) = copies.first() else { continue };
        let others = copies.iter().filter(|(_, copy)| is_written && copy.text != best.text);
        lab.notes.extend(preferred(&best.found.path, others.map(|(_, copy)| &copy.found.path)));
        lab.has_work |= is_written;
        taken.push((path.clone(), best));
    }

    modules::add(&mut taken, &sources, &mut lab.notes);
    let guessed = taken.iter().filter(|(_, source)| source.is_guessed);
    let guessed = listed(guessed.map(|(_, source)| &source.found.path));
    lab.notes.extend(guessed.map(|paths| format!("Read as Windows-1252, not UTF-8: {paths}.")));
    lab.files =
        taken.into_iter().map(|(path, source)| (path, source.text.clone().into())).collect();
    Ok(lab)
}
