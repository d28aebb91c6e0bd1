//! rubric.toml: points, limits and hints.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

use crate::idiom::Idiom;
use crate::process::Limits;

/// The version of the file's format.
const VERSION: u32 = 1;

/// The whole file.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Rubric {
    version: u32,
    /// Where staff's generated cases come from. A starter has none.
    #[serde(default)]
    pub seed: String,
    /// The points for each style tool.
    pub style: Style,
    /// What student code may use.
    pub limits: AllLimits,
    /// The tasks of a Rust submission.
    #[serde(rename = "task")]
    pub tasks: Vec<Task>,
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
pub struct Style {
    /// For files that rustfmt would not change.
    pub rustfmt: f64,
    /// For files without a warning.
    pub clippy: f64,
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
    public: Vec<Check>,
    #[serde(default)]
    release: Vec<Check>,
}

/// One test, and what it is worth.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Check {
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

/// What stands for style among the ids of the tasks.
pub const STYLE: &str = "style";
/// The name of the test program whose checks students have.
pub const PUBLIC: &str = "public";
/// The name of the test program whose checks only staff have.
pub const RELEASE: &str = "release";

/// A check, with where it belongs.
#[derive(Clone, Copy, Debug)]
pub struct Item<'r> {
    /// The task that gets its points.
    pub task: &'r Task,
    /// [`PUBLIC`] or [`RELEASE`].
    pub suite: &'static str,
    /// The check itself.
    pub check: &'r Check,
}

impl Task {
    /// Its checks, the public ones first.
    pub fn items(&self) -> impl Iterator<Item = Item<'_>> {
        let suites = [(PUBLIC, &self.public), (RELEASE, &self.release)].into_iter();
        suites.flat_map(move |(suite, checks)| {
            checks.iter().map(move |check| Item { task: self, suite, check })
        })
    }
}

impl Rubric {
    /// Reads a rubric, and refuses one that could not give sensible marks.
    pub fn parse(text: &str) -> Result<Self> {
        let rubric: Self = toml::from_str(text)?;
        ensure!(rubric.version == VERSION, "this kit reads only version {VERSION}");
        let is_points = |points: f64| points.is_finite() && points >= 0.0;
        let Style { rustfmt, clippy } = rubric.style;
        ensure!(is_points(rustfmt) && is_points(clippy), "the points for style must be 0 or more");
        let mut names = BTreeSet::from([STYLE]);
        for task in rubric.tasks.iter().chain(&rubric.programs) {
            ensure!(names.insert(&task.id), "the task {} is listed twice", task.id);
            for Item { check: Check { test, points, needs, slower }, .. } in task.items() {
                ensure!(names.insert(test), "the check {test} is listed twice");
                ensure!(is_points(*points), "the points for {test} must be 0 or more");
                ensure!(slower.is_none_or(|times| times > 1.0), "{test}: slower must be above 1");
                for need in needs {
                    ensure!(rubric.task(need).is_some(), "{test} needs {need}, which is no task");
                }
            }
        }
        let ids: Vec<&str> = rubric.tasks.iter().map(|task| task.id.as_str()).collect();
        rubric.extra.iter().try_for_each(|part| require_task(&ids, part)).context("extra")?;
        Ok(rubric)
    }

    /// The Rust task with this id.
    pub fn task(&self, id: &str) -> Option<&Task> {
        self.tasks.iter().find(|task| task.id == id)
    }

    /// The checks of all the Rust tasks.
    pub fn items(&self) -> impl Iterator<Item = Item<'_>> {
        self.tasks.iter().flat_map(Task::items)
    }

    /// Whether `task` is scored apart from the total.
    pub fn is_extra(&self, task: &Task) -> bool {
        let is_rust = self.task(&task.id).is_some();
        is_rust && self.extra.iter().any(|part| is_chosen(&task.id, part))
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

/// Whether `TASK=prefix` means the task `id`: `b` means B1 to B5.
pub fn is_chosen(id: &str, prefix: &str) -> bool {
    id.to_uppercase().starts_with(&prefix.to_uppercase())
}

/// Fails if `TASK=prefix` means none of `ids`.
pub fn require_task(ids: &[&str], prefix: &str) -> Result<()> {
    let exists = ids.is_empty() || ids.iter().any(|id| is_chosen(id, prefix));
    ensure!(
        exists,
        "there is no task {prefix}; try one of {}, or a part by its letter",
        ids.join(", ")
    );
    Ok(())
}
