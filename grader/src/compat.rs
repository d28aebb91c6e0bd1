//! Released names that have moved or been replaced, for programs written against
//! them. Nothing in the kit uses these. Each is a re-export or a thin wrapper.

#![deprecated = "its doc comment names what took its place"]
#![allow(deprecated)]

mod lab_file;
pub mod originals;
pub mod score;
pub mod source;

pub use crate::commands::exit_code as main;

/// See [`crate::build`].
pub mod cargo {
    use std::path::PathBuf;

    use anyhow::Result;

    use crate::assignment::Kit;
    pub use crate::build::{
        Artifacts, SYSROOT, cargo_command as command, common_arguments as rustc_arguments,
        library_arguments, tool,
    };

    /// Builds both programs. A fault in the code is a [`Failure`](crate::marking::Failure).
    pub fn build(kit: &Kit, arguments: &[&str]) -> Result<Artifacts> {
        super::as_error(crate::build::build_programs(kit, arguments)?)
    }

    /// Builds the libraries that the lab's code and the checks use.
    pub fn libraries(kit: &Kit) -> Result<Vec<(String, PathBuf)>> {
        let built = crate::build::build_libraries(kit)?;
        let mut libraries = built.libraries.clone();
        for (name, file) in &mut libraries {
            let full_name = built.full_name(name, file);
            let mut same_folders =
                built.libraries.iter().map(|(_, it)| it.with_file_name(&full_name));
            if !file.ends_with(&full_name)
                && let Some(found) = same_folders.find(|it| it.exists())
            {
                *file = found;
            }
        }
        Ok(libraries)
    }
}

/// See [`crate::commands`].
pub mod check {
    use anyhow::Result;

    use crate::assignment::{Kit, Selection};
    use crate::commands;
    use crate::marking::Report;

    /// See [`commands::check`].
    pub fn check(kit: &Kit, only: Option<&str>) -> Result<bool> {
        commands::check(kit, &Selection::new(only))
    }

    /// See [`commands::report_on`].
    pub fn score(kit: &Kit, only: Option<&str>) -> Result<Report> {
        commands::report_on(kit, &Selection::new(only))
    }

    /// See [`commands::verdict`].
    pub fn verdict(report: &Report, only: Option<&str>) -> bool {
        commands::verdict(report, &Selection::new(only))
    }
}

/// See [`crate::build`].
pub mod diagnostic {
    use crate::build::BuildFailure;
    pub use crate::build::{Diagnostic, diagnostics, json_lines};
    use crate::marking::{Details, Failure};
    use crate::process::{Limits, Run};

    #[doc(hidden)]
    impl Diagnostic {
        /// The same as `Details::from`.
        pub fn details(&self) -> Details {
            Details::from(self)
        }
    }

    /// Why a compilation failed, if the fault is in the code.
    pub fn compile_failure(run: &Run, limits: &Limits) -> Option<Failure> {
        BuildFailure::of(run, limits).as_ref().map(super::with_hint)
    }
}

/// See [`crate::marking`].
pub mod evidence {
    use std::path::Path;
    use std::process::Command;

    use anyhow::Result;

    pub use crate::marking::{Outcome, race};
    use crate::marking::{Test, run_tests};
    use crate::process::Limits;

    /// The arguments of [`run_tests`], for one check.
    pub struct Trial<'a> {
        /// The name of the test function.
        pub test: &'a str,
        /// The folder of `encode` and `decode`.
        pub programs: &'a Path,
        /// An empty folder to work in.
        pub scratch: &'a Path,
        /// The seed of the generated cases, if not the public one.
        pub seed: Option<u64>,
        /// What it may use.
        pub limits: &'a Limits,
    }

    impl Trial<'_> {
        /// Runs the check with `command`, which starts the program that has it.
        pub fn run(&self, command: Command) -> Result<Outcome> {
            let tests = [Test::new(self.test, self.seed)];
            Ok(run_tests(command, &tests, self.programs, self.scratch, self.limits)?.outcome)
        }
    }
}

/// See [`crate::marking`].
pub mod failure {
    pub use crate::marking::{Details, Failure, Kind, excerpt};

    /// Takes a [`Failure`] out of an error that holds one.
    pub fn blame<T>(result: anyhow::Result<T>) -> anyhow::Result<Result<T, Failure>> {
        match result {
            Ok(value) => Ok(Ok(value)),
            Err(error) => error.downcast().map(Err),
        }
    }
}

/// See [`crate::assignment`].
pub mod idiom {
    pub use crate::assignment::Idiom;
}

