//! The sources to compile: the student's lab files among the given ones, with
//! stand-ins for some parts.

use std::collections::BTreeSet;

use syntax::{Item, ItemId, SourceFile, TaskIds, with_stand_ins, without_strict_lints};

use super::{Part, Parts, Submission};
use crate::assignment::ItemPath;
use crate::files::Files;

/// What is compiled instead of the student's code. The default replaces nothing.
#[derive(Default)]
#[non_exhaustive]
pub struct Replacements {
    /// Parts that are as the starter has them. One that the starter lacks is removed.
    pub from_starter: Parts,
    /// Tasks that are as the reference has them. Only staff have that.
    pub from_reference: TaskIds,
}

impl Replacements {
    /// The starter's version of each of `parts`, and nothing else.
    pub fn stubs_for(parts: &Parts) -> Self {
        Self { from_starter: parts.clone(), from_reference: TaskIds::new() }
    }
}

impl Submission<'_> {
    /// The sources of both crates, with these `replacements`. A file that was not
    /// handed in is as the starter has it.
    pub fn assemble(&self, replacements: &Replacements) -> Files {
        let mut sources = self.originals.given.clone();
        let paths: BTreeSet<&String> = self.files.keys().chain(self.originals.lab.keys()).collect();
        for path in paths {
            sources.insert(path.clone(), self.assemble_file(path, replacements).into());

            // A file that the student added needs a `pub mod` line in lab.rs.
            let is_left_out = replacements.from_starter.contains(&Part::File(path.clone()));
            if !is_left_out && let Some((lab_root, declaration)) = self.declaration(path) {
                sources.entry(lab_root).or_default().extend(declaration.bytes());
            }
        }
        sources
    }

    fn assemble_file(&self, path: &str, replacements: &Replacements) -> String {
        let Replacements { from_starter, from_reference } = replacements;
        // A file that the student added is in neither the reference nor the starter.
        let nothing = SourceFile::default();
        let starter = self.originals.stubs.get(path).unwrap_or(&nothing);
        // In a starter this has stubs too, but there nothing is asked `from_reference`.
        let reference = self.originals.lab.get(path).unwrap_or(&nothing);

        let functions = from_reference.iter().filter_map(|task| self.originals.functions.get(task));
        let solution_ids = ids_in(path, functions);
        let mut replaced_ids = solution_ids.clone();
        let mut base = starter;
        if let Some(own_file) = self.files.get(path)
            && !from_starter.contains(&Part::File(path.into()))
        {
            base = own_file;
            replaced_ids.extend(ids_in(path, items_among(from_starter)));
            replaced_ids.extend(ids_in(path, items_among(&self.overruled)));
        }
        let stand_in = |item| stand_in_for(item, starter, reference, &solution_ids);
        without_strict_lints(&with_stand_ins(base, &replaced_ids, starter, stand_in))
    }
}

/// The text of `item` in the `starter`, or in the `reference` if it is to get a solution.
fn stand_in_for<'a>(
    item: &Item,
    starter: &'a SourceFile,
    reference: &'a SourceFile,
    solution_ids: &BTreeSet<ItemId>,
) -> &'a str {
    match reference.item(&item.id) {
        Some(solution) if solution_ids.contains(&item.id) => reference.text_of(solution),
        _ => starter.text_of(item),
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
