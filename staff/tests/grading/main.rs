//! Proof that the checks and the grading work, through the staff's real tool.

mod advice;
mod asking;
mod attempts;
#[cfg(unix)]
mod batches;
mod class;
#[cfg(target_os = "linux")]
mod confinement;
mod course;
#[cfg(unix)]
mod downloads;
#[cfg(unix)]
mod editors;
mod fairness;
#[cfg(unix)]
mod first_day;
#[cfg(unix)]
mod gradescope;
#[cfg(target_os = "linux")]
mod kernels;
#[cfg(target_os = "linux")]
mod machine;
#[cfg(unix)]
mod manual;
mod markers;
mod new_task;
mod out_folder;
mod own_files;
#[cfg(unix)]
mod programs;
mod released;
mod republishing;
mod solutions;
mod starter;
mod tasks;
#[cfg(unix)]
mod term;
#[cfg(unix)]
mod unused;
mod updating;

use std::path::{Path, PathBuf};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use assert_cmd::Command;
use grader::files::{self, Files};
use grader::marking::{Failure, Report};
use staff::samples::Edit;
use support::{Folder, root};

/// The reference's lab files.
fn reference() -> Files {
    files::read(root(), &["encode/src/lab", "decode/src/lab"]).unwrap()
}

/// A real starter's files.
fn starter_files() -> Files {
    static STARTER: LazyLock<Files> = LazyLock::new(|| {
        let out = Folder::default();
        staff(root(), "starter", &out.path("")).assert().success();
        files::read(&out.path("starter"), &[""]).unwrap()
    });
    STARTER.clone()
}

fn unpacked(files: &Files) -> Folder {
    let folder = Folder::default();
    files::write_all(&folder.path(""), files).unwrap();
    folder
}

/// The reference with `body` as the solution of `task`.
fn with_body(task: &str, body: &str) -> Files {
    Edit::whole(task, body).apply(reference()).unwrap()
}

/// A solution in another language.
#[cfg(unix)]
fn fixture(language: &str) -> Files {
    files::read(&root().join("staff/tests/fixtures").join(language), &[""]).unwrap()
}

/// `files` with every `find` in one of them replaced.
fn replaced(mut files: Files, path: &str, find: &str, put: &str) -> Files {
    let text = String::from_utf8(files[path].clone()).unwrap();
    assert!(text.contains(find), "{path} lacks {find}");
    files.insert(path.into(), text.replace(find, put).into());
    files
}

/// A copy of the kit's sources, to change.
fn kit_copy() -> Folder {
    let copy = Folder::default();
    for entry in std::fs::read_dir(root()).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        if !["target", "out", ".git", "mutants.out"].contains(&&*name) {
            files::write_all(&copy.path(""), &files::read(root(), &[&name]).unwrap()).unwrap();
        }
    }
    copy
}

/// The rubric, with these `settings` under `[course]`.
fn rubric_with(settings: &str) -> String {
    format!("{}\n[course]\n{settings}\n", include_str!("../../../rubric.toml"))
}

fn unzipped(zip: &[u8]) -> Files {
    files::unzip(zip).unwrap()
}

/// A target folder for tests that have cargo build a kit, so that they leave
/// the programs under test alone. They share its dependencies, and take turns.
fn own_target() -> (PathBuf, MutexGuard<'static, ()>) {
    static TURN: Mutex<()> = Mutex::new(());
    let turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    (Path::new(env!("CARGO_TARGET_TMPDIR")).join("kits"), turn)
}

/// The staff's tool, run in the kit `kit`.
fn staff(kit: &Path, command: &str, out: &Path) -> Command {
    let mut staff = Command::new(env!("CARGO_BIN_EXE_staff"));
    staff.current_dir(kit).env_remove("SEED").arg(command).arg("--out").arg(out);
    staff
}

/// A folder of submissions, with the results beside it.
#[derive(Default)]
struct Class(Folder);

impl Class {
    fn add(&self, name: &str, files: Files) {
        files::write_all(&self.0.path("class").join(name), &files).unwrap();
    }

    fn grade_in(&self, kit: &Path) -> Command {
        let mut command = staff(kit, "grade", &self.0.path("out"));
        command.arg(self.0.path("class"));
        command
    }

    fn grade(&self) {
        self.grade_in(root()).assert().success();
    }

    fn report(&self, name: &str) -> Report {
        serde_json::from_slice(&self.0.read(&format!("out/results/{name}.json"))).unwrap()
    }

    fn feedback(&self, name: &str) -> String {
        self.0.text(&format!("out/feedback/{name}.txt"))
    }

    /// The tasks on which `name` lost points, style aside.
    fn lost(&self, name: &str) -> Vec<String> {
        let tasks = self.report(name).tasks;
        assert!(!tasks.is_empty(), "{}", self.feedback(name));
        tasks
            .into_iter()
            .filter(|t| t.failures().next().is_some() && t.id != "style")
            .map(|t| t.id)
            .collect()
    }

    fn first_failure(&self, name: &str) -> Failure {
        self.report(name).failures_mut().next().expect("something failed").clone()
    }
}
