//! Finding the modules that a student added to `src/lab/`, wherever they were sent.

use std::collections::BTreeSet;

use grader::syntax::{included_paths, module_names};

use super::rust_file::RustFile;
use crate::archives::file_names::split;
use crate::notes::preferred;

/// More files than this are not a student's own work.
const MOST_FILES: usize = 100;

/// No more names in one file are tried as those of modules.
const MOST_NAMES: usize = 1000;

/// A file that will be graded.
#[derive(Clone)]
pub struct Chosen<'f> {
    /// Its path in the kit.
    pub path: String,
    pub file: &'f RustFile<'f>,
}

/// Adds to the lab files `chosen` the modules that lie with them, and the loose ones
/// that they name. Those may name further modules in turn.
pub fn add<'f>(chosen: &mut Vec<Chosen<'f>>, files: &'f [RustFile<'f>], notes: &mut Vec<String>) {
    let mut files: Vec<&RustFile<'_>> =
        files.iter().filter(|it| it.name.ends_with(".rs")).collect();
    files.sort_by_cached_key(|file| file.sent.best_first());

    let mut next = 0;
    while let Some(user) = chosen.get(next).cloned() {
        next += 1;
        let (sent_in, _) = split(user.file.path());
        let mut nearby = files.clone();
        nearby.retain(|file| file.path().starts_with(sent_in));
        add_those_in_place(chosen, &user, &nearby);
        add_those_named(chosen, &user, &nearby, notes);
    }
}

/// If `user` was sent in its proper folder, adds the modules there. Nothing need name a
/// module that only adds methods.
fn add_those_in_place<'f>(
    chosen: &mut Vec<Chosen<'f>>,
    user: &Chosen<'_>,
    nearby: &[&'f RustFile<'f>],
) {
    let (folder, _) = split(&user.path);
    let (sent_in, _) = split(user.file.path());
    if !sent_in.ends_with(folder) {
        return;
    }
    for &file in nearby {
        let below = &file.path()[sent_in.len()..];
        let module = Chosen { path: format!("{folder}{below}"), file };
        if is_a_modules_path(below) && file.first_task.is_none() && can_join(&module, chosen) {
            chosen.push(module);
        }
    }
}

/// Adds each module that `user` names, from the best `nearby` file of that name.
fn add_those_named<'f>(
    chosen: &mut Vec<Chosen<'f>>,
    user: &Chosen<'_>,
    nearby: &[&'f RustFile<'f>],
    notes: &mut Vec<String>,
) {
    for path in paths_named(&user.path, &user.file.text) {
        let name = split(&path).1.to_lowercase();
        let mut copies = nearby.iter().filter(|file| file.name == name);
        let Some(&best) = copies.next() else { continue };
        let module = Chosen { path, file: best };
        if can_join(&module, chosen) {
            let others = copies.filter(|copy| copy.text != best.text);
            notes.extend(preferred(best.path(), others.map(|copy| copy.path())));
            chosen.push(module);
        }
    }
}

/// Whether neither the path nor the file of `module` is among those `chosen` already.
fn can_join(module: &Chosen<'_>, chosen: &[Chosen<'_>]) -> bool {
    let clashes = |other: &Chosen<'_>| {
        // One loose module may serve both crates.
        let is_other_crate = other.path.split('/').next() != module.path.split('/').next();
        let may_be_shared = is_other_crate && module.file.first_task.is_none();
        let is_same_file = other.file.path() == module.file.path();
        other.path.eq_ignore_ascii_case(&module.path) || is_same_file && !may_be_shared
    };
    chosen.len() < MOST_FILES && !chosen.iter().any(clashes)
}

/// Where the compiler would look for each module that `text`, at `path`, may name.
fn paths_named(path: &str, text: &str) -> Vec<String> {
    let (folder, _) = split(path);
    let is_below = |path: &String| path.strip_prefix(folder).is_some_and(is_a_modules_path);
    // A loose mod.rs does not say which module it is.
    let included = included_paths(path, text, false).into_iter();
    let mut paths: Vec<String> = included.filter(|path| !path.ends_with("/mod.rs")).collect();
    let names: BTreeSet<&str> = module_names(text).iter().map(|it| it.name).collect();
    paths.extend(names.iter().map(|name| format!("{folder}{name}.rs")));
    paths.retain(is_below);
    paths.truncate(MOST_NAMES);
    paths
}

/// Whether `path` is like `queue/cursor.rs`, with only names that modules can have.
fn is_a_modules_path(path: &str) -> bool {
    let is_in_words = |c: char| c.is_alphanumeric() || c == '_';
    let is_word = |name: &str| !name.is_empty() && name.chars().all(is_in_words);
    path.strip_suffix(".rs").is_some_and(|names| names.split('/').all(is_word))
}
