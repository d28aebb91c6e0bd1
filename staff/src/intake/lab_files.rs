//! Choosing, from all that was sent, one copy of each file of `src/lab/`.

use anyhow::{Result, bail};
use grader::files::Files;
use grader::syntax::TaskId;

use super::assignment::{Assignment, Work};
use super::modules::{self, Chosen};
use super::rust_file::RustFile;
use crate::archives::Unpacked;
use crate::archives::file_names::{is_at, original_name, split};
use crate::notes::{listed, preferred};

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

/// One copy of a lab file.
struct Candidate<'f> {
    file: &'f RustFile<'f>,
    work: Work,
}

/// The lab files among those `unpacked`. A Rust program with a build of its own may use
/// the same names, so where there `may_be_programs`, a name alone is not enough.
pub fn choose(
    unpacked: &Unpacked,
    assignment: &Assignment<'_>,
    may_be_programs: bool,
) -> Result<LabFiles> {
    let files: Vec<RustFile<'_>> = unpacked.files.iter().filter_map(RustFile::of).collect();
    let mut lab = LabFiles::default();
    let mut chosen = Vec::new();
    for path in assignment.stubs.keys() {
        let copies = copies_of(path, &files, assignment, may_be_programs);
        if copies.first().is_some_and(|best| best.work != Work::Untouched) {
            let best = copies[0].file;
            let others = copies.iter().filter(|copy| copy.file.text != best.text);
            lab.notes.extend(preferred(best.path(), others.map(|copy| copy.file.path())));
            lab.has_work = true;
        } else {
            ensure_no_copy_is_unread(path, unpacked, may_be_programs)?;
        }
        if let Some(best) = copies.first() {
            chosen.push(Chosen { path: path.clone(), file: best.file });
        }
    }
    modules::add(&mut chosen, &files, &mut lab.notes);

    let guessed = chosen.iter().filter(|it| it.file.is_guessed).map(|it| it.file.path());
    if let Some(paths) = listed(guessed) {
        lab.notes.push(format!("Read as Windows-1252, not UTF-8: {paths}."));
    }
    lab.files = chosen.into_iter().map(|it| (it.path, it.file.text.clone().into())).collect();
    Ok(lab)
}

/// The copies of the lab file at `path`, the one to grade first.
fn copies_of<'f>(
    path: &str,
    files: &'f [RustFile<'f>],
    assignment: &Assignment<'_>,
    may_be_programs: bool,
) -> Vec<Candidate<'f>> {
    let (lab_folder, name) = split(path);
    let first_task = TaskId::first_in(&String::from_utf8_lossy(&assignment.stubs[path]));
    let mut copies = Vec::new();
    for file in files {
        let folder = split(file.path()).0.to_lowercase();
        // The starter's tests/cases/ has files of the same names.
        let may_be_loose = !may_be_programs && !folder.ends_with("tests/cases/");
        let has_its_name = file.name == name && (folder.ends_with(lab_folder) || may_be_loose);
        let has_its_task = first_task.is_some() && file.first_task == first_task;
        if has_its_name || has_its_task {
            copies.push(Candidate { file, work: assignment.work_in(path, &file.text) });
        }
    }
    copies.sort_by_cached_key(|Candidate { file, work }| {
        // Wherever its backups lie, the file in place is the one that the student compiled.
        let is_elsewhere = !is_at(file.path(), path);
        let is_renamed = file.name != name;
        (*work, is_elsewhere, is_renamed, file.sent.best_first())
    });
    copies
}

/// Fails if the work on the lab file at `path` may be in a file that could not be read.
fn ensure_no_copy_is_unread(path: &str, unpacked: &Unpacked, may_be_programs: bool) -> Result<()> {
    let (_, name) = split(path);
    for file in &unpacked.unread {
        let is_loose_copy =
            !may_be_programs && original_name(&file.path).eq_ignore_ascii_case(name);
        if is_at(&file.path, path) || is_loose_copy {
            bail!(
                "it has no file of src/lab/ for {name} that can be read. {}: {}",
                file.path,
                file.reason
            );
        }
    }
    Ok(())
}
