//! Trying a starter before it goes out: all that a student will build must compile.

use std::fs::{self, File};
use std::path::Path;

use anyhow::{Result, ensure};
use grader::assignment::Kit;
use grader::build::cargo_command;
use grader::files::{self, Files};
use grader::process;

/// Has cargo check `starter`, stubs and all. It is tried in one place in the `target` folder,
/// where only what differs from the last trial is written, so that cargo checks only that.
pub fn ensure_it_compiles(kit: &Kit, target: &Path, starter: &Files) -> Result<()> {
    let folder = target.join("starter-trial");
    fs::create_dir_all(&folder)?;
    let turn = File::create(target.join("starter-trial.lock"))?;
    process::lock(&turn, "Waiting for another `make starter`")?;

    let last_trial = files::read(&folder, &[""])?;
    for path in last_trial.keys().filter(|path| !starter.contains_key(*path)) {
        fs::remove_file(folder.join(path))?;
    }
    for (path, contents) in starter {
        if last_trial.get(path) != Some(contents) {
            files::write(&folder.join(path), contents)?;
        }
    }

    let mut cargo = cargo_command(&folder);
    cargo.args(["check", "--quiet", "--workspace", "--all-targets", "--target-dir"]).arg(target);
    let limits = &kit.rubric.limits.cargo;
    let run =
        process::with_progress("Trying the starter", || process::run(cargo, &[], limits, None))?;
    ensure!(
        run.succeeded(),
        "the starter would not compile, so none was written. Its files are in {}\n{}",
        folder.display(),
        run.output.trim_end()
    );
    Ok(())
}
