//! rubric.toml: the course, points, limits and hints.

use std::collections::{BTreeMap, BTreeSet};
use std::slice;

use anyhow::{Context, Result, anyhow, ensure};
use serde::Deserialize;
use syntax::TaskId;
use toml::Spanned;

use super::course::{self, Course};
use super::selection::Selection;
use crate::process::Limits;

/// The version of the file's format.
const VERSION: u32 = 1;

/// What stands for style among the ids of the tasks, in a report and in `TASK=`.
pub const STYLE: &str = "style";

/// What stands for the questions in `TASK=`.
pub const QUESTIONS: &str = "questions";

/// The whole file.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Rubric {
    version: u32,
    /// Where staff's generated cases come from. A starter has none.
    #[serde(default)]
    pub seed: String,
    /// The instructor's settings.
    #[serde(default)]
    pub course: Course,
    /// The points for each style tool.
    pub style: StylePoints,
    /// What student code may use.
    pub limits: AllLimits,
    /// The tasks that students write in Rust.
    #[serde(rename = "task")]
    pub tasks: Vec<Task>,
    /// Those that come solved, since the course gives them away. They have no points.
    #[serde(skip)]
    pub given_tasks: Vec<Task>,
    /// The tasks of a submission in another language.
    #[serde(rename = "program", default)]
    pub programs: Vec<Task>,
    /// What to say about each mistake that a check can name.
    pub hints: BTreeMap<String, String>,
    /// The tasks or parts that are scored apart.
    #[serde(default)]
    extra: Vec<String>,
    #[serde(rename = "idiom", default)]
    idioms: Vec<Idiom>,
}

/// The points for style.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct StylePoints {
    /// For files that rustfmt would not change.
    pub rustfmt: f64,
    /// For files without a warning.
    pub clippy: f64,
}

impl StylePoints {
    /// Those for both.
    #[doc(hidden)]
    pub fn in_all(&self) -> f64 {
        self.rustfmt + self.clippy
    }
}

/// The limits on each kind of process, and on a submission.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct AllLimits {
    /// One check of a Rust solution.
    pub check: Limits,
    /// One run of a program in another language.
    pub program: Limits,
    /// One compilation of a student's code by staff, or one style tool.
    pub build: Limits,
    /// The build of the kit itself.
    pub cargo: Limits,
    /// The size of a submission, unpacked.
    pub submission_mb: u64,
    /// After this much processor time, a submission's remaining checks fail unrun.
    pub submission_minutes: u64,
}

/// One line of the report.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Task {
    /// Such as `B1`.
    pub id: String,
    /// A few words.
    pub title: String,
    /// Where its solution goes.
    #[serde(default)]
    pub file: String,
    /// The advice when no particular mistake is recognised.
    pub hint: String,
    #[serde(default)]
    hints: Vec<String>,
    #[serde(default)]
    public: Vec<CheckEntry>,
    #[serde(default)]
    release: Vec<CheckEntry>,
}

/// A line under a task: one test, and what it is worth.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CheckEntry {
    /// The name of the test function.
    pub test: String,
    /// Earned whole or not at all.
    pub points: f64,
    /// The other tasks that it runs.
    #[serde(default)]
    pub needs: Vec<String>,
    /// It may take this many times the reference's processor time.
    pub slower: Option<f64>,
}

/// A rule of advice in the form that a rubric may have. It is asked before our general ones.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Idiom {
    /// The ids of the tasks, between spaces; all tasks if there are none.
    #[serde(default)]
    tasks: String,
    /// The codes of the errors, between spaces.
    errors: String,
    /// Text that the compiler's message must hold.
    #[serde(default)]
    says: String,
    /// The advice.
    pub hint: String,
    /// The heading in docs/lab.md.
    pub see: String,
}

/// One of the two files of checks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Suite {
    /// Students have these.
    Public,
    /// Only staff have these.
    Release,
}

impl Suite {
    /// Its file, from the top of the kit.
    pub(crate) fn path(self) -> String {
        format!("tests/{}.rs", self.name())
    }

