//! The sources to compile: the student's lab files among the given ones, with
//! stand-ins for some parts.

use std::collections::BTreeSet;

use super::{Part, Parts, Submission};
use crate::assignment::ItemPath;
use crate::files::Files;
use crate::syntax::{ItemId, SourceFile, TaskIds, with_stand_ins};

impl Submission<'_> {
    /// The sources of both crates. Each part in `stubbed`, and each missing file, is
    /// as a starter has it. The tasks in `solved` are as the originals have them.
    pub fn assemble(&self, stubbed: &Parts, solved: &TaskIds) -> Files {
        let mut sources = self.originals.given.clone();
        let paths: BTreeSet<&String> = self.files.keys().chain(self.originals.lab.keys()).collect();
        for path in paths {
            sources.insert(path.clone(), self.assemble_file(path, stubbed, solved).into());

            let is_left_out = stubbed.contains(&Part::File(path.clone()));
            if !is_left_out && let Some((lab_root, declaration)) = self.declaration(path) {
                sources.entry(lab_root).or_default().extend(declaration.bytes());
            }
        }
        sources
    }

    fn assemble_file(&self, path: &str, stubbed: &Parts, solved: &TaskIds) -> String {
        // A file that the student added has no original.
        let nothing = SourceFile::default();
        let original = self.originals.lab.get(path).unwrap_or(&nothing);
        let stubs = self.originals.stubs.get(path).unwrap_or(&nothing);

        let solved_functions = solved.iter().filter_map(|task| self.originals.functions.get(task));
        let solved_here = ids_in(path, solved_functions);
        let mut replaced = solved_here.clone();
        let file = match self.files.get(path) {
            Some(file) if !stubbed.contains(&Part::File(path.into())) => {
                replaced.extend(ids_in(path, items_among(stubbed)));
                file
            }
            _ => stubs,
        };
        with_stand_ins(file, &replaced, stubs, |stub| match original.item(&stub.id) {
            Some(solution) if solved_here.contains(&stub.id) => original.text_of(solution),
            _ => stubs.text_of(stub),
        })
    }
}

fn items_among(parts: &Parts) -> impl Iterator<Item = &ItemPath> {
    parts.iter().filter_map(|part| match part {
        Part::Item(item) => Some(item),
        Part::File(_) => None,
    })
}

/// The ids of those `items` that are in the file at `path`.
fn ids_in<'a>(path: &str, items: impl Iterator<Item = &'a ItemPath>) -> BTreeSet<ItemId> {
    items.filter(|item| item.file == path).map(|item| item.id.clone()).collect()
}
