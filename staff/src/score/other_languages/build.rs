//! From a student's folder to two programs that can be started.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;
use grader::assignment::paths::CRATES;
use grader::build::Built;
use grader::files::{self, Files};
use grader::marking::{Details, Failure, excerpt};
use grader::process::Run;
use regex_lite::Regex;

use super::recipes::{self, Start};
use super::tools::{Workspace, ensure_software_is_there};
use crate::archives::file_names::{depth, split};
use crate::languages;
use crate::score::sandbox::Sandbox;

/// Has make build everything, since what was handed in may be for another system.
const AFRESH: &str = "--always-make";

/// How many lines of a failed build are quoted.
const LINES_OF_A_BUILD: usize = 20;

/// A student's folder, after its build.
pub struct BuiltFolder {
    /// All that it holds, but for the data files.
    pub files: Files,
    /// How to start `encode` and `decode`, or why that one cannot be.
    pub starts: BTreeMap<&'static str, Built<Start, Failure>>,
    /// What went wrong, where another way was found.
    pub problems: Vec<String>,
}

/// Builds each program by its Makefile, or failing that from its sources.
pub fn build(sandbox: &Sandbox<'_>, sent: &Files) -> Result<BuiltFolder> {
    let scratch = sandbox.scratch()?;
    let workspace = Workspace { sandbox, top: scratch.path() };
    let mut sent = with_plain_scripts(sent);
    let mut problems = add_headers_by_their_included_names(&mut sent);
    files::write_all(workspace.top, &sent)?;
    let top_make =
        if sent.contains_key("Makefile") { Some(workspace.make("", AFRESH)?) } else { None };

    let mut starts = BTreeMap::new();
    for name in CRATES {
        let program = Program { name, workspace: &workspace, sent: &sent };
        starts.insert(name, program.build(top_make.as_ref(), &mut problems)?);
    }
    Ok(BuiltFolder { files: workspace.files()?, starts, problems })
}

/// The kernel starts no script that has a byte-order mark or CRLF.
fn with_plain_scripts(sent: &Files) -> Files {
    let mut files = sent.clone();
    for contents in files.values_mut() {
        let text = str::from_utf8(contents).unwrap_or_default().trim_start_matches('\u{feff}');
        if text.starts_with("#!") {
            *contents = text.replace("\r\n", "\n").into();
        }
    }
    files
}

/// On Windows and macOS, `#include "Tree.h"` finds tree.h. This copies such a header to the
/// name that is included, so that the mark is the same here. Gives a sentence for each.
fn add_headers_by_their_included_names(files: &mut Files) -> Vec<String> {
    let include =
        Regex::new(r#"(?m)^\s*#\s*include\s*"(?:[^"\n]*/)?([\w.-]+)""#).expect("it is sound");
    let mut included = BTreeSet::new();
    for contents in files.values() {
        let text = String::from_utf8_lossy(contents);
        included.extend(include.captures_iter(&text).map(|found| found[1].to_owned()));
    }
    included.retain(|name| !files.keys().any(|path| split(path).1 == name));

    let mut sentences = Vec::new();
    for (path, contents) in files.clone() {
        let own_name = split(&path).1;
        for name in included.iter().filter(|name| name.eq_ignore_ascii_case(own_name)) {
            let folder = path.strip_suffix(own_name).unwrap_or_default();
            files.insert(format!("{folder}{name}"), contents.clone());
            sentences.push(format!(
                "The code includes {name}, but the file is called {own_name}. On Linux the case \
                 of a name matters, so spell them alike. This cost no points."
            ));
        }
    }
    sentences
}

/// One of the two programs, while it is built.
struct Program<'a> {
    name: &'a str,
    workspace: &'a Workspace<'a>,
    sent: &'a Files,
}

