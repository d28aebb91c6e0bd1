//! `make hint`: a task's hints, one more each time. They cost no points.

use std::collections::BTreeMap;
use std::fs;

use anstream::println;
use anyhow::Result;

use super::check::{assess, ensure_it_is_scored};
use crate::assignment::{Kit, Selection, Task};
use crate::{feedback, files};

/// How many hints of each task have been shown.
const SHOWN: &str = "out/hints.json";

/// Prints the next hint for the first unfinished task of `selection`, below the earlier ones.
pub fn hint(kit: &Kit, selection: &Selection) -> Result<bool> {
    ensure_it_is_scored(kit, selection)?;
    let tasks: Vec<&Task> =
        kit.rubric.tasks.iter().filter(|task| selection.includes(&task.id)).collect();
    let task = match tasks[..] {
        [] => None,
        [task] => Some(task),
        _ => {
            let report = assess(kit, selection)?;
            report.unfinished().into_iter().find_map(|marks| kit.rubric.task(&marks.id))
        }
    };
    let Some(task) = task else {
        println!("No task here needs a hint. To see one anyway, name it: `make hint TASK=B1`.");
        println!("For style, run `cargo fmt` and `cargo clippy`.");
        return Ok(true);
    };

    let count = ask_for_one_more(kit, task)?;
    println!("{}\n", feedback::hints(task, count));
    if count < task.hints().len() {
        println!("For the next hint, run `make hint TASK={}`. Hints cost no points.", task.id);
    } else {
        println!("That is the last hint. The handout has more on {}.", task.id);
    }
    Ok(true)
}

/// How many hints of `task` to show now. The next call gives one more, if there is one.
pub(super) fn ask_for_one_more(kit: &Kit, task: &Task) -> Result<usize> {
    let path = kit.root.join(SHOWN);
    // Without a file that can be read, the hints begin again.
    let mut shown: BTreeMap<String, usize> =
        serde_json::from_slice(&fs::read(&path).unwrap_or_default()).unwrap_or_default();
    let before = shown.get(&task.id).copied().unwrap_or(0);
    let count = before.saturating_add(1).min(task.hints().len());
    shown.insert(task.id.clone(), count);
    files::write(&path, serde_json::to_vec(&shown)?)?;
    Ok(count)
}
