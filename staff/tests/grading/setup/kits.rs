//! The kit and its starter, and the commands that are run in them.

use std::path::{Path, PathBuf};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use assert_cmd::Command;
use grader::files::{self, Files};
use support::{Folder, root};

/// A copy of the kit's sources, to change.
pub fn kit_copy() -> Folder {
    let copy = Folder::default();
    for entry in std::fs::read_dir(root()).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        if !["target", "out", ".git", "mutants.out"].contains(&&*name) {
            files::write_all(&copy.path(""), &files::read(root(), &[&name]).unwrap()).unwrap();
        }
    }
    copy
}

/// A real starter's files.
pub fn starter_files() -> Files {
    static STARTER: LazyLock<Files> = LazyLock::new(|| {
        let out = Folder::default();
        staff(root(), "starter", &out.path("")).assert().success();
        files::read(&out.path("starter"), &[""]).unwrap()
    });
    STARTER.clone()
}

pub fn unpacked(files: &Files) -> Folder {
    let folder = Folder::default();
    files::write_all(&folder.path(""), files).unwrap();
    folder
}

pub fn unzipped(zip: &[u8]) -> Files {
    files::unzip(zip).unwrap()
}

/// A target folder for tests that have cargo build a kit, so that they leave
/// the programs under test alone. They share its dependencies, and take turns.
pub fn own_target() -> (PathBuf, MutexGuard<'static, ()>) {
    static TURN: Mutex<()> = Mutex::new(());
    let turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    (Path::new(env!("CARGO_TARGET_TMPDIR")).join("kits"), turn)
}

/// The staff's tool, run in the kit `kit`.
pub fn staff(kit: &Path, command: &str, out: &Path) -> Command {
    let mut staff = Command::new(env!("CARGO_BIN_EXE_staff"));
    staff.current_dir(kit).env_remove("SEED").arg(command).arg("--out").arg(out);
    staff
}

/// make in `folder`, as if it were typed there. These tests may be run by make themselves.
pub fn make_in(folder: &Path) -> Command {
    let mut make = Command::new("make");
    make.current_dir(folder);
    for name in ["MAKEFLAGS", "MAKELEVEL", "CARGO_TARGET_DIR", "GITHUB_STEP_SUMMARY"] {
        make.env_remove(name);
    }
    make
}
