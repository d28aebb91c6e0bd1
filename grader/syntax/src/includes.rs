//! The other files that a Rust file brings in, or reaches through lab.rs.

use std::collections::BTreeSet;

use crate::tokens::{Token, tokens};

/// The paths of the files that `text`, which is at `path`, may bring in: by `mod name;`,
/// or by a name in quotes, as with `#[path]` and `include_str!`. The modules of a crate's
/// root lie beside it, and those of any other file below it.
pub fn included_paths(path: &str, text: &str, is_crate_root: bool) -> BTreeSet<String> {
    let (beside, _) = path.rsplit_once('/').unwrap_or_default();
    let below = path.trim_end_matches(".rs").trim_end_matches("/mod");
    let modules = if is_crate_root { beside } else { below };

    let mut paths = BTreeSet::new();
    for three in tokens(text).windows(3) {
        let name = three[1].text.trim_start_matches("r#");
        match three[0].text {
            "mod" if three[2].text == ";" => {
                paths.extend([".rs", "/mod.rs"].map(|end| format!("{modules}/{name}{end}")));
            }
            "=" | "(" if name.starts_with('"') => {
                paths.insert(path_from(beside, name.trim_matches('"')));
            }
            _ => {}
        }
    }
    paths
}

/// Where the `relative` path leads from `folder`.
fn path_from(folder: &str, relative: &str) -> String {
    let mut names = Vec::new();
    for name in folder.split('/').chain(relative.split('/')) {
        match name {
            "" | "." => {}
            ".." if names.last().is_some_and(|last| *last != "..") => {
                names.pop();
            }
            _ => names.push(name),
        }
    }
    names.join("/")
}

/// A name by which a lab file may mean another module of its lab.rs.
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ModuleName<'a> {
    /// Without any `r#`.
    pub name: &'a str,
    /// After `use super::*`, any path may begin with a module, or with a type or a crate. For
    /// such a path, this is what follows the `::`, which may tell them apart.
    pub after_a_glob: Option<&'a str>,
}

/// Those in `text`: as in `super::name` and `lab::{name, ..}`, or `name::item` after `super::*`.
pub fn module_names(text: &str) -> Vec<ModuleName<'_>> {
    let tokens = tokens(text);
    let reached = names_below_lab(&tokens);
    let mut names: Vec<ModuleName<'_>> =
        reached.iter().map(|&name| ModuleName { name, after_a_glob: None }).collect();
    if reached.contains("*") {
        for path in tokens.windows(4).filter(|path| starts_path(path, path[0].text)) {
            let name = path[0].text.trim_start_matches("r#");
            names.push(ModuleName { name, after_a_glob: Some(path[3].text) });
        }
    }
    names
}

/// What follows each `super::` and `lab::`, alone or within braces.
fn names_below_lab<'a>(tokens: &[Token<'a>]) -> BTreeSet<&'a str> {
    let mut names = BTreeSet::new();
    for at in 0..tokens.len() {
        let path = &tokens[at..];
        if !starts_path(path, "super") && !starts_path(path, "lab") {
            continue;
        }
        let [next, rest @ ..] = &path[3..] else { continue };
        names.insert(next.text);
        if next.text == "{" {
            let group = rest.iter().take_while(|token| token.depth > next.depth);
            for (before, token) in path[3..].iter().zip(group) {
                if token.depth == next.depth + 1 && ["{", ","].contains(&before.text) {
                    names.insert(token.text);
                }
            }
        }
    }
    names.into_iter().map(|name| name.trim_start_matches("r#")).collect()
}

/// Whether `tokens` begin with `name::`.
fn starts_path(tokens: &[Token<'_>], name: &str) -> bool {
    tokens.iter().take(3).map(|token| token.text).eq([name, ":", ":"])
}

// BEGIN STAFF
#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_is_brought_in_by_a_mod_line_or_by_its_path() {
        let cases: [(&str, &[&str]); 5] = [
            ("pub mod r#b;", &["lab/a/b.rs", "lab/a/b/mod.rs"]),
            ("mod b { }", &[]),
            ("// mod b;\n/* mod c; */", &[]),
            ("#[path = \"./b.rs\"]", &["lab/b.rs"]),
            ("include_str!(\"../b.txt\")", &["b.txt"]),
        ];
        for (text, expected) in cases {
            let paths: Vec<_> = included_paths("lab/a.rs", text, false).into_iter().collect();
            assert_eq!(paths, expected, "{text}");
        }
        assert!(included_paths("src/lib.rs", "mod b;", true).contains("src/b.rs"));
    }

    #[test]
    fn only_the_first_name_of_a_path_is_below_lab() {
        let text = "use super::{a::b, r#c::{d, e}}; crate::lab::f::g(); h::i(); \"super::j\"";
        let names: Vec<_> = names_below_lab(&tokens(text)).into_iter().collect();
        assert_eq!(names, ["a", "c", "f", "{"]);
    }

    #[test]
    fn any_path_may_begin_with_a_module_but_only_after_a_glob() {
        let expected = ModuleName { name: "match", after_a_glob: Some("at") };
        assert!(module_names("use super::*; r#match::at(0);").contains(&expected));
        assert!(!module_names("use super::Node; r#match::at(0);").contains(&expected));
    }
}
// END STAFF
