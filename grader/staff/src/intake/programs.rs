//! Finding the folder that holds `encode` and `decode`, in any language.

pub mod roles;

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Result, bail};
use grader::assignment::paths::CRATES;
use grader::files::Files;

use super::file_names::{depth, extension, original, split};
use super::pile::{Found, Pile};
use super::text::Text;
use super::wording::{listed, preferred};
use roles::{Language, is_makefile, is_named, is_runnable};

/// The folder of the programs, with its sources as UTF-8 under their original names.
pub fn choose(pile: &Pile, notes: &mut Vec<String>) -> Result<Option<Files>> {
    let Some(top) = top_folder(pile, notes) else { return Ok(None) };
    let mut sent: Vec<&Found> = pile.files.iter().filter(|f| f.path.starts_with(top)).collect();
    sent.sort_by_cached_key(|found| found.newest_first());
    let decoded = |found: &Found| Text::decode(&found.contents).with_plain_lines();
    let texts: BTreeMap<&str, String> =
        sent.iter().filter(|f| is_source(&f.path)).map(|f| (&*f.path, decoded(f))).collect();
    // A name such as `part-1.c` is the student's own if their code uses it.
    let words = texts.values().flat_map(|text| text.split([' ', '\t', '\n', '"', '/']));
    let used: BTreeSet<&str> = words.filter(|word| word.contains('-')).collect();

    let (mut files, mut origins) = (Files::new(), BTreeMap::<String, &str>::new());
    for Found { path: sent_as, contents, .. } in sent {
        let (text, (folder, name)) = (texts.get(&**sent_as), split(&sent_as[top.len()..]));
        let restored = original(name).0;
        let is_restored = (text.is_some() || CRATES.contains(&&*restored)) && !used.contains(name);
        let name = if is_restored { &restored } else { name };
        let path = format!("{folder}{}", if is_makefile(name) { "Makefile" } else { name });
        let contents = text.map_or(contents.as_slice(), String::as_bytes);
        match origins.get(&path) {
            Some(newer) if files[&path] != contents => notes.extend(preferred(newer, [sent_as])),
            Some(_) => {}
            None => {
                files.insert(path.clone(), contents.into());
                origins.insert(path, sent_as);
            }
        }
    }

    let mut can_start = files.keys().any(|path| is_makefile(path));
    for program in CRATES {
        let sources = roles::main_sources(&files, program);
        if let [best, others @ ..] = &sources[..]
            && let Some(others) = listed(others).filter(|_| !files.contains_key("Makefile"))
        {
            notes.push(format!("Took {best} for {program}, not {others}."));
        }
        can_start |= !sources.is_empty() || roles::ready_made(&files, program).is_some();
    }
    if !can_start {
        let names = listed(files.keys().filter(|path| is_evidence(path, &files[*path])));
        bail!("{} cannot run on this system; hand in the sources", names.unwrap_or_default());
    }
    Ok(Some(files))
}

/// Whether `pile` has a program's source in a language that the starter has none in.
pub fn has_other_language(pile: &Pile) -> bool {
    let is_other = |path: &str| Language::of(path).is_some_and(|it| it != Language::Rust);
    pile.files.iter().any(|file| is_other(&file.path) && is_evidence(&file.path, &file.contents))
}

fn is_source(path: &str) -> bool {
    let name = original(path).0;
    Language::of(&name).is_some()
        || is_makefile(&name)
        || ["h", "hpp"].contains(&&*extension(&name))
}

fn is_evidence(path: &str, contents: &[u8]) -> bool {
    CRATES.iter().any(|program| is_part(path, contents, program))
}

/// Whether the file at `path` is `program`, for whatever system, or its main source.
fn is_part(path: &str, contents: &[u8], program: &str) -> bool {
    let path = format!("{}{}", split(path).0, original(path).0);
    let is_program = is_runnable(contents) || ["", "exe"].contains(&&*extension(&path));
    is_program && is_named(&path, program) || roles::main_rank(&path, contents, program).is_some()
}

/// The folder that the file at `path` belongs to: its own, or the one above `encode/`.
fn home(path: &str) -> &str {
    let mut folders = path.match_indices('/').map(|(slash, _)| &path[..slash]);
    split(folders.find(|at| CRATES.iter().any(|name| is_named(at, name))).unwrap_or(path)).0
}

/// Of the folders with a Makefile or both programs, the one nearest the top, then the newest.
fn top_folder<'p>(pile: &'p Pile, notes: &mut Vec<String>) -> Option<&'p str> {
    let mut files: Vec<&Found> = pile.files.iter().collect();
    files.sort_by_cached_key(|file| (depth(home(&file.path)), file.newest_first()));
    let homes = |is_wanted: &dyn Fn(&Found) -> bool| -> BTreeSet<&str> {
        files.iter().filter(|file| is_wanted(file)).map(|file| home(&file.path)).collect()
    };
    let [encode, decode] = CRATES.map(|name| homes(&|f| is_part(&f.path, &f.contents, name)));
    let (both, either) = (&encode & &decode, &encode | &decode);
    // A Makefile away from the programs is for something else, such as a report.
    let mut made = homes(&|file| is_makefile(&original(&file.path).0));
    let has_programs =
        |top: &&str| either.range(*top..).next().is_some_and(|at| at.starts_with(top));
    if !either.is_empty() {
        made.retain(has_programs);
    }

    let whole = &made | &both;
    let Some(top) = files.iter().map(|file| home(&file.path)).find(|at| whole.contains(at)) else {
        let mut top = *either.first()?;
        while !either.iter().all(|at| at.starts_with(top)) {
            top = split(top.trim_end_matches('/')).0;
        }
        return Some(top);
    };
    let others = listed(whole.iter().filter(|at| !at.starts_with(top)));
    notes.extend(others.map(|others| format!("Graded the programs in {top}, not in {others}.")));
    // Headers may be in a folder beside src/.
    let above = top.strip_suffix("src/").filter(|at| at.is_empty() || at.ends_with('/'));
    Some(above.filter(|_| !made.contains(top)).unwrap_or(top))
}
