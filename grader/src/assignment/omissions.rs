//! What an instructor has left out in adding a task or a check. docs/extending.md has the steps.

use std::fs;

use syntax::{SourceFile, test_names, tokens};

use super::kit::Kit;
use super::originals::Originals;
use super::paths::HANDOUT;
use super::rubric::{Suite, Task};

/// A sentence for each thing that the reference `kit` lacks. None is sure to be a
/// mistake: an instructor may drop a check on purpose, or write a handout elsewhere.
pub(crate) fn omissions(kit: &Kit, originals: &Originals) -> Vec<String> {
    let mut found = Vec::new();
    let handout = fs::read_to_string(kit.root.join(HANDOUT)).ok();
    for task in kit.rubric.all_tasks() {
        let id = &task.id;
        found.extend(in_the_source(task, originals));
        if task.checks().next().is_none() {
            found.push(format!("rubric.toml gives {id} no checks, under `public` or `release`."));
        }
        if handout.as_ref().is_some_and(|text| !has_word(text, id)) {
            found.push(format!("The handout, {HANDOUT}, does not mention {id}."));
        }
    }
    for (task, function) in &originals.functions {
        if !kit.rubric.all_tasks().any(|listed| listed.task_id() == *task) {
            let file = &function.file;
            found.push(format!(
                "{file} has the task {task}, but rubric.toml has no [[task]] for it."
            ));
        }
    }
    for suite in [Suite::Public, Suite::Release] {
        found.extend(in_the_suite(suite, kit));
    }
    found
}

/// Whether `text` has `word`, and not only as a part of another: B1 is not B10.
fn has_word(text: &str, word: &str) -> bool {
    text.match_indices(word).any(|(at, _)| !text[at + word.len()..].starts_with(char::is_numeric))
}

/// The first thing that the function of `task` lacks.
fn in_the_source(task: &Task, originals: &Originals) -> Option<String> {
    let Task { id, file: path, .. } = task;
    let Some(file) = originals.lab.get(path) else {
        return Some(format!("rubric.toml puts {id} in {path}, which is no file of src/lab/."));
    };
    if file.item_of(&task.task_id()).is_none() {
        return Some(format!("No doc comment in {path} begins `Task {id}:`."));
    }
    let marker = format!("// BEGIN SOLUTION {id}");
    if !file.text_of(file.item_of(&task.task_id())?).lines().any(|line| line.trim() == marker) {
        return Some(format!("The body of {id} in {path} lacks the marker `{marker}`."));
    }

    let (folder, module) = path.strip_suffix(".rs")?.rsplit_once('/')?;
    let parent = format!("{folder}.rs");
    let text = String::from_utf8_lossy(originals.given.get(&parent)?);
    if tokens(&text).windows(2).any(|two| two[0].text == "mod" && two[1].text == module) {
        return None;
    }
    Some(format!("{parent} lacks the line `pub mod {module};`."))
}

/// Where the tests of `suite` and the rubric's list of them differ.
fn in_the_suite(suite: Suite, kit: &Kit) -> Vec<String> {
    let path = suite.path();
    let tests = test_names(&SourceFile::new(&fs::read(kit.root.join(&path)).unwrap_or_default()));
    let checks = kit.rubric.all_tasks().flat_map(Task::checks).filter(|check| check.suite == suite);
    let listed: Vec<&String> = checks.map(|check| &check.entry.test).collect();

    let mut found = Vec::new();
    for test in tests.iter().filter(|test| !listed.contains(test)) {
        let key = suite.name();
        found.push(format!(
            "{path} has {test}, but no `{key}` in rubric.toml lists it, so it is not run."
        ));
    }
    for test in listed.iter().filter(|test| !tests.contains(test)) {
        found.push(format!("rubric.toml lists {test}, but {path} has no such #[test]."));
    }
    found
}
