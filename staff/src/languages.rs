//! Which file is which, among programs in any language.

use std::collections::BTreeMap;

use grader::files::Files;

use crate::archives::file_names::{depth, extension, split, stem};
use crate::text::Text;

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

/// Whether the file at `path` is a header of C or C++.
pub fn is_header(path: &str) -> bool {
    ["h", "hpp"].contains(&extension(path).as_str())
}

/// Whether the file at `path` is for make.
pub fn is_makefile(path: &str) -> bool {
    ["makefile", "gnumakefile"].contains(&&*split(path).1.to_lowercase())
}

/// Whether the file or folder at `path` is named for `program`, as `Encoder.java` is.
pub fn is_named_for(path: &str, program: &str) -> bool {
    stem(path).strip_prefix(program).is_some_and(|rest| ["", "r"].contains(&rest))
}

/// Whether the file at `path` is within a folder that is named for `program`.
pub fn is_in_own_folder(path: &str, program: &str) -> bool {
    split(path).0.split('/').any(|folder| is_named_for(folder, program))
}

/// Whether this is a script, or a finished program for this system.
pub fn is_runnable(contents: &[u8]) -> bool {
    match contents {
        [b'M', b'Z', ..] => cfg!(windows),
        [b'#', b'!', ..] => cfg!(unix),
        [0xcf, 0xfa, 0xed, 0xfe, ..] => cfg!(target_os = "macos"),
        // Byte 16 is the file's type, and 1 is an object file.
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
    let calls = code.flat_map(|line| line.split_inclusive('('));
    let mut before_brackets = calls.filter_map(|piece| piece.strip_suffix('('));
    text.contains("__main__")
        || before_brackets.any(|piece| piece.split_whitespace().last() == Some("main"))
}

/// How a source shows that a program starts in it, the surest way first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum MainSign {
    /// It is named for the program, and can be started.
    NameAndMain,
    /// It can be started, and its name or its folder hints at the program.
    HintAndMain,
    /// It is named for the program, but has no `main` that we can see.
    NameAlone,
}

/// The sign, if there is one, that `program` starts in this source.
pub fn main_sign(path: &str, contents: &[u8], program: &str) -> Option<MainSign> {
    // Any Python file can be started.
    let is_python = Language::of(path)? == Language::Python;
    if is_named_for(path, program) {
        let can_start = is_python || has_main(contents);
        return Some(if can_start { MainSign::NameAndMain } else { MainSign::NameAlone });
    }
    let name_hints = stem(path).contains(program) && !stem(path).contains("test");
    if !name_hints && !is_in_own_folder(path, program) {
        return None;
    }
    let can_start = has_main(contents) || is_python && (name_hints || stem(path) == "main");
    if can_start { Some(MainSign::HintAndMain) } else { None }
}

/// The sources that `program` is likeliest to start in, nearest the top first.
pub fn main_sources<'f>(files: &'f Files, program: &str) -> Vec<&'f str> {
    let mut by_sign: BTreeMap<MainSign, Vec<&str>> = BTreeMap::new();
    for (path, contents) in files {
        if let Some(sign) = main_sign(path, contents, program) {
            by_sign.entry(sign).or_default().push(path);
        }
    }
    let mut surest = by_sign.into_values().next().unwrap_or_default();
    surest.sort_by_key(|path| depth(path));
    surest
}

/// The script or finished program that is named for `program`, nearest the top.
pub fn ready_made<'f>(files: &'f Files, program: &str) -> Option<&'f str> {
    let is_it = |(path, contents): &(&String, &Vec<u8>)| {
        is_script(path, contents, program)
            || is_named_for(path, program) && is_runnable(contents) && Language::of(path).is_none()
    };
    files.iter().filter(is_it).map(|(path, _)| path.as_str()).min_by_key(|path| depth(path))
}
