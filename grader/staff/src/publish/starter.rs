//! `make starter`: the students' kit, generated from the reference.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use grader::cargo;
use grader::files::{self, Files};
use grader::kit::Kit;
use grader::originals::{Originals, RECORD, Record};
use tempfile::TempDir;
use toml::{Table, Value};

use super::{markers, template};
use crate::intake::submission;

/// All that students get. What is not listed stays with the staff.
const GIVEN: &[&str] = &[
    ".cargo/config.toml",
    ".gitattributes",
    ".gitignore",
    "Cargo.lock",
    "Cargo.toml",
    "LICENSE",
    "Makefile",
    "data",
    "decode",
    "docs/commands.md",
    "docs/formats.md",
    "docs/lab.md",
    "docs/tree.svg",
    "encode",
    "grader/Cargo.toml",
    "grader/run",
    "grader/src",
    "huffman",
    "rustfmt.toml",
    "tests/Cargo.toml",
    "tests/cases",
    "tests/cases.rs",
    "tests/public.rs",
    "tests/support",
];

/// The starter's own files: where each goes, and its name in grader/staff/kit/.
const OWN: [(&str, &str); 2] =
    [("README.md", "README.md"), (".github/workflows/check.yml", "check.yml")];

/// Writes `out`/starter/ and `out`/starter.zip.
pub fn write(kit: &Kit, out: &Path) -> Result<()> {
    let mut starter = generate(kit)?;
    fs::create_dir_all(out).with_context(|| format!("cannot make {}", out.display()))?;
    let draft = TempDir::new_in(out)?;
    let drafted = draft.path().join("starter");
    files::write_all(&drafted, &starter)?;
    starter.insert("Cargo.lock".into(), pruned_lock(&drafted)?);

    let (folder, zip) = (out.join("starter"), out.join("starter.zip"));
    if folder.exists() {
        set_aside(&folder, &zip, draft.path())?;
    }
    fs::rename(drafted, &folder)?;
    files::write(&zip, files::zip(&files::inside("starter", starter))?)?;
    let handout = out.join("other-languages.md");
    files::write(&handout, fs::read(kit.root.join("docs/other-languages.md"))?)?;
    println!("Wrote {} and {}", folder.display(), zip.display());
    println!("For students who use another language: {}", handout.display());
    Ok(())
}

fn generate(kit: &Kit) -> Result<Files> {
    let mut starter = files::read(&kit.root, GIVEN)?;
    let mut solutions = Vec::new();
    for (path, contents) in starter.iter_mut().filter(|(path, _)| !path.starts_with("data/")) {
        let text = str::from_utf8(contents).with_context(|| format!("{path} is not UTF-8"))?;
        let (text, tasks) = markers::strip(text).with_context(|| path.clone())?;
        solutions.extend(tasks.into_iter().map(|task| (task, path.clone())));
        *contents = text.into();
    }
    for task in &kit.rubric.tasks {
        let at = solutions.iter().position(|(id, path)| *id == task.id && *path == task.file);
        let missing = || format!("{} lacks the marker `// BEGIN SOLUTION {}`", task.file, task.id);
        solutions.remove(at.with_context(missing)?);
    }
    // A task that the rubric has dropped is still handed out, as a stub.
    let tasks = Originals::of(kit)?.tasks;
    let is_dropped = |id: &String| tasks.contains_key(id) && kit.rubric.task(id).is_none();
    if let Some((task, path)) = solutions.iter().find(|(id, _)| !is_dropped(id)) {
        anyhow::bail!("{path} has a marker for {task} that rubric.toml does not expect there");
    }

    // With its own version, the starter never reuses the reference's build from a
    // shared CARGO_TARGET_DIR.
    let version = |suffix: &str| format!("\nversion = \"{}{suffix}\"", env!("CARGO_PKG_VERSION"));
    let manifest = String::from_utf8_lossy(&starter["Cargo.toml"]);
    let manifest = manifest.replacen(&version(""), &version("+starter"), 1);
    starter.insert("Cargo.toml".into(), manifest.into());
    starter.insert("rubric.toml".into(), public_rubric(&kit.rubric_text)?.into());
    for (path, name) in OWN {
        starter.insert(path.into(), template(kit, name)?);
    }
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
    let run = cargo::command(starter).args(["update", "--workspace", "--offline"]).output()?;
    ensure!(
        run.status.success(),
        "cargo refuses the starter: {}",
        String::from_utf8_lossy(&run.stderr)
    );
    Ok(fs::read(starter.join("Cargo.lock"))?)
}

/// Moves an earlier starter into `bin`, or to a new name if somebody has worked in it.
fn set_aside(folder: &Path, zip: &Path, bin: &Path) -> Result<()> {
    let mut there = files::read(folder.parent().unwrap_or(folder), &["starter"])?;
    there.retain(|path, _| !path.starts_with("starter/out/"));
    let as_written = fs::File::open(zip).ok().and_then(|zip| submission::unzip(zip, u64::MAX).ok());
    if as_written == Some(there) {
        return Ok(fs::rename(folder, bin.join("earlier"))?);
    }
    let mut names = (1..).map(|number| folder.with_extension(format!("edited-{number}")));
    let free = names.find(|name| !name.exists()).context("no name is free")?;
    println!("The earlier starter had been edited, and is now {}", free.display());
    Ok(fs::rename(folder, free)?)
}