    /// The name of its file in tests/, and of its test program.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Public => "public",
            Self::Release => "release",
        }
    }
}

/// A check, with where it belongs.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Check<'r> {
    /// The task that gets its points.
    pub task: &'r Task,
    /// The file that it is in.
    pub suite: Suite,
    /// Its name, its points and what it needs.
    pub entry: &'r CheckEntry,
}

impl Check<'_> {
    /// The other tasks that the rubric says it runs.
    pub fn needs(&self) -> impl Iterator<Item = TaskId> {
        self.entry.needs.iter().map(|id| TaskId::new(id))
    }
}

impl Task {
    /// Its id, as the scorer holds it.
    pub fn task_id(&self) -> TaskId {
        TaskId::new(&self.id)
    }

    /// What `make hint` shows, in order. Where the rubric lists none, that is its one `hint`.
    pub(crate) fn hints(&self) -> &[String] {
        if self.hints.is_empty() { slice::from_ref(&self.hint) } else { &self.hints }
    }

    /// What its checks are worth.
    pub fn points(&self) -> f64 {
        self.checks().map(|check| check.entry.points).sum()
    }

    /// Its checks, the public ones first.
    pub fn checks(&self) -> impl Iterator<Item = Check<'_>> {
        let public = self.public.iter().map(|entry| (Suite::Public, entry));
        let release = self.release.iter().map(|entry| (Suite::Release, entry));
        public.chain(release).map(|(suite, entry)| Check { task: self, suite, entry })
    }
}

impl Idiom {
    /// Whether it is for the compiler's `message` with this `code`, in `task`.
    pub fn fits(&self, task: &str, code: &str, message: &str) -> bool {
        let has = |list: &str, word: &str| list.split_whitespace().any(|listed| listed == word);
        (self.tasks.is_empty() || has(&self.tasks, task))
            && has(&self.errors, code)
            && message.contains(&self.says)
    }
}

impl Rubric {
    /// Reads a rubric, and refuses one that could not give sensible marks.
    pub fn parse(text: &str) -> Result<Self> {
        let mut rubric: Self = toml::from_str(text).map_err(with_a_way_out)?;
        ensure!(rubric.version == VERSION, "this kit reads only version {VERSION}");
        let StylePoints { rustfmt, clippy } = rubric.style;
        ensure!(is_points(rustfmt) && is_points(clippy), "the points for style must be 0 or more");

        let mut names = BTreeSet::from([STYLE]);
        for task in rubric.tasks.iter().chain(&rubric.programs) {
            ensure!(names.insert(&task.id), "the task {} is listed twice", task.id);
            for Check { entry, .. } in task.checks() {
                ensure!(names.insert(&entry.test), "the check {} is listed twice", entry.test);
                rubric.ensure_sound(entry)?;
            }
        }
        let ids: Vec<&str> = rubric.tasks.iter().map(|task| task.id.as_str()).collect();
        for part in &rubric.extra {
            Selection::Prefix(part.clone()).ensure_among(&ids).context("extra")?;
        }
        if let Some(parts) = &rubric.course.parts_due {
            let line = line_of(parts, text);
            let parts: Vec<&String> = parts.get_ref().0.keys().collect();
            ensure_each_has_one_date(&parts, &ids)
                .with_context(|| format!("line {line}, `parts_due`"))?;
        }
        if let Some(given) = rubric.course.given.take() {
            let line = line_of(&given, text);
            let parts = &given.get_ref().0;
            rubric.give_away(parts).with_context(|| format!("line {line}, `given`"))?;
        }
        Ok(rubric)
    }

    /// Moves the tasks of `parts` from those that students write to those that are given.
    fn give_away(&mut self, parts: &[String]) -> Result<()> {
        let ids: Vec<&str> = self.tasks.iter().map(|task| task.id.as_str()).collect();
        if parts.is_empty() {
            return Ok(());
        }
        let given = Selection::Prefix(parts.join(","));
        given.ensure_among(&ids)?;
        self.given_tasks = self.tasks.extract_if(.., |task| given.includes(&task.id)).collect();
        ensure!(!self.files().is_empty(), "no task is left to write; take one off the list");
        Ok(())
    }

