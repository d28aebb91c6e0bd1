//! What a report says beside its marks.

use std::collections::BTreeSet;

use super::faults::Faults;
use crate::report::Report;
use crate::rubric::Rubric;
use crate::source::Source;

/// Adds the files that are missing, the parts that do not compile, and leftover prints.
pub fn add(report: &mut Report, rubric: &Rubric, source: &Source<'_>, faults: &Faults, only: &str) {
    let missing = rubric.files().into_iter().filter(|file| !source.files.contains_key(*file));
    report.problems.extend(missing.map(|file| format!("{file} is missing.")));
    let mut said = BTreeSet::new();
    for ((path, key), fault) in faults {
        let what = match source.originals.task_at(path, key) {
            Some(id) => format!(", in {id}"),
            None if key.is_empty() || key.starts_with('@') => "; `cargo build` shows why".into(),
            None => format!(", in `{key}`; `cargo build` shows why"),
        };
        let is_extra = rubric.tasks.iter().any(|task| task.file == *path && rubric.is_extra(task));
        let list =
            if is_extra || !only.is_empty() { &mut report.notes } else { &mut report.problems };
        let line = format!("{}{what}.", fault.summary(path));
        list.extend(said.insert(line.clone()).then_some(line));
    }
    let prints =
        report.tasks.iter().filter_map(|task| Some((&task.id, source.print_in(&task.id)?)));
    report.notes.extend(prints.map(|(id, at)| format!("{id}: a print is left at {at}.")));
}