/// See [`crate::assignment`] and [`crate::syntax`].
pub mod kit {
    use crate::assignment::Task;
    pub use crate::assignment::{Kit, paths::CRATES};
    use crate::files::Files;
    use syntax::{Progress, SourceFile, TaskId};

    /// The last line of the stub of `task`.
    pub fn stub(task: &str, is_drop: bool) -> String {
        let task = TaskId::new(task);
        if is_drop { syntax::todo_comment(&task) } else { syntax::todo_call(&task) }
    }

    /// The `file:line` at which to work on `task`, and whether its stub is still there.
    pub fn locate(task: &Task, lab: &Files) -> (String, bool) {
        let file = lab.get(&task.file).map(|text| SourceFile::new(text)).unwrap_or_default();
        let id = task.task_id();
        let stub = file.items.iter().find_map(|item| Progress::of(&file, item, &id).line());
        let function = file.item_of(&id).map(|item| file.line_of(item));
        (format!("{}:{}", task.file, stub.or(function).unwrap_or(1)), stub.is_some())
    }

    /// The `file:line` of a line that prints, in the file of `task` if it has one.
    pub fn find_print(task: &Task, lab: &Files) -> Option<String> {
        lab.get_key_value(&task.file).into_iter().chain(lab).find_map(|(path, text)| {
            let file = SourceFile::new(text);
            let line = file.items.iter().find_map(|item| file.line_of_print(item))?;
            Some(format!("{path}:{line}"))
        })
    }
}

/// See [`crate::process`].
pub mod platform {
    pub use crate::process::{
        CLOCK_STEP, Usage, crashed, kill_group, lead_a_group, set_mode, usage,
        while_nothing_starts as in_turn,
    };
}

/// See [`crate::process`].
pub mod progress {
    pub use crate::process::with_progress as during;
}

/// See [`crate::feedback`].
pub mod render {
    pub use crate::feedback::{brief, explained, full, plain, screen};
}

/// See [`crate::marking`].
pub mod report {
    use anyhow::Result;

    use super::rubric::Item;
    use crate::assignment::{Rubric, Selection};
    use crate::files::Files;
    use crate::marking::{Kind, Outcome};
    pub use crate::marking::{Mark, Report, TaskMarks};

    #[doc(hidden)]
    impl Report {
        /// [`Report::of`], with hints, and with places if `lab` is the Rust that was checked.
        pub fn new(rubric: &Rubric, outcomes: &[(Item<'_>, Outcome)], lab: &Files) -> Self {
            let outcomes: Vec<_> =
                outcomes.iter().map(|(item, outcome)| (item.as_check(), outcome.clone())).collect();
            let mut report = Self::of(rubric, &outcomes);
            crate::feedback::add_hints(&mut report, rubric);
            for marks in &mut report.tasks {
                let task = rubric.task(&marks.id).filter(|task| lab.contains_key(&task.file));
                let Some(task) = task else { continue };
                let (place, is_stub) = super::kit::locate(task, lab);
                marks.place = Some(place);
                marks.is_stub = is_stub;
                for failure in marks.checks.iter_mut().filter_map(|mark| mark.failure.as_mut()) {
                    if failure.kind == Kind::Flood && failure.details.at.is_none() {
                        failure.details.at = super::kit::find_print(task, lab);
                    }
                }
            }
            report
        }

        /// See [`Report::selected`].
        pub fn only(self, prefix: &str) -> Result<Self> {
            self.selected(&Selection::Prefix(prefix.into()))
        }
    }
}

/// See [`crate::assignment`].
pub mod rubric {
    use anyhow::Result;

    use crate::assignment::{self, Selection, Suite};
    pub use crate::assignment::{
        AllLimits, CheckEntry as Check, Rubric, STYLE, StylePoints as Style, Task,
    };

    /// The name of [`Suite::Public`].
    pub const PUBLIC: &str = Suite::Public.name();
    /// The name of [`Suite::Release`].
    pub const RELEASE: &str = Suite::Release.name();

    /// See [`assignment::Check`].
    #[derive(Clone, Copy, Debug)]
    pub struct Item<'r> {
        /// The task that gets its points.
        pub task: &'r Task,
        /// [`PUBLIC`] or [`RELEASE`].
        pub suite: &'static str,
        /// The check itself.
        pub check: &'r Check,
    }

    impl<'r> Item<'r> {
        pub(super) fn of(check: assignment::Check<'r>) -> Self {
            Self { task: check.task, suite: check.suite.name(), check: check.entry }
        }

        pub(super) fn as_check(&self) -> assignment::Check<'r> {
            assignment::Check { task: self.task, suite: suite(self.suite), entry: self.check }
        }
    }

