//! Which file is which, among programs in any language.

use grader::files::Files;

use crate::intake::file_names::{depth, extension, split, stem};
use crate::intake::text::Text;

/// The languages that need no Makefile.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Language {
    C,
    Cpp,
    Java,
    Python,
    Rust,
}

impl Language {
    /// The language of the file at `path`.
    pub fn of(path: &str) -> Option<Self> {
        match &*extension(path) {
            "c" => Some(Self::C),
            "cpp" | "cc" | "cxx" => Some(Self::Cpp),
            "java" => Some(Self::Java),
            "py" => Some(Self::Python),
            "rs" => Some(Self::Rust),
            _ => None,
        }
    }
}

/// Whether the file at `path` is for make.
pub fn is_makefile(path: &str) -> bool {
    ["makefile", "gnumakefile"].contains(&&*split(path).1.to_lowercase())
}

/// Whether the file or folder at `path` is named for `program`, as `Encoder.java` is.
pub fn is_named(path: &str, program: &str) -> bool {
    stem(path).strip_prefix(program).is_some_and(|rest| ["", "r"].contains(&rest))
}

/// Whether the file at `path` is within a folder that is named for `program`.
pub fn is_in_own_folder(path: &str, program: &str) -> bool {
    split(path).0.split('/').any(|folder| is_named(folder, program))
}

/// Whether this is a script, or a finished program for this system.
pub fn is_runnable(contents: &[u8]) -> bool {
    match contents {
        [b'M', b'Z', ..] => cfg!(windows),
        [b'#', b'!', ..] => cfg!(unix),
        [0xcf, 0xfa, 0xed, 0xfe, ..] => cfg!(target_os = "macos"),
        // Type 1 is an object file.
        [0x7f, b'E', b'L', b'F', ..] => cfg!(target_os = "linux") && contents.get(16) != Some(&1),
        _ => false,
    }
}

/// Whether this is a script with the very name of `program`. A shell runs it even without `#!`.
pub fn is_script(path: &str, contents: &[u8], program: &str) -> bool {
    split(path).1 == program && (contents.starts_with(b"#!") || str::from_utf8(contents).is_ok())
}

/// Whether this source has a `main`.
pub fn has_main(contents: &[u8]) -> bool {
    let text = Text::decode(contents).text;
    let code = text.lines().filter_map(|line| line.split("//").next());
    let mut heads =
        code.flat_map(|line| line.split_inclusive('(')).filter_map(|s| s.strip_suffix('('));
    text.contains("__main__") || heads.any(|head| head.split_whitespace().last() == Some("main"))
}

/// How surely this is the source that `program` starts in, if it may be. Less is surer.
pub fn main_rank(path: &str, contents: &[u8], program: &str) -> Option<u8> {
    let is_python = Language::of(path)? == Language::Python;
    let is_hinted = stem(path).contains(program) && !stem(path).contains("test");
    if is_named(path, program) {
        Some(if is_python || has_main(contents) { 0 } else { 2 })
    } else if is_hinted || is_in_own_folder(path, program) {
        (has_main(contents) || is_python && (is_hinted || stem(path) == "main")).then_some(1)
    } else {
        None
    }
}

/// The sources that `program` is likeliest to start in, nearest the top first.
pub fn main_sources<'f>(files: &'f Files, program: &str) -> Vec<&'f str> {
    let ranked = files.iter().filter_map(|(path, contents)| {
        Some((main_rank(path, contents, program)?, depth(path), path.as_str()))
    });
    let mut ranked: Vec<_> = ranked.collect();
    ranked.sort_unstable();
    ranked.iter().filter(|source| source.0 == ranked[0].0).map(|source| source.2).collect()
}

/// The script or finished program that is named for `program`, nearest the top.
pub fn ready_made<'f>(files: &'f Files, program: &str) -> Option<&'f str> {
    let is_it = |(path, contents): &(&String, &Vec<u8>)| {
        is_script(path, contents, program)
            || is_named(path, program) && is_runnable(contents) && Language::of(path).is_none()
    };
    files.iter().filter(is_it).map(|(path, _)| path.as_str()).min_by_key(|path| depth(path))
}
