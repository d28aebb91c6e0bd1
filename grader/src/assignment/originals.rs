//! The sources as they were handed out. Only `src/lab/` is handed in, so every
//! score is of those files among the originals of all the others.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;
use syntax::{Item, ItemId, SourceFile, TaskId, TaskIds, included_paths, tokens};

use super::kit::Kit;
use super::paths;
use super::record::Record;
use super::rubric::Task;
use crate::files::Files;

/// An item of a lab file.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct ItemPath {
    /// The file's path in the kit.
    pub file: String,
    /// The item.
    pub id: ItemId,
}

/// The sources of both crates, as the kit has them.
#[non_exhaustive]
pub struct Originals {
    /// Those outside `src/lab/`.
    pub given: Files,
    /// Those inside: the solutions in the reference, and the stubs in a starter.
    pub lab: BTreeMap<String, SourceFile>,
    /// The same with a stub for each task that is not given.
    pub stubs: BTreeMap<String, SourceFile>,
    /// The function of each task.
    pub functions: BTreeMap<TaskId, ItemPath>,
    /// The tasks that come solved.
    pub given_tasks: TaskIds,
    /// Whether the kit is a starter, rather than the reference.
    pub is_starter: bool,
}

impl Originals {
    /// Those in a starter's record, or else the files of `kit` as they are.
    pub fn of(kit: &Kit) -> Result<Self> {
        Self::with_record(kit, Record::read(&kit.root)?)
    }

    /// The same, for a caller that has read the `record` already.
    pub(crate) fn with_record(kit: &Kit, record: Option<Record>) -> Result<Self> {
        let given_tasks = kit.rubric.given_tasks.iter().map(Task::task_id).collect();
        match record {
            Some(record) => Ok(Self::new(record.rust_sources(), true, given_tasks)),
            None => Ok(Self::new(sources_in_use(kit)?, false, given_tasks)),
        }
    }

    pub(crate) fn new(sources: Files, is_starter: bool, given_tasks: TaskIds) -> Self {
        let mut originals = Self {
            given: Files::new(),
            lab: BTreeMap::new(),
            stubs: BTreeMap::new(),
            functions: BTreeMap::new(),
            given_tasks,
            is_starter,
        };
        for (path, contents) in sources {
            if paths::is_lab_file(&path) {
                originals.add_lab_file(path, SourceFile::new(&contents));
            } else {
                originals.given.insert(path, contents);
            }
        }
        originals
    }

    fn add_lab_file(&mut self, path: String, file: SourceFile) {
        for item in &file.items {
            if let Some(task) = file.task_of(item) {
                self.functions.insert(task, ItemPath { file: path.clone(), id: item.id.clone() });
            }
        }
        self.stubs.insert(path.clone(), self.as_handed_out(&file));
        self.lab.insert(path, file);
    }

    /// The lab file `file`, as a starter has it.
    fn as_handed_out(&self, file: &SourceFile) -> SourceFile {
        // BEGIN STAFF
        if !self.is_starter {
            return syntax::with_stubs(file, &(&file.tasks() - &self.given_tasks));
        }
        // END STAFF
        file.clone()
    }

    /// The function of `task` as a starter has it, with its file.
    pub(crate) fn stub_of(&self, task: &TaskId) -> Option<(&SourceFile, &Item)> {
        let ItemPath { file, id } = self.functions.get(task)?;
        let file = self.stubs.get(file)?;
        Some((file, file.item(id)?))
    }

    /// The task whose function is the item `id` of the file at `path`.
    pub fn task_at(&self, path: &str, id: &ItemId) -> Option<&TaskId> {
        let (task, _) = self.functions.iter().find(|(_, at)| at.file == path && at.id == *id)?;
        Some(task)
    }

    /// The item whose signature or fields are pinned by one `line` of the lab.rs at
    /// `root`. That is the path after the `=`, as in `let _: fn(..) = queue::Queue::pop;`.
    pub(crate) fn pinned_at(&self, root: &str, line: usize) -> Option<ItemPath> {
        let text = str::from_utf8(self.given.get(root)?).ok()?;
        let (_, pinned) = text.lines().nth(line.checked_sub(1)?)?.split_once(" = ")?;
        let tokens = tokens(pinned);
        let path = tokens.iter().take_while(|token| token.is_word() || token.text == ":");
        let names: Vec<&str> = path.filter(|token| token.is_word()).map(|word| word.text).collect();
        let (module, id) = match names[..] {
            [module, name] => (module, ItemId::Free(name.into())),
            [module, owner, name] => {
                (module, ItemId::Member { owner: owner.into(), name: name.into() })
            }
            _ => return None,
        };
        let file = format!("{}/{module}.rs", root.strip_suffix(".rs")?);
        self.lab.get(&file)?.item(&id)?;
        Some(ItemPath { file, id })
    }
}

/// The sources of the reference `kit`, but for any lab file that neither the rubric nor
/// another source names. A copy such as queue_old.rs would claim the same tasks.
fn sources_in_use(kit: &Kit) -> Result<Files> {
    let mut sources = kit.rust_files_in(paths::source_folder)?;
    let mut named: BTreeSet<String> = kit.rubric.all_tasks().map(|it| it.file.clone()).collect();
    for (path, contents) in &sources {
        named.extend(included_paths(path, &String::from_utf8_lossy(contents), false));
    }
    sources.retain(|path, _| !paths::is_lab_file(path) || named.contains(path));
    Ok(sources)
}