impl Program<'_> {
    /// Tries make, then the compiler on its source, and last a program that was handed in.
    /// `top_make` is the run of the top Makefile, if there is one.
    fn build(
        &self,
        top_make: Option<&Run>,
        problems: &mut Vec<String>,
    ) -> Result<Built<Start, Failure>> {
        let name = self.name;
        let own_makes = self.make_further(top_make.is_some())?;
        let makes: Vec<&Run> = top_make.into_iter().chain(&own_makes).collect();
        let finished = self.finished()?;
        let source = languages::main_sources(self.sent, name).first().copied();
        if let Some(path) = &finished {
            // A program that was handed in beside its source may be stale, unless make has run.
            let is_as_sent =
                self.sent.get(path).is_some_and(|it| !languages::is_script(path, it, name));
            let may_be_stale = is_as_sent && source.is_some() && makes.is_empty();
            if !may_be_stale {
                return Ok(Ok(Start::of_program(path.clone())));
            }
        }
        for run in &makes {
            ensure_software_is_there(run)?;
        }

        let mut first_failed = None;
        for recipe in source.map(|source| recipes::of(source, self.sent)).unwrap_or_default() {
            let Some((compiler, arguments)) = recipe.command.split_first() else {
                return Ok(Ok(recipe.start));
            };
            let run = self.workspace.run(compiler, arguments, "")?;
            if run.succeeded() {
                if !makes.is_empty() {
                    problems.push(format!(
                        "make built no {name}, so its source was compiled directly."
                    ));
                }
                return Ok(Ok(recipe.start));
            }
            ensure_software_is_there(&run)?;
            first_failed.get_or_insert(run);
        }

        if let Some(path) = finished {
            problems.push(format!(
                "The source of {name} does not compile, so the program sent was run."
            ));
            return Ok(Ok(Start::of_program(path)));
        }
        Ok(Err(self.failure(&makes, first_failed.as_ref(), source)))
    }

    /// Runs make for this program alone, as far as it is still needed.
    fn make_further(&self, has_top_makefile: bool) -> Result<Vec<Run>> {
        let mut runs = Vec::new();
        // The default goal may build only one of the two.
        if has_top_makefile && self.finished()?.is_none() {
            runs.push(self.workspace.make("", self.name)?);
        }
        if let Some(folder) = self.folder_of_own_makefile()
            && (!has_top_makefile || self.finished()?.is_none())
        {
            runs.push(self.workspace.make(folder, AFRESH)?);
        }
        Ok(runs)
    }

    fn folder_of_own_makefile(&self) -> Option<&str> {
        let folders = self.sent.keys().filter_map(|path| path.strip_suffix("Makefile"));
        let own =
            folders.filter(|it| it.ends_with('/') && languages::is_in_own_folder(it, self.name));
        own.min_by_key(|folder| depth(folder))
    }

    /// The path of a file that can be run as this program: one with its name, or else the
    /// only new one in its own folder.
    fn finished(&self) -> Result<Option<String>> {
        let files = self.workspace.files()?;
        if let Some(path) = languages::ready_made(&files, self.name) {
            return Ok(Some(path.into()));
        }
        let mut new = files;
        new.retain(|path, contents| {
            self.sent.get(path) != Some(contents)
                && languages::is_in_own_folder(path, self.name)
                && languages::is_runnable(contents)
        });
        Ok(if new.len() == 1 { new.into_keys().next() } else { None })
    }

    /// Why there is no such program, after these `makes` and that run of a `compiler`.
    fn failure(&self, makes: &[&Run], compiler: Option<&Run>, source: Option<&str>) -> Failure {
        let name = self.name;
        let failed_make = makes.iter().find(|run| !run.succeeded());
        let run = failed_make.or(makes.first()).copied().or(compiler);
        let limits = &self.workspace.sandbox.kit.rubric.limits.build;
        let problem = if let Some(stopped) = run.and_then(|run| Failure::of_ending(run, limits)) {
            format!("The build of {name} was stopped. {}", stopped.problem)
        } else if !makes.is_empty() {
            format!("There is no program {name}: make did not build it.")
        } else if let Some(source) = source {
            format!("{} does not compile.", source.escape_debug())
        } else {
            format!("There is no program {name}, and no source of it.")
        };
        let printed = run.and_then(|run| excerpt(&run.output, LINES_OF_A_BUILD));
        Failure { details: Details { printed, ..Details::default() }, ..Failure::of_build(problem) }
    }
}
