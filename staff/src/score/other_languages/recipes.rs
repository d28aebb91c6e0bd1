//! How each language is built and started where no Makefile does it.

use std::collections::BTreeSet;
use std::env::consts::EXE_SUFFIX;

use grader::files::Files;

use crate::archives::file_names::split;
use crate::languages::{Language, has_main, is_header};

/// No more sources than this are thought to belong to one program.
const MOST_SOURCES: usize = 200;

/// These keep a Java machine small, and quick to start.
const JVM: [&str; 4] =
    ["-XX:+UseSerialGC", "-XX:-UsePerfData", "-XX:TieredStopAtLevel=1", "-Xmx400m"];

/// How a program is started.
pub struct Start {
    /// Its file. It runs in that file's folder, where it may look for its data.
    pub file: String,
    /// The interpreter and its arguments, unless the file itself is run.
    pub command: Vec<String>,
}

impl Start {
    /// For a script or a finished program.
    pub fn of_program(file: String) -> Self {
        Self { file, command: Vec::new() }
    }
}

/// One way to build a program.
pub struct Recipe {
    /// The compiler and its arguments, if it needs one.
    pub command: Vec<String>,
    /// What to do if that succeeds.
    pub start: Start,
}

/// The ways to build the program that begins in `source`, the likeliest first.
pub fn of(source: &str, files: &Files) -> Vec<Recipe> {
    let for_each_set = |recipe: &dyn Fn(&[String]) -> Recipe| {
        source_sets(source, files).iter().map(|sources| recipe(sources)).collect()
    };
    match Language::of(source) {
        Some(Language::C) => for_each_set(&|sources| {
            let compiler = words(&["cc", "-std=gnu17", "-fcommon"]);
            compiled(source, [compiler, c_flags(files), sources.into(), words(&["-lm"])].concat())
        }),
        Some(Language::Cpp) => for_each_set(&|sources| {
            let compiler = words(&["c++", "-std=gnu++2a"]);
            compiled(source, [compiler, c_flags(files), sources.into()].concat())
        }),
        Some(Language::Java) => for_each_set(&|sources| java(source, files, sources)),
        Some(Language::Python) => vec![python(source)],
        Some(Language::Rust) => vec![rust(source, "2021"), rust(source, "2024")],
        None => Vec::new(),
    }
}

/// `path` as an argument. With `./`, no name can be taken for a flag.
fn argument(path: &str) -> String {
    format!("./{path}")
}

fn words(words: &[&str]) -> Vec<String> {
    words.iter().map(|&word| word.into()).collect()
}

/// The recipe in which `command` makes a program beside its `source`.
fn compiled(source: &str, mut command: Vec<String>) -> Recipe {
    let program = format!("{source}.built{EXE_SUFFIX}");
    command.extend(["-o".into(), argument(&program)]);
    Recipe { command, start: Start::of_program(program) }
}

/// No warnings, and headers are found wherever they are among the `files`.
fn c_flags(files: &Files) -> Vec<String> {
    let headers = files.keys().filter(|path| is_header(path));
    let includes: BTreeSet<String> =
        headers.map(|path| format!("-iquote./{}", split(path).0)).collect();
    words(&["-w", "-I."]).into_iter().chain(includes).collect()
}

fn rust(source: &str, edition: &str) -> Recipe {
    let edition = format!("--edition={edition}");
    let path = argument(source);
    compiled(source, words(&["rustc", &edition, "-O", "-Awarnings", "--crate-name=program", &path]))
}

fn python(source: &str) -> Recipe {
    let python = if cfg!(windows) { "python" } else { "python3" };
    let command = vec![python.into(), argument(split(source).1)];
    Recipe { command: Vec::new(), start: Start { file: source.into(), command } }
}

fn java(main: &str, files: &Files, sources: &[String]) -> Recipe {
    let (folder, name) = split(main);
    let text = String::from_utf8_lossy(&files[main]);
    let package =
        text.lines().find_map(|line| line.trim().strip_prefix("package ")?.split_once(';'));
    let class = match package {
        Some((package, _)) => format!("{}.{}", package.trim(), without_extension(name)),
        None => without_extension(name).into(),
    };
    let classes = format!("./{name}.classes");

    let mut compile = words(&["javac"]);
    compile.extend(JVM.map(|flag| format!("-J{flag}")));
    compile.extend(words(&["-encoding", "UTF-8", "-nowarn", "-proc:none"]));
    compile.extend(["-d".into(), format!("./{folder}{classes}")]);
    compile.extend_from_slice(sources);
    let run = [words(&["java"]), words(&JVM), words(&["-cp", &classes, &class])].concat();
    Recipe { command: compile, start: Start { file: main.into(), command: run } }
}

fn without_extension(name: &str) -> &str {
    name.rsplit_once('.').map_or("", |(before, _)| before)
}

/// Each set of sources to try `main` with, as arguments: those that it mentions, none,
/// and all that could be part of it. A broken source then costs only what needs it.
fn source_sets(main: &str, files: &Files) -> Vec<Vec<String>> {
    let helpers = possible_helpers(main, files);
    let all = [&[main], &helpers[..]].concat();
    let mut sets: Vec<Vec<String>> = Vec::new();
    for set in [with_those_mentioned(main, &helpers, files), vec![main], all] {
        // The smaller of any two is within the larger, so two of one size are the same.
        if sets.iter().all(|earlier| earlier.len() != set.len()) {
            sets.push(set.into_iter().map(argument).collect());
        }
    }
    sets
}

/// The other sources in the language of `main` that could be linked with it.
fn possible_helpers<'f>(main: &str, files: &'f Files) -> Vec<&'f str> {
    let language = Language::of(main);
    let (main_folder, main_name) = split(main);
    let others = files.keys().filter(|path| *path != main && Language::of(path) == language);
    let mut helpers: Vec<&str> = others.map(String::as_str).take(MOST_SOURCES).collect();
    // Of two with one name, as in a folder for each program, the one beside `main` is its own.
    helpers.sort_by_key(|path| (split(path).1, split(path).0 != main_folder));
    helpers.dedup_by_key(|path| split(path).1);
    // Only in Java may several sources of one program have a `main`.
    let may_have_main = language == Some(Language::Java);
    helpers
        .retain(|path| split(path).1 != main_name && (may_have_main || !has_main(&files[*path])));
    helpers
}

/// `main`, the `helpers` whose header or class it mentions, and those that these do.
fn with_those_mentioned<'f>(main: &'f str, helpers: &[&'f str], files: &Files) -> Vec<&'f str> {
    let ending = if Language::of(main) == Some(Language::Java) { "" } else { ".h" };
    let mut sources = vec![main];
    let mut next = 0;
    while let Some(&source) = sources.get(next) {
        next += 1;
        let text = String::from_utf8_lossy(&files[source]);
        for helper in helpers {
            let mention = format!("{}{ending}", without_extension(split(helper).1));
            if text.contains(&mention) && !sources.contains(helper) {
                sources.push(helper);
            }
        }
    }
    sources
}
