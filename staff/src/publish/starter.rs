//! `make starter`: the students' kit, generated from the reference.
//!
//! It gets what is `meant` of the paths that grader/src/assignment/starter_contents.rs
//! lists, and what is in staff/templates/starter/.

use std::fs;
use std::path::Path;

use anstream::println;
use anyhow::{Context, Result, bail, ensure};
use chrono::{Datelike, TimeDelta, Timelike, Utc};
use grader::assignment::paths::RECORD;
use grader::assignment::{Edition, Kit, Originals, Record, Rubric, Selection, handed_out};
use grader::build::cargo_command;
use grader::files::{self, Files};
use grader::syntax::TaskId;
use grader::{commands, feedback};
use tempfile::TempDir;
use toml::{Table, Value};
use toml_edit::DocumentMut;

use super::meant::Meant;
use super::metadata::Metadata;
use super::{editors, handout, markers, other_languages, replace, templates, trial, write_in};
use crate::archives::file_names::extension;
use crate::digest::digest;
use crate::out_folder::OutFolder;

/// A starter's `make run` goes through the grader, which can say that it has met a stub.
const RUN_ALIAS: &str = "run -p huffman-lab-grader -- run";

/// The libraries whose own tests a student's `cargo test` would have to compile.
const WITH_UNIT_TESTS: [&str; 3] =
    ["huffman/Cargo.toml", "grader/Cargo.toml", "grader/syntax/Cargo.toml"];

const ZIP: &str = "starter.zip";
const KEY: &str = "answer-key.html";

const TEMPLATES: &str = "staff/templates/starter";

/// The endings of what editors and merges leave beside a file.
const BACKUPS: [&str; 6] = ["bak", "old", "orig", "rej", "swp", "tmp"];

/// How many of the files that are left out are named.
const STRAYS_NAMED: usize = 40;

/// Writes starter/, starter.zip and the handouts in `out`.
pub fn write_starter(kit: &Kit, out: &Path) -> Result<()> {
    let metadata = Metadata::of(kit)?;
    let Meant { files, mut strays } = Meant::on_disk(kit, &metadata, &handed_out())?;
    let mut starter = generate(kit, &metadata, files, &mut strays)?;
    let out_folder = OutFolder::open(out, "starter")?;
    ensure_the_reference_passes(kit)?;
    let on_trial = with_version(starter.clone(), "trial")?;
    trial::ensure_it_compiles(kit, &metadata.target_directory, &on_trial)?;
    let fingerprint = format!("{:08x}", digest(&starter) as u32);
    starter = with_version(starter, &fingerprint)?;
    starter.insert(Edition::PATH.into(), edition(kit, &starter, &out.join("starter"))?);

    let draft = TempDir::new_in(out)?;
    let drafted = draft.path().join("starter");
    files::write_all(&drafted, &starter)?;
    starter.insert("Cargo.lock".into(), pruned_lock(&drafted)?);
    starter.insert(RECORD.into(), serde_json::to_vec(&Record::of(&starter))?);
    files::write(&drafted.join(RECORD), &starter[RECORD])?;
    let mut to_post = other_languages::files(kit)?;
    to_post.extend([
        (handout::PAGE.into(), starter[handout::PAGE].clone()),
        (KEY.into(), handout::answer_key(kit)?.into()),
        (ZIP.into(), files::zip_dated(&files::inside("starter", starter), yesterday()?)?),
    ]);
    replace::replace(&out.join("starter"), &out.join(ZIP), &drafted)?;
    write_in(&out_folder, &to_post)?;

    print_strays(&strays);
    println!("Wrote {} and {}", out.join("starter").display(), out.join(ZIP).display());
    println!("The handout, to post: {}", out.join(handout::PAGE).display());
    println!("For students who use another language: {}", out.join(other_languages::ZIP).display());
    println!("For staff only: {}", out.join(KEY).display());
    Ok(())
}

fn print_strays(paths: &[String]) {
    if paths.is_empty() {
        return;
    }
    println!("Left out of the starter, as no part of the kit:");
    for path in paths.iter().take(STRAYS_NAMED) {
        println!("  {}", path.replace(char::is_control, " "));
    }
    if paths.len() > STRAYS_NAMED {
        println!("  and {} more", paths.len() - STRAYS_NAMED);
    }
    println!("To give students a file, put it in {TEMPLATES}/.\n");
}

/// A kit that the reference fails would cost every student the same points.
fn ensure_the_reference_passes(kit: &Kit) -> Result<()> {
    let report = commands::assess(kit, &Selection::All)?;
    ensure!(
        report.is_perfect() && !report.has_failures(),
        "the reference fails its own checks, so no starter was written:\n{}",
        feedback::plain(&report.full()).trim_end()
    );
    Ok(())
}

/// The text of grader/edition.json. A `starter` that is the same as the `earlier` one is no newer.
fn edition(kit: &Kit, starter: &Files, earlier: &Path) -> Result<Vec<u8>> {
    if fs::read(earlier.join("Cargo.toml")).ok().as_ref() == starter.get("Cargo.toml")
        && let Ok(edition) = fs::read(earlier.join(Edition::PATH))
    {
        return Ok(edition);
    }
    let edition = Edition::new(&kit.rubric, Utc::now().timestamp());
    Ok(serde_json::to_vec(&edition)?)
}

