//! `make starter`: the students' kit, generated from the reference.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use chrono::{Datelike, Local, Timelike};
use grader::assignment::paths::{self, RECORD};
use grader::assignment::{Kit, Originals, Record, Selection};
use grader::build::cargo_command;
use grader::files::{self, Files};
use grader::syntax::TaskId;
use grader::{commands, feedback};
use tempfile::TempDir;
use toml::{Table, Value};

use super::{markers, replace, template};
use crate::digest::digest;

const ALIASES: &str = ".cargo/config.toml";

/// The starter's own files: where each goes, and its name in grader/staff/kit/.
const OWN: [(&str, &str); 2] =
    [("README.md", "README.md"), (".github/workflows/check.yml", "check.yml")];

/// Writes `out`/starter/ and `out`/starter.zip.
pub fn write(kit: &Kit, out: &Path) -> Result<()> {
    let mut starter = generate(kit)?;
    ensure_the_reference_passes(kit)?;
    fs::create_dir_all(out).with_context(|| format!("cannot make {}", out.display()))?;
    let draft = TempDir::new_in(out)?;
    let drafted = draft.path().join("starter");
    files::write_all(&drafted, &starter)?;
    starter.insert("Cargo.lock".into(), pruned_lock(&drafted)?);
    let packed = files::zip_dated(&files::inside("starter", starter), now()?)?;

    let (folder, zip) = (out.join("starter"), out.join("starter.zip"));
    replace::replace(&folder, &zip, &drafted)?;
    files::write(&zip, packed)?;
    let handout = out.join("other-languages.md");
    files::write(&handout, fs::read(kit.root.join("docs/other-languages.md"))?)?;
    println!("Wrote {} and {}", folder.display(), zip.display());
    println!("For students who use another language: {}", handout.display());
    Ok(())
}

/// A kit that the reference fails would cost every student the same points.
fn ensure_the_reference_passes(kit: &Kit) -> Result<()> {
    let report = commands::report_on(kit, &Selection::All)?;
    ensure!(
        report.is_perfect() && !report.has_failures(),
        "the reference fails its own checks, so no starter was written:\n{}",
        feedback::plain(&feedback::full(&report)).trim_end()
    );
    Ok(())
}

/// The local time, which is what a zip's dates are in.
fn now() -> Result<zip::DateTime> {
    let now = Local::now();
    let [month, day, hour, minute, second] =
        [now.month(), now.day(), now.hour(), now.minute(), now.second()].map(|part| part as u8);
    Ok(zip::DateTime::from_date_and_time(now.year().try_into()?, month, day, hour, minute, second)?)
}

fn generate(kit: &Kit) -> Result<Files> {
    let mut starter = files::read(&kit.root, &paths::handed_out())?;
    let mut solutions = Vec::new();
    for (path, contents) in starter.iter_mut().filter(|(path, _)| !path.starts_with("data/")) {
        let text = str::from_utf8(contents).with_context(|| format!("{path} is not UTF-8"))?;
        let (text, tasks) = markers::strip(text).with_context(|| path.clone())?;
        solutions.extend(tasks.into_iter().map(|task| (task, path.clone())));
        *contents = text.into();
    }
    for task in &kit.rubric.tasks {
        let at =
            solutions.iter().position(|(id, path)| *id == task.task_id() && *path == task.file);
        let missing = || format!("{} lacks the marker `// BEGIN SOLUTION {}`", task.file, task.id);
        solutions.remove(at.with_context(missing)?);
    }
    // A task that the rubric has dropped is still handed out, as a stub.
    let functions = Originals::of(kit)?.functions;
    let is_dropped =
        |id: &TaskId| functions.contains_key(id) && kit.rubric.task(id.as_str()).is_none();
    if let Some((task, path)) = solutions.iter().find(|(id, _)| !is_dropped(id)) {
        anyhow::bail!("{path} has a marker for {task} that rubric.toml does not expect there");
    }

    starter.insert("rubric.toml".into(), public_rubric(&kit.rubric_text)?.into());
    // Only the grader can tell a student that `make run` has met a stub.
    let aliases = String::from_utf8_lossy(&starter[ALIASES]);
    let aliases =
        aliases.replace("huffman-lab-run --", "huffman-lab-grader --no-default-features -- run");
    starter.insert(ALIASES.into(), aliases.into());
    for (path, name) in OWN {
        starter.insert(path.into(), template(kit, name)?);
    }

    // Cargo goes by dates, and an unpacked file may be older than the last build.
    // With a version of its own, no starter reuses another's build, or the reference's.
    let version = |suffix: &str| format!("\nversion = \"{}{suffix}\"", env!("CARGO_PKG_VERSION"));
    let own = format!("+starter.{:08x}", digest(&starter) as u32);
    let manifest = String::from_utf8_lossy(&starter["Cargo.toml"]);
    let manifest = manifest.replacen(&version(""), &version(&own), 1);
    starter.insert("Cargo.toml".into(), manifest.into());
    starter.insert(RECORD.into(), serde_json::to_vec(&Record::of(&starter))?);
    Ok(starter)
}

/// The rubric without the seed, the release checks and any comments.
fn public_rubric(text: &str) -> Result<String> {
    let mut rubric: Table = text.parse()?;
    rubric.retain(|key, _| !["seed", "program"].contains(&key));
    let tasks = rubric.get_mut("task").and_then(Value::as_array_mut).into_iter().flatten();
    tasks.filter_map(Value::as_table_mut).for_each(|task| task.retain(|key, _| key != "release"));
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
