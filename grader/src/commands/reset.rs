//! `make reset`: one task as the starter had it.

use std::{fs, io};

use anyhow::{Context, Result, bail, ensure};

use super::backups;
use crate::assignment::{Kit, Originals, Task};
use crate::files::{self, Files};
use crate::syntax::{Item, SourceFile};

/// Puts back the stub of the task `id`, after making a copy of its file.
pub fn reset(kit: &Kit, id: &str) -> Result<bool> {
    ensure!(kit.is_starter(), "this is the staff's kit, and a reset would remove a solution");
    let Some(task) = kit.rubric.all_tasks().find(|task| task.id.eq_ignore_ascii_case(id)) else {
        let ids: Vec<&str> = kit.rubric.all_tasks().map(|task| task.id.as_str()).collect();
        bail!("name one task, as in `make reset TASK=B1`; they are {}", ids.join(", "));
    };
    let Task { id, file: path, .. } = task;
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
    let new = with_stub(&own, starter, stub).with_context(|| {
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
    files::write(&kit.root.join(path), new)?;
    println!("{id} is as the starter has it again, in {path}.");
    println!("Your old file is kept as {backup}/{path}");
    Ok(true)
}

/// The text of the student's `own` file with the `stub` of the `starter` in its place,
/// unless that would change anything else in it.
fn with_stub(own: &SourceFile, starter: &SourceFile, stub: &Item) -> Option<String> {
    let line_end = if own.text.contains("\r\n") { "\r\n" } else { "\n" };
    let stub_text = starter.text_of(stub).trim();
    let mut text = own.text.clone();
    // A function that has been renamed may still have its doc comment.
    let renamed = || own.item_of(&starter.task_of(stub)?);
    let Some(function) = own.item(&stub.id).or_else(renamed) else {
        // A function that is missing may only be hidden by a bracket that is not closed.
        if own.items.iter().any(|item| !item.is_closed) {
            return None;
        }
        let added = match &stub.impl_header {
            Some(header) => format!("\n{}\n    {}\n}}\n", header.trim(), stub_text),
            None => format!("\n{}\n", stub_text),
        };
        return Some(text + &added.replace('\n', line_end));
    };

    let holds_another = |other: &Item| {
        let head = starter.head_of(other);
        let start = head.split('(').next().unwrap_or_default();
        other.id != stub.id && other.id.is_named() && own.text_of(function).contains(start)
    };
    if starter.items.iter().any(holds_another) {
        return None;
    }
    // The empty lines around the function stay as they are.
    let old = own.text_of(function);
    let start = function.range.end - old.trim_start().len();
    text.replace_range(start..start + old.trim().len(), &stub_text.replace('\n', line_end));
    Some(text)
}
