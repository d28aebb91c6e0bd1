//! What a student sent for a person to read: a write-up, a photograph, a note.

use grader::files::Files;

use super::programs::is_source;
use crate::archives::file_names::{extension, fit_for_a_name, original_name, split};
use crate::archives::{SentFile, Unpacked};
use crate::languages::is_runnable;
use crate::publish::other_languages::SAMPLE_BOOKS;

/// Any file may be a document, but for sources and those with one of these endings.
const OTHER_ENDINGS: &str = "a bak class cmake d dll dylib exe iml jar json lock log mk o obj orig \
    out pdb pyc rlib rmeta sh so swp toml yaml yml";

/// Nor are these, which the starter has, or which a program reads or writes.
const OTHER_NAMES: &str = "book.txt cmakelists.txt code.txt commands.md decode decoded.txt encode \
    encoded.gz encoded.txt formats.md frequencies.txt handout.html lab.md license \
    other-languages.html other-languages.md receipt requirements.txt tree.svg";

/// A browser would run the scripts in a file with one of these endings.
const PAGES: [&str; 6] = ["htm", "html", "mht", "svg", "xhtml", "xml"];

/// Where the starter has the parts of its own pages.
const TEMPLATES: &str = "huffman/templates/";

/// With more than this many, the rest are taken for data, such as a folder of samples.
const MOST: usize = 100;

/// The documents among the files `unpacked`, nearest the top first, by names that differ.
/// Of those that hold the same, one is kept.
pub fn among(unpacked: &Unpacked, is_wanted: impl Fn(&SentFile) -> bool) -> Files {
    let mut files: Vec<&SentFile> =
        unpacked.files.iter().filter(|file| is_document(file) && is_wanted(file)).collect();
    files.sort_by_cached_key(|file| file.best_first());

    let mut documents = Files::new();
    for file in files.into_iter().take(MOST) {
        if !documents.values().any(|contents| *contents == file.contents) {
            documents.insert(free_name(file, &documents), file.contents.clone());
        }
    }
    documents
}

fn is_document(file: &SentFile) -> bool {
    let name = original_name(&file.path).to_lowercase();
    let is_in = |list: &str, word: &str| list.split(' ').any(|listed| listed == word);
    let is_hidden = file.path.split('/').any(|name| name.starts_with('.'));
    !is_source(&file.path)
        && !is_runnable(&file.contents)
        && !is_in(OTHER_ENDINGS, &extension(&name))
        && !is_in(OTHER_NAMES, &name)
        && !is_hidden
        && !file.path.contains(TEMPLATES)
        && !file.path.contains(SAMPLE_BOOKS)
        && !file.contents.is_empty()
}

/// The name of `file`, fit for any system, and with a number in front if it is `taken`.
fn free_name(file: &SentFile, taken: &Files) -> String {
    let mut name = fit_for_a_name(split(&file.path).1);
    if PAGES.contains(&extension(&name).as_str()) {
        name += ".txt";
    }
    let is_free = |name: &String| !taken.keys().any(|other| other.eq_ignore_ascii_case(name));
    let numbered = (2..).map(|number| format!("{number} {name}"));
    [name.clone()].into_iter().chain(numbered).find(is_free).expect("the numbers never end")
}
