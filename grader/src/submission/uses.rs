//! What the code of a task uses: its helpers, and other tasks. Only names are
//! compared, so this may find a use that is none, but seldom misses one.

use syntax::{Item, TaskId, TaskIds};

use super::Submission;
use crate::assignment::{Check, Task};

impl Submission<'_> {
    /// The tasks besides its own that `check` may run: those that the rubric names,
    /// and those that the student's code for any of them calls.
    pub fn other_tasks_run_by(&self, check: &Check<'_>) -> TaskIds {
        let own = check.task.task_id();
        let mut waiting: Vec<TaskId> = check.needs().collect();
        waiting.push(own.clone());
        let mut found = TaskIds::new();
        while let Some(task) = waiting.pop() {
            if !found.contains(&task) {
                waiting.extend(self.tasks_called_by(&task).into_iter().cloned());
                found.insert(task);
            }
        }
        found.remove(&own);
        found
    }

    /// The other tasks that `task` or a helper of it may call.
    pub(crate) fn tasks_called_by(&self, task: &TaskId) -> Vec<&TaskId> {
        let used = self.items_used_by(task).into_iter();
        let tasks = used.filter_map(|(path, item)| self.originals.task_at(path, &item.id));
        tasks.filter(|other| *other != task).collect()
    }

    /// The `file:line` of a print in `task` or in a helper of it.
    pub(crate) fn place_of_print(&self, task: &TaskId) -> Option<String> {
        for (path, item) in self.items_used_by(task) {
            if !self.is_another_task(path, item, task)
                && let Some(line) = self.files[path].line_of_print(item)
            {
                return Some(format!("{path}:{line}"));
            }
        }
        None
    }

    /// What the student wrote for `task`: its function and its helpers.
    pub(crate) fn items_written_for(&self, task: &Task) -> Vec<(&str, &Item)> {
        let id = task.task_id();
        let mut items = self.items_used_by(&id);
        // A function that has been renamed may still have its doc comment.
        if items.is_empty()
            && let Some((path, file)) = self.files.get_key_value(&task.file)
        {
            items.extend(file.item_of(&id).map(|item| (path.as_str(), item)));
        }
        items.retain(|&(path, item)| {
            let starter = self.originals.stubs.get(path);
            let is_given = starter.is_some_and(|starter| starter.item(&item.id).is_some());
            !is_given || self.originals.task_at(path, &item.id) == Some(&id)
        });
        items
    }

    /// The function of `task`, the items that it names, and those that they name in
    /// turn, each with its file's path. Another task is listed, but not looked into.
    pub(crate) fn items_used_by(&self, task: &TaskId) -> Vec<(&str, &Item)> {
        let Some(function) = self.function(task) else { return Vec::new() };
        let mut used = vec![function];
        let mut next = 0;
        while let Some(&(path, user)) = used.get(next) {
            next += 1;
            if self.is_another_task(path, user, task) {
                continue;
            }
            for (path, item) in self.items_named_by(path, user) {
                if !used.iter().any(|(_, known)| std::ptr::eq(*known, item)) {
                    used.push((path, item));
                }
            }
        }
        used
    }

    fn is_another_task(&self, path: &str, item: &Item, task: &TaskId) -> bool {
        self.originals.task_at(path, &item.id).is_some_and(|other| other != task)
    }

    /// The items that `user`, in the file at `from`, names.
    fn items_named_by(&self, from: &str, user: &Item) -> Vec<(&str, &Item)> {
        let mut named = Vec::new();
        for (path, file) in self.files.iter().filter(|(path, _)| self.can_see(from, path)) {
            for item in &file.items {
                if item.id.is_named() && item.is_named_by(user) {
                    named.push((path.as_str(), item));
                }
            }
        }
        named
    }

    /// Whether a name in the file at `from` may mean something in the file at `to`.
    /// One of the kit's files must be named; a student's own may only add methods.
    fn can_see(&self, from: &str, to: &str) -> bool {
        if from == to {
            return true;
        }
        let Some((crate_folder, file_name)) = to.split_once("/lab/") else { return false };
        if !from.starts_with(crate_folder) {
            return false;
        }
        let module = file_name.trim_end_matches(".rs");
        let is_students_own = !self.originals.lab.contains_key(to);
        is_students_own || self.files[from].items.iter().any(|item| item.mentions.contains(module))
    }
}