    fn ensure_sound(&self, entry: &CheckEntry) -> Result<()> {
        let CheckEntry { test, points, needs, slower } = entry;
        ensure!(is_points(*points), "the points for {test} must be 0 or more");
        ensure!(slower.is_none_or(|times| times > 1.0), "{test}: slower must be above 1");
        for need in needs {
            ensure!(self.task(need).is_some(), "{test} needs {need}, which is no task");
        }
        Ok(())
    }

    /// Every Rust task, with the given ones last.
    pub fn all_tasks(&self) -> impl Iterator<Item = &Task> {
        self.tasks.iter().chain(&self.given_tasks)
    }

    /// The Rust task with this id, unless it is given.
    pub fn task(&self, id: &str) -> Option<&Task> {
        self.tasks.iter().find(|task| task.id == id)
    }

    /// The checks of all the Rust tasks.
    pub fn checks(&self) -> impl Iterator<Item = Check<'_>> {
        self.tasks.iter().flat_map(Task::checks)
    }

    /// The points that the checks and style offer for a solution in Rust.
    pub fn max_score(&self) -> f64 {
        let counted = self.checks().filter(|check| !self.is_extra(check.task));
        let for_checks: f64 = counted.map(|check| check.entry.points).sum();
        for_checks + self.style.in_all()
    }

    /// Whether `task` is scored apart from the total.
    pub fn is_extra(&self, task: &Task) -> bool {
        let is_rust = self.task(&task.id).is_some();
        is_rust && self.extra.iter().any(|part| Selection::Prefix(part.clone()).includes(&task.id))
    }

    /// The hint for `mistake`. One under the key `B1 mistake` is for that `task` alone.
    pub(crate) fn hint(&self, task: &Task, mistake: &str) -> Option<&str> {
        let for_this_task = self.hints.get(&format!("{} {mistake}", task.id));
        for_this_task.or(self.hints.get(mistake)).map(String::as_str)
    }

    /// The first idiom that fits the compiler's `message` with this `code`, in `task`.
    pub fn idiom(&self, task: &str, code: &str, message: &str) -> Option<&Idiom> {
        self.idioms.iter().find(|idiom| idiom.fits(task, code, message))
    }

    /// The files that hold the Rust tasks that count.
    pub fn files(&self) -> BTreeSet<&str> {
        let counted = self.tasks.iter().filter(|task| !self.is_extra(task));
        counted.map(|task| task.file.as_str()).collect()
    }
}

/// The line of `text` that `setting` was read from.
pub fn line_of<T>(setting: &Spanned<T>, text: &str) -> usize {
    text[..setting.span().start].matches('\n').count() + 1
}

/// Fails if one of `parts` is none of the tasks with these `ids`, or if two share a task.
fn ensure_each_has_one_date(parts: &[&String], ids: &[&str]) -> Result<()> {
    let ids = [ids, &[STYLE, QUESTIONS]].concat();
    let parts: Vec<Selection> = parts.iter().map(|part| Selection::new(Some(part))).collect();
    for part in &parts {
        part.ensure_among(&ids)?;
    }
    for id in ids {
        let dates = parts.iter().filter(|part| part.includes(id)).count();
        ensure!(dates <= 1, "it gives {id} two dates; name each task only once");
    }
    Ok(())
}

/// toml gives the line and the cause of an `error`. This adds the remedy for one that is
/// easy to make: a setting of the course without the table's heading above it.
fn with_a_way_out(error: toml::de::Error) -> anyhow::Error {
    let is_unknown = |name: &&str| error.message().starts_with(&format!("unknown field `{name}`"));
    match course::SETTINGS.into_iter().find(is_unknown) {
        Some(name) => anyhow!("{error}Put `{name}` below a line [course], with no # before that."),
        None => error.into(),
    }
}

fn is_points(points: f64) -> bool {
    points.is_finite() && points >= 0.0
}

// BEGIN STAFF
#[cfg(test)]
mod tests;
// END STAFF
