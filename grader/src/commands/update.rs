//! `make update`: taking a newer starter without touching the student's work.
//!
//! `new_starter` reads it and refuses a damaged one, `changes` decides what to do with
//! each file, and `install` does all of that or nothing.

mod changes;
mod install;
mod new_starter;

use std::fs;
use std::path::Path;

use anstream::println;
use anyhow::{Context, Result, bail, ensure};
use syntax::{Progress, TaskId, TaskIds};

use super::backups::Turn;
use crate::assignment::paths::{ANSWERS, HANDOUT};
use crate::assignment::{Edition, Originals, Record};
use crate::feedback::terminal::COLUMNS;
use changes::{Changes, NEW_VERSIONS};
use new_starter::NewStarter;

/// How many files of one kind are named.
const FILES_NAMED: usize = 12;

/// What to do with a starter that is older, or another course's.
#[derive(PartialEq)]
enum Unsuitable {
    Refuse,
    Take,
}

/// Takes the starter at `from`, a zip or a folder, into the one at `root`. The rubric
/// there is not read, so an update can mend one that is damaged.
pub fn update(root: &Path, from: &Path) -> Result<bool> {
    take(root, from, Unsuitable::Refuse)
}

/// The same, even if that starter is older or another course's.
pub fn update_anyway(root: &Path, from: &Path) -> Result<bool> {
    take(root, from, Unsuitable::Take)
}

fn take(root: &Path, from: &Path, if_unsuitable: Unsuitable) -> Result<bool> {
    let _turn = Turn::take(root)?;
    install::undo_an_unfinished_update(root)?;
    let old = Record::read(root)?.context("this is the staff's kit, and not a starter")?;
    ensure!(
        old.is_complete(),
        "this starter is too old to update; unpack the new one, and copy your two src/lab/ \
         folders into it"
    );
    let new = NewStarter::read(from)
        .with_context(|| format!("nothing was changed, since {} cannot be used", from.display()))?;
    if if_unsuitable == Unsuitable::Refuse
        && let Some(reason) = objection(root, &old, &new)
    {
        bail!(
            "nothing was changed, since that starter is {reason}.\n\
             If staff tell you to take it, add ANYWAY=1, or without make, --anyway."
        );
    }

    let news = news_of_tasks(&old, &new.record);
    let changes = Changes::between(root, &old, new)?;
    if changes.is_empty() {
        println!("You have this starter already.");
        return Ok(true);
    }
    let backup = install::install(root, &changes)?;

    list("Replaced", &changes.replaced);
    list("Added", &changes.added);
    list("Removed", &changes.removed);
    list(&format!("You had changed these, and your versions are in {backup}/"), &changes.edited);
    let kept = format!("These are yours and stay as they are. The new ones are in {NEW_VERSIONS}/");
    list(&kept, &changes.kept);
    for paragraph in news_of_the_handout(&changes).into_iter().chain(news) {
        println!("\n{paragraph}");
    }
    println!("\nYour src/lab/ and answers.md are as they were. Now run `make check`.");
    Ok(true)
}

/// Why the `new` starter is probably not meant for the one at `root`, which was `old`.
fn objection(root: &Path, old: &Record, new: &NewStarter) -> Option<String> {
    // Its version is a digest of all that it holds.
    if new.files.get("Cargo.toml").is_some_and(|manifest| old.has("Cargo.toml", manifest)) {
        return None;
    }
    let own = Edition::parse(fs::read(root.join(Edition::PATH)).ok().as_deref());
    let offered = Edition::parse(new.files.get(Edition::PATH).map(Vec::as_slice));
    match (own.course, offered.course) {
        (Some(own), Some(other)) if own != other => {
            Some(format!("for another course: {other:?}, where yours is for {own:?}"))
        }
        _ if offered.made < own.made => Some("older than the one that you have".into()),
        (Some(own), None) => Some(format!("for no course, where yours is for {own:?}")),
        _ => None,
    }
}

/// Prints `paths` after a `heading`, if there are any.
fn list(heading: &str, paths: &[String]) {
    if paths.is_empty() {
        return;
    }
    let named = paths.len().min(FILES_NAMED);
    let mut text = format!("{heading}: {}", paths[..named].join(", "));
    if named < paths.len() {
        text += &format!(" and {} more", paths.len() - named);
    }
    let options = textwrap::Options::new(COLUMNS).subsequent_indent("  ");
    println!("{}", textwrap::fill(&text, options));
}

/// What a student should read again after these `changes`.
fn news_of_the_handout(changes: &Changes) -> Vec<String> {
    let mut news = Vec::new();
    if changes.replaced.iter().any(|path| path == HANDOUT) {
        news.push("The handout has changed. Look at it again, and at any due date in it.".into());
    }
    if changes.kept.iter().any(|path| path == ANSWERS) {
        news.push(format!(
            "The questions have changed, and your {ANSWERS} still has the old ones.\n\
             Copy the new ones into it, from {NEW_VERSIONS}/{ANSWERS}."
        ));
    }
    news
}

/// A paragraph on each task that the `new` starter has otherwise than the `old` one.
fn news_of_tasks(old: &Record, new: &Record) -> Vec<String> {
    let old = Originals::new(old.rust_sources(), true, TaskIds::new());
    let new = Originals::new(new.rust_sources(), true, TaskIds::new());
    let mut news = Vec::new();
    for (task, function) in &new.functions {
        let Some(now) = Terms::of(task, &new) else { continue };
        let Some(before) = Terms::of(task, &old) else {
            news.push(format!("{task} is a new task, in {}.", function.file));
            if old.stubs.contains_key(&function.file) {
                news.push(format!("`make reset TASK={task}` adds its stub to your file."));
            }
            continue;
        };
        if now.doc_comment != before.doc_comment {
            let comment = textwrap::indent(&now.doc_comment, "  ");
            news.push(format!("{task} has a new doc comment, which is what counts:\n{comment}"));
        }
        if now.signature != before.signature {
            news.push(format!("{task} has a new signature. Change yours to:\n  {}", now.signature));
        }
        if now.is_given && !before.is_given {
            news.push(format!(
                "{task} is now given. `make reset TASK={task}` puts it in your file."
            ));
        }
    }
    news
}

/// What a starter says of one task.
struct Terms {
    doc_comment: String,
    signature: String,
    is_given: bool,
}

impl Terms {
    fn of(task: &TaskId, starter: &Originals) -> Option<Self> {
        let (file, item) = starter.stub_of(task)?;
        let lines = file.text_of(item).lines().map(str::trim);
        let doc_lines: Vec<&str> = lines.filter(|line| line.starts_with("///")).collect();
        Some(Self {
            doc_comment: doc_lines.join("\n"),
            signature: file.head_of(item),
            is_given: Progress::of(file, item, task) == Progress::Written,
        })
    }
}
