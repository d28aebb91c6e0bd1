//! From a student's folder to two programs that can be started.

use std::collections::BTreeMap;

use anyhow::Result;
use grader::assignment::paths::CRATES;
use grader::files::{self, Files};
use grader::marking::{Details, Failure, excerpt};
use grader::process::Run;

use super::recipes::{self, Start};
use super::stop::{Step, settle};
use super::tools::{BuildFolder, needs_software};
use crate::intake::file_names::depth;
use crate::intake::programs::roles;
use crate::score::sandbox::Sandbox;

/// Has make build everything, since what was handed in may be for another system.
const AFRESH: &str = "--always-make";

/// A student's folder, after its build.
pub struct Built {
    /// All that it holds, but for the data files.
    pub files: Files,
    /// How to start `encode` and `decode`, or why that one cannot be.
    pub starts: BTreeMap<&'static str, Result<Start, Failure>>,
    /// What went wrong, even where another way was found.
    pub problems: Vec<String>,
}

/// Builds each program by its Makefile, or failing that from its sources.
pub fn build(sandbox: &Sandbox<'_>, sent: &Files) -> Result<Built> {
    let scratch = sandbox.scratch()?;
    let place = BuildFolder { sandbox, top: scratch.path() };
    let mut sent = sent.clone();
    for contents in sent.values_mut() {
        // The kernel accepts neither a byte-order mark nor CRLF.
        let text = str::from_utf8(contents).map(|text| text.trim_start_matches('\u{feff}'));
        if let Some(script) = text.ok().filter(|text| text.starts_with("#!")) {
            *contents = script.replace("\r\n", "\n").into();
        }
    }
    files::write_all(place.top, &sent)?;

    let made = sent.contains_key("Makefile").then(|| place.make("", AFRESH)).transpose()?;
    let (mut starts, mut problems) = (BTreeMap::new(), Vec::new());
    for name in CRATES {
        let start = settle(program(&place, &sent, name, made.as_ref(), &mut problems))?;
        problems.extend(start.as_ref().err().map(|failure| failure.problem.clone()));
        starts.insert(name, start);
    }
    Ok(Built { files: place.files()?, starts, problems })
}

/// Builds the program `name`, unless the run of the top Makefile has `made` it.
fn program(
    place: &BuildFolder<'_>,
    sent: &Files,
    name: &str,
    made: Option<&Run>,
    problems: &mut Vec<String>,
) -> Step<Start> {
    let finished = || anyhow::Ok(finished(&place.files()?, sent, name));
    let own = sent.keys().filter_map(|path| path.strip_suffix("Makefile"));
    let own = own.filter(|at| at.ends_with('/') && roles::is_in_own_folder(at, name));
    let mut more = Vec::new();
    // The default goal may build only one of the two.
    if made.is_some() && finished()?.is_none() {
        more.push(place.make("", name)?);
    }
    if let Some(folder) = own.min_by_key(|folder| depth(folder))
        && (made.is_none() || finished()?.is_none())
    {
        more.push(place.make(folder, AFRESH)?);
    }
    let makes = Vec::from_iter(made.into_iter().chain(&more));

    // A program that was handed in beside its source may be stale.
    let (finished, source) = (finished()?, roles::main_sources(sent, name).first().copied());
    let is_current = |path: &&String| {
        !makes.is_empty() || source.is_none() || roles::is_script(path, &sent[*path], name)
    };
    if let Some(path) =
        finished.as_ref().filter(|path| !sent.contains_key(*path) || is_current(path))
    {
        return Ok(Start::of_program(path.clone()));
    }
    makes.iter().try_for_each(|run| needs_software(run))?;

    let mut compiled = None;
    for recipe in source.map(|source| recipes::of(source, sent)).unwrap_or_default() {
        let Some((compiler, arguments)) = recipe.command.split_first() else {
            return Ok(recipe.start);
        };
        let run = place.run(compiler, arguments, "")?;
        if run.succeeded() {
            problems.extend(
                makes
                    .first()
                    .map(|_| format!("make built no {name}, so its source was compiled directly.")),
            );
            return Ok(recipe.start);
        }
        needs_software(&run)?;
        compiled.get_or_insert(run);
    }
    if let Some(path) = finished {
        problems
            .push(format!("The source of {name} does not compile, so the program sent was run."));
        return Ok(Start::of_program(path));
    }

    let run = makes.iter().copied().min_by_key(|run| run.succeeded()).or(compiled.as_ref());
    let limits = &place.sandbox.kit.rubric.limits.build;
    let problem = match (run.and_then(|run| Failure::of_ending(run, limits)), source) {
        (Some(why), _) => format!("The build of {name} was stopped. {}", why.problem),
        _ if !makes.is_empty() => format!("There is no program {name}: make did not build it."),
        (_, Some(source)) => format!("{} does not compile.", source.escape_debug()),
        (_, None) => format!("There is no program {name}, and no source of it."),
    };
    let printed = run.and_then(|run| excerpt(&run.output, 20));
    Err(Failure {
        details: Details { printed, ..Details::default() },
        ..Failure::of_build(problem)
    }
    .into())
}

/// The program of that `name` among `files`, or else the only new one in its own folder.
fn finished(files: &Files, sent: &Files, name: &str) -> Option<String> {
    let new = files.iter().filter(|(path, contents)| {
        let is_new = sent.get(*path) != Some(contents);
        is_new && roles::is_in_own_folder(path, name) && roles::is_runnable(contents)
    });
    let only = <[_; 1]>::try_from(Vec::from_iter(new)).ok().map(|[(path, _)]| path.as_str());
    roles::ready_made(files, name).or(only).map(String::from)
}
