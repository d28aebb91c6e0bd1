//! Which of the files that a student added to `src/lab/` their code uses. Their
//! lab.rs, which would say, is not handed in.

use std::collections::BTreeSet;

use syntax::{Item, ItemId, SourceFile, included_paths, is_ident, module_names};

use super::Submission;

/// No module can have these names, even with `r#`.
const RESERVED: [&str; 5] = ["_", "crate", "self", "Self", "super"];

impl Submission<'_> {
    /// `paths`, with the files that they use, and those that these use in turn.
    pub(crate) fn files_reachable_from(&self, mut paths: BTreeSet<String>) -> BTreeSet<String> {
        loop {
            let mut others = self.files.keys().filter(|path| !paths.contains(*path));
            match others.find(|path| self.is_used_by(&paths, path)) {
                Some(used) => paths.insert(used.clone()),
                None => return paths,
            };
        }
    }

    /// The lab.rs that must declare the file at `path`, and the line that does.
    /// None if the kit declares it, or another of the student's files.
    pub(super) fn declaration(&self, path: &str) -> Option<(String, String)> {
        let (folder, name) = module_of_lab(path)?;
        if self.originals.lab.contains_key(path)
            || self.files.iter().any(|(user, file)| includes(user, file, path))
        {
            return None;
        }
        Some((format!("{folder}/lab.rs"), format!("pub mod r#{name};\n")))
    }

    /// Whether any of the files `users` uses the one at `path`.
    fn is_used_by(&self, users: &BTreeSet<String>, path: &str) -> bool {
        let users: Vec<(&String, &SourceFile)> =
            users.iter().filter_map(|user| self.files.get_key_value(user)).collect();
        if users.iter().any(|(user, file)| includes(user, file, path)) {
            return true;
        }
        let Some((folder, name)) = module_of_lab(path) else { return false };
        let in_crate = users.iter().filter(|(user, _)| user.starts_with(folder));
        let in_crate: Vec<&SourceFile> = in_crate.map(|&(_, file)| file).collect();
        let module = &self.files[path];
        in_crate.iter().any(|user| has_path_to(user, name, module))
            || module.items.iter().any(|item| self.is_called(item, name, module, &in_crate))
    }

    /// Whether `item`, of the `module` with this `name`, is a method that it adds
    /// to a type of another file, and that `users` need.
    fn is_called(
        &self,
        item: &Item,
        name: &str,
        module: &SourceFile,
        users: &[&SourceFile],
    ) -> bool {
        let ItemId::Member { owner, name: method } = &item.id else { return false };
        let is_of_own_type = module.item(&ItemId::Free(owner.clone())).is_some();
        let mut other_files = users.iter().copied().chain(self.originals.lab.values());
        if is_of_own_type || other_files.any(|file| file.item(&item.id).is_some()) {
            return false;
        }
        let mut callers = users.iter().flat_map(|file| &file.items);
        if item.impl_header.is_some() {
            callers.any(|caller| item.is_named_by(caller))
        } else {
            // A trait's methods run unnamed, so the file's own name is the only sign.
            method != "drop" && callers.any(|caller| caller.mentions.contains(name))
        }
    }
}

/// The crate's source folder and the module's name, if `path` can be a module of lab.rs.
fn module_of_lab(path: &str) -> Option<(&str, &str)> {
    let (folder, below) = path.split_once("/lab/")?;
    let name = below.strip_suffix("/mod.rs").or(below.strip_suffix(".rs"))?;
    let is_name = is_ident(name) && name != "mod" && !RESERVED.contains(&name);
    if is_name { Some((folder, name)) } else { None }
}

/// Whether `file`, which is at `user`, itself brings in the file at `path`.
fn includes(user: &str, file: &SourceFile, path: &str) -> bool {
    included_paths(user, &file.text, false).contains(path)
}

/// Whether `user` reaches `module` through lab.rs, by its `name`.
fn has_path_to(user: &SourceFile, name: &str, module: &SourceFile) -> bool {
    let is_in_module = |next: &str| {
        let is_group = ["{", "*"].contains(&next) && !["huffman", "std"].contains(&name);
        is_group || module.item(&ItemId::Free(next.into())).is_some()
    };
    let names = module_names(&user.text);
    names.iter().any(|it| it.name == name && it.after_a_glob.is_none_or(is_in_module))
}

// BEGIN STAFF
#[cfg(test)]
mod tests {
    use super::*;
    use crate::assignment::{Kit, Originals};

    const AT: &str = "pub fn at(byte: u8) -> usize { byte.into() }";

    #[test]
    fn a_file_is_compiled_only_if_the_code_uses_it() {
        let kit = Kit::find().unwrap();
        let originals = Originals::of(&kit).unwrap();
        let reference = kit.lab_files().unwrap();
        let is_compiled = |uses: &str, name: &str, text: &str| {
            let path = format!("encode/src/lab/{name}");
            let mut lab = reference.clone();
            lab.insert("encode/src/lab/count.rs".into(), format!("fn count() {{ {uses} }}").into());
            lab.insert(path.clone(), text.into());
            Submission::new(&originals, &lab).files.contains_key(&path)
        };
        let copy = String::from_utf8(reference["encode/src/lab/queue.rs"].clone()).unwrap();
        let names =
            ["huffman", "match", "std", "node", "Node", "entry", "mod", "self", "a b", "x/y"];
        for name in names.map(|name| format!("{name}.rs")) {
            for text in
                ["", "not Rust {", AT, &copy, "impl Drop for Entry { fn drop(&mut self) {} }"]
            {
                assert!(
                    !is_compiled("use super::*; use std::{mem};", &name, text),
                    "{name}: {text}"
                );
            }
        }
        for (uses, name, text) in [
            ("super::tools::at(0);", "tools.rs", AT),
            ("crate::lab::r#match::at(0);", "match.rs", AT),
            ("use super::{queue::Queue, tools::{at}};", "tools/mod.rs", AT),
            ("use super::*; tools::at(0);", "tools.rs", AT),
            ("use super::*; r#match::at(0);", "match.rs", AT),
            ("mod tools;", "count/tools.rs", AT),
            ("#[path = \"tools.rs\"] mod other;", "tools.rs", AT),
            ("node.is_leaf();", "tools.rs", "impl Node { pub fn is_leaf(&self) {} }"),
            ("node < other;", "node.rs", "impl PartialOrd for Node { fn partial_cmp(&self) {} }"),
        ] {
            assert!(is_compiled(uses, name, text), "{uses}");
        }
    }
}
// END STAFF