/// A date for the zip. It has no zone, and must be past in each: cargo builds a file of the
/// future again and again.
fn yesterday() -> Result<zip::DateTime> {
    let then = Utc::now() - TimeDelta::days(1);
    let [month, day, hour, minute, second] =
        [then.month(), then.day(), then.hour(), then.minute(), then.second()]
            .map(|part| part as u8);
    Ok(zip::DateTime::from_date_and_time(
        then.year().try_into()?,
        month,
        day,
        hour,
        minute,
        second,
    )?)
}

/// The starter that the kit's files become, but for its version and its record. The
/// templates that it leaves out are added to `strays`.
fn generate(
    kit: &Kit,
    metadata: &Metadata,
    mut starter: Files,
    strays: &mut Vec<String>,
) -> Result<Files> {
    let solutions = strip_all(&mut starter, &kit.rubric)?;
    ensure_each_task_has_one_solution(kit, solutions)?;
    // What only the staff's parts brought in goes with them.
    starter = Meant::in_memory(metadata, &handed_out(), &starter)?.files;

    starter.insert("rubric.toml".into(), public_rubric(&kit.rubric_text)?.into());
    for (path, contents) in templates(kit, "starter")? {
        if BACKUPS.contains(&extension(&path).as_str()) {
            strays.push(format!("{TEMPLATES}/{path}"));
        } else {
            starter.insert(path, contents);
        }
    }
    handout::add(&mut starter, kit)?;
    set(&mut starter, ".cargo/config.toml", "alias.lab-run", RUN_ALIAS)?;
    for manifest in WITH_UNIT_TESTS {
        set(&mut starter, manifest, "lib.test", false)?;
    }
    editors::add_settings(&mut starter)?;
    Ok(starter)
}

/// Cargo goes by dates, and an unpacked file may be older than the last build. With a
/// version of its own, no `starter` reuses another's build, or the reference's.
fn with_version(mut starter: Files, name: &str) -> Result<Files> {
    let version = format!("{}+starter.{name}", env!("CARGO_PKG_VERSION"));
    set(&mut starter, "Cargo.toml", "workspace.package.version", version)?;
    Ok(starter)
}

/// Cuts the marked parts out of `files`. Gives each solution's task, and the file that had it.
fn strip_all(files: &mut Files, rubric: &Rubric) -> Result<Vec<(TaskId, String)>> {
    let mut solutions = Vec::new();
    for (path, contents) in files.iter_mut().filter(|(path, _)| !path.starts_with("data/")) {
        let text = str::from_utf8(contents).with_context(|| format!("{path} is not UTF-8"))?;
        let stripped = markers::strip(text, rubric).with_context(|| path.clone())?;
        solutions.extend(stripped.tasks.into_iter().map(|task| (task, path.clone())));
        *contents = stripped.text.into();
    }
    Ok(solutions)
}

/// A solution without its markers would go out to the students.
fn ensure_each_task_has_one_solution(
    kit: &Kit,
    mut solutions: Vec<(TaskId, String)>,
) -> Result<()> {
    for task in kit.rubric.all_tasks() {
        let expected = (task.task_id(), task.file.clone());
        let Some(index) = solutions.iter().position(|solution| *solution == expected) else {
            bail!("{} lacks the marker `// BEGIN SOLUTION {}`", task.file, task.id);
        };
        solutions.remove(index);
    }
    let functions = Originals::of(kit)?.functions;
    for (task, path) in solutions {
        // A task that the rubric has dropped is still handed out, as a stub.
        let is_listed = kit.rubric.all_tasks().any(|listed| listed.task_id() == task);
        let is_dropped = functions.contains_key(&task) && !is_listed;
        ensure!(
            is_dropped,
            "{path} has a marker for {task} that rubric.toml does not expect there"
        );
    }
    Ok(())
}

/// Gives a new `value` to the setting at `key`, such as `lib.test`, in the TOML file at `path`.
fn set(files: &mut Files, path: &str, key: &str, value: impl Into<toml_edit::Value>) -> Result<()> {
    let mut document: DocumentMut =
        str::from_utf8(&files[path])?.parse().context(path.to_owned())?;
    let mut setting = document.as_item_mut();
    for name in key.split('.') {
        setting = &mut setting[name];
    }
    *setting = toml_edit::value(value);
    files.insert(path.into(), document.to_string().into());
    Ok(())
}

/// The rubric without the seed, the release checks and any comments.
fn public_rubric(text: &str) -> Result<String> {
    // A hint of several lines would keep their ends.
    let mut rubric: Table = text.replace("\r\n", "\n").parse()?;
    rubric.retain(|key, _| !["seed", "program"].contains(&key));
    if let Some(Value::Array(tasks)) = rubric.get_mut("task") {
        for task in tasks.iter_mut().filter_map(Value::as_table_mut) {
            task.retain(|key, _| key != "release");
        }
    }
    Ok(format!("# The public checks. Staff grade with their own copy.\n{rubric}"))
}

/// Has cargo drop the staff's crates from Cargo.lock, and keep every other version.
fn pruned_lock(starter: &Path) -> Result<Vec<u8>> {
    let run = cargo_command(starter).args(["update", "--workspace", "--offline"]).output()?;
    ensure!(
        run.status.success(),
        "cargo refuses the starter: {}",
        String::from_utf8_lossy(&run.stderr)
    );
    Ok(fs::read(starter.join("Cargo.lock"))?)
}