    pub(super) fn suite(name: &str) -> Suite {
        if name == RELEASE { Suite::Release } else { Suite::Public }
    }

    #[doc(hidden)]
    impl Task {
        /// See [`Task::checks`].
        pub fn items(&self) -> impl Iterator<Item = Item<'_>> {
            self.checks().map(Item::of)
        }
    }

    #[doc(hidden)]
    impl Rubric {
        /// See [`Rubric::checks`].
        pub fn items(&self) -> impl Iterator<Item = Item<'_>> {
            self.checks().map(Item::of)
        }
    }

    /// See [`Selection::includes`].
    pub fn is_chosen(id: &str, prefix: &str) -> bool {
        Selection::Prefix(prefix.into()).includes(id)
    }

    /// See [`Selection::ensure_among`].
    pub fn require_task(ids: &[&str], prefix: &str) -> Result<()> {
        Selection::Prefix(prefix.into()).ensure_among(ids)
    }
}

/// See [`crate::commands`].
pub mod run {
    pub use round_trip::is_identical;

    pub use crate::commands::run;
}

/// See [`crate::marking`].
pub mod style {
    use std::collections::BTreeMap;
    use std::path::Path;

    use anyhow::Result;

    use crate::assignment::Kit;
    pub use crate::assignment::STYLE as ID;
    use crate::build::{self, CLIPPY_FLAGS};
    use crate::files::Files;
    pub use crate::marking::Findings;
    use crate::marking::{self, Assessment, Report, StyleFindings};
    use crate::process::{Limits, Run};

    /// Enough for a tool to give its version.
    const LIMITS: Limits =
        Limits { seconds: 30.0, memory_mb: 1000, output_kb: 100, disk_mb: 1, processes: 10 };

    /// The files of `lab` that rustfmt would change.
    pub fn rustfmt(kit: &Kit, lab: &Files) -> Result<Findings> {
        let texts: BTreeMap<_, _> =
            lab.iter().map(|(path, text)| (path, String::from_utf8_lossy(text))).collect();
        let texts =
            texts.iter().map(|(path, text)| (path.as_str(), text.trim_start_matches('\u{feff}')));
        marking::rustfmt_findings(&texts.collect(), |text| build::format(kit, text))
    }

    /// The first warning in each file of the crate `name`. `compile` runs the given
    /// compiler, with the given further arguments, on that crate's library.
    pub fn clippy(
        name: &str,
        compile: impl FnOnce(&Path, &[&str]) -> Result<Run>,
    ) -> Result<Findings> {
        let run = compile(&build::tool("clippy-driver"), &CLIPPY_FLAGS);
        if !run.as_ref().is_ok_and(Run::succeeded) && !build::is_installed("clippy-driver", &LIMITS)
        {
            return Ok(None);
        }
        Ok(Some(marking::clippy_findings(name, &run?.output)))
    }

    /// Joins the findings for several crates.
    pub fn join(findings: Vec<Findings>) -> Findings {
        Some(findings.into_iter().collect::<Option<Vec<_>>>()?.into_iter().flatten().collect())
    }

    /// Adds style, for the rubric's files, to a report that holds all the other points.
    pub fn add(report: &mut Report, kit: &Kit, mut rustfmt: Findings, mut clippy: Findings) {
        let files = kit.rubric.files();
        for findings in [&mut rustfmt, &mut clippy].into_iter().flatten() {
            findings.retain(|path, _| files.contains(path.as_str()));
        }
        let mut assessment = Assessment::from(std::mem::take(report));
        marking::add_style(&mut assessment, &kit.rubric, StyleFindings { rustfmt, clippy });
        *report = assessment.into_report();
    }
}

/// See [`crate::commands`].
pub mod submit {
    pub use crate::commands::submit;
}

/// See [`crate::commands`].
pub mod watch {
    use crate::assignment::{Kit, Selection};

    /// See [`crate::commands::watch`].
    pub fn watch(kit: &Kit, only: Option<&str>) -> anyhow::Result<bool> {
        crate::commands::watch(kit, &Selection::new(only))
    }
}

/// `built`, with the student's failure as an error, as the released functions give it.
fn as_error<T>(built: crate::build::Built<T>) -> anyhow::Result<T> {
    built.map_err(|failure| with_hint(&failure).into())
}

fn with_hint(failure: &crate::build::BuildFailure) -> crate::marking::Failure {
    let mut hint = None;
    if failure.error().is_some_and(|error| error.is_about_a_signature()) {
        hint = Some("A name, a signature or a field has changed. Change it back.".into());
    }
    crate::marking::Failure { hint, ..failure.into() }
}
