//! `make reset`: one task as the starter had it.

use std::{fs, io};

use anyhow::{Context, Result, bail, ensure};
use syntax::{SourceFile, restored};

use super::backups::{self, Turn};
use crate::assignment::{Kit, Originals, Task};
use crate::files::{self, Files};

/// Puts back the stub of the task `id`, after making a copy of its file.
#[expect(clippy::print_stdout, reason = "it says little, and only when all is done")]
pub fn reset(kit: &Kit, id: &str) -> Result<bool> {
    ensure!(kit.is_starter(), "this is the staff's kit, and a reset would remove a solution");
    let Some(task) = kit.rubric.all_tasks().find(|task| task.id.eq_ignore_ascii_case(id)) else {
        let mut ids: Vec<&str> = kit.rubric.all_tasks().map(|task| task.id.as_str()).collect();
        ids.sort_unstable();
        bail!("name one task, as in `make reset TASK=B1`.\nThe tasks are {}.", ids.join(", "));
    };
    let Task { id, file: path, .. } = task;
    let _turn = Turn::take(&kit.root)?;
    let originals = Originals::of(kit)?;
    let (starter, stub) =
        originals.stub_of(&task.task_id()).with_context(|| format!("the starter has no {id}"))?;

    let old = match fs::read_to_string(kit.root.join(path)) {
        Ok(text) => text,
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            files::write(&kit.root.join(path), &starter.text)?;
            println!("{path} was missing, and is now as the starter has it.");
            return Ok(true);
        }
        Err(error) => bail!("cannot read {path}, so it is left as it is: {error}"),
    };
    let own = SourceFile::new(old.as_bytes());
    let new = restored(&own, starter, stub).with_context(|| {
        format!(
            "{path} is left as it is, since it is unclear where {id} ends. Mend its brackets, \
             or delete that function yourself, and try again"
        )
    })?;
    if new == own.text {
        println!("{id} is already as the starter has it.");
        return Ok(true);
    }

    let backup = backups::free_folder(&kit.root)?;
    backups::write(&kit.root.join(&backup), &Files::from([(path.clone(), old.into())]))?;
    // If it is a symbolic link, it stays one.
    files::write(&kit.root.join(path).canonicalize()?, new)?;
    println!("{id} is as the starter has it again, in {path}.");
    println!("Your old file is kept as {backup}/{path}");
    Ok(true)
}
