//! A student's lab files as tasks and the helpers that those use.

mod file;
mod modules;
mod pieces;
mod tokens;
mod unbalanced;

use std::collections::{BTreeMap, BTreeSet};

pub use file::LabFile;
pub use pieces::Piece;

use crate::files::Files;
use crate::originals::Originals;

/// A file's path, and the key of one piece in it or [`WHOLE`].
pub type Part = (String, String);

/// The key of all the pieces of a file at once.
pub const WHOLE: &str = "";

/// What was handed in, beside what was handed out.
pub struct Source<'a> {
    /// The kit's own files.
    pub originals: &'a Originals,
    /// The student's, by their paths.
    pub files: BTreeMap<String, LabFile>,
}

impl<'a> Source<'a> {
    /// Cuts up the lab files `sent`. One that the student added and never uses is left out.
    pub fn new(originals: &'a Originals, sent: &Files) -> Self {
        let files = sent.iter().map(|(path, file)| (path.clone(), LabFile::new(file))).collect();
        let mut source = Self { originals, files };
        let needed = source.with_modules(originals.lab.keys().map(String::as_str).collect());
        let needed: BTreeSet<String> = needed.into_iter().map(String::from).collect();
        source.files.retain(|path, _| needed.contains(path));
        source
    }

    /// The sources of both libraries. A stub, or the kit's own version of what is
    /// no task, takes the place of each part in `stubbed` and of each missing
    /// file. The tasks `solved` are as they are in the originals.
    pub fn assemble(&self, stubbed: &BTreeSet<Part>, solved: &BTreeSet<&str>) -> Files {
        let Originals { given, lab, stubs, tasks, .. } = self.originals;
        let (mut assembled, empty) = (given.clone(), LabFile::new(b""));
        for path in self.files.keys().chain(lab.keys()).collect::<BTreeSet<_>>() {
            let [original, stub] = [lab, stubs].map(|files| files.get(path).unwrap_or(&empty));
            let here = |(file, key): &'a Part| (file == path).then_some(key.as_str());
            let solved: BTreeSet<&str> =
                solved.iter().filter_map(|&id| here(tasks.get(id)?)).collect();
            let stubbed = stubbed.iter().filter(|(file, _)| file == path);
            let mut keys: BTreeSet<&str> = stubbed.map(|(_, key)| key.as_str()).collect();
            let own = self.files.get(path).filter(|_| !keys.contains(WHOLE));
            keys.retain(|_| own.is_some());
            keys.extend(&solved);
            let text = own.unwrap_or(stub).without(&keys, stub, |piece| {
                match original.piece(&piece.key).filter(|_| solved.contains(&*piece.key)) {
                    Some(solution) => &original.text[solution.range.clone()],
                    None => &stub.text[piece.range.clone()],
                }
            });
            assembled.insert(path.clone(), text.into());
        }
        for path in self.files.keys() {
            let is_stubbed = stubbed.contains(&(path.clone(), WHOLE.into()));
            if !is_stubbed && let Some((root, line)) = self.declaration(path) {
                assembled.entry(root).or_default().extend(line.bytes());
            }
        }
        assembled
    }

    /// The pieces that the code of `task` names, and that those name in turn,
    /// each with its file. Another task is included, but not what that names.
    pub fn used_by(&self, task: &str) -> Vec<(&str, &Piece)> {
        let own = self.originals.tasks.get(task).and_then(|(path, key)| {
            let (path, file) = self.files.get_key_value(path)?;
            Some((path.as_str(), file.piece(key)?))
        });
        let mut used = Vec::from_iter(own);
        let mut done = 0;
        while let Some(&(from, user)) = used.get(done) {
            done += 1;
            if done > 1 && self.originals.task_at(from, &user.key).is_some() {
                continue;
            }
            for (path, file) in self.files.iter().filter(|(path, _)| self.can_see(from, path)) {
                for piece in file.pieces.iter().filter(|piece| piece.is_named_by(user)) {
                    let is_new = !used.iter().any(|(_, other)| std::ptr::eq(*other, piece));
                    used.extend(
                        (is_new && !piece.key.starts_with('@')).then_some((path.as_str(), piece)),
                    );
                }
            }
        }
        used
    }

    /// Whether code in the file `from` may mean something in the file `to`.
    fn can_see(&self, from: &str, to: &str) -> bool {
        let (folder, name) = to.trim_end_matches(".rs").split_once("/lab/").unwrap_or_default();
        let is_named = || self.files[from].pieces.iter().any(|piece| piece.mentions.contains(name));
        from == to
            || from.starts_with(folder) && (!self.originals.lab.contains_key(to) || is_named())
    }

    /// The other tasks that the code of `task` may call.
    pub fn called_by(&self, task: &str) -> impl Iterator<Item = &'a str> {
        let used = self.used_by(task).into_iter().skip(1);
        used.filter_map(|(path, piece)| self.originals.task_at(path, &piece.key))
    }

    /// Whether the body of `task` does nothing but reach its `todo!`.
    pub fn is_bare_stub(&self, task: &str) -> bool {
        let own = self.used_by(task).into_iter().next();
        own.is_some_and(|(path, piece)| self.files[path].is_bare_stub(piece, task))
    }

    /// The `file:line` of a print in `task` or in a helper of it.
    pub fn print_in(&self, task: &str) -> Option<String> {
        self.used_by(task).into_iter().find_map(|(path, piece)| {
            let is_own = self.originals.task_at(path, &piece.key).is_none_or(|id| id == task);
            Some(format!("{path}:{}", self.files[path].print_in(piece).filter(|_| is_own)?))
        })
    }
}
