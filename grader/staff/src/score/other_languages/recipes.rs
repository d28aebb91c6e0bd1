//! How each language is built and started where no Makefile does it.

use std::collections::BTreeSet;
use std::env::consts::EXE_SUFFIX;

use grader::files::Files;

use crate::intake::file_names::{extension, split};
use crate::intake::programs::roles::{Language, has_main};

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
    // With `./`, no name can be taken for a flag.
    let (path, built) = (format!("./{source}"), format!("./{source}.built{EXE_SUFFIX}"));
    let compiled = |command: Vec<&str>| Recipe {
        command: words(&[&command, &["-o", &built]]),
        start: Start::of_program(built[2..].into()),
    };
    let headers = files.keys().filter(|path| ["h", "hpp"].contains(&&*extension(path)));
    let includes = BTreeSet::from_iter(headers.map(|path| format!("-iquote./{}", split(path).0)));
    let flags =
        Vec::from_iter(["-w", "-I."].into_iter().chain(includes.iter().map(String::as_str)));
    match Language::of(source) {
        Some(Language::C) => linked(source, files, |sources| {
            compiled([&["cc", "-std=gnu17", "-fcommon"], &flags[..], sources, &["-lm"]].concat())
        }),
        Some(Language::Cpp) => linked(source, files, |sources| {
            compiled([&["c++", "-std=gnu++2a"], &flags[..], sources].concat())
        }),
        Some(Language::Rust) => ["--edition=2021", "--edition=2024"]
            .map(|edition| {
                compiled(vec!["rustc", edition, "-O", "-Awarnings", "--crate-name=program", &path])
            })
            .into(),
        Some(Language::Python) => {
            let python = if cfg!(windows) { "python" } else { "python3" };
            let command = words(&[&[python, &format!("./{}", split(source).1)]]);
            vec![Recipe { command: Vec::new(), start: Start { file: source.into(), command } }]
        }
        Some(Language::Java) => linked(source, files, |sources| java(source, files, sources)),
        None => Vec::new(),
    }
}

fn java(main: &str, files: &Files, sources: &[&str]) -> Recipe {
    let (folder, name) = split(main);
    let text = String::from_utf8_lossy(&files[main]);
    let package =
        text.lines().find_map(|line| line.trim().strip_prefix("package ")?.split_once(';'));
    let package = package.map_or(String::new(), |(package, _)| format!("{}.", package.trim()));
    let class = package + name.rsplit_once('.').unwrap_or_default().0;
    let classes = format!("./{name}.classes");

    let (jvm, output) = (JVM.map(|flag| format!("-J{flag}")), format!("./{folder}{classes}"));
    let flags = ["-encoding", "UTF-8", "-nowarn", "-proc:none", "-d", &output];
    let command = words(&[&["java"], &JVM, &["-cp", &classes, &class]]);
    Recipe {
        command: words(&[&["javac"], &jvm.each_ref().map(String::as_str), &flags, sources]),
        start: Start { file: main.into(), command },
    }
}

fn words(parts: &[&[&str]]) -> Vec<String> {
    parts.concat().into_iter().map(String::from).collect()
}

/// A `recipe` for each set of sources that `main` may need: those that it mentions,
/// none, and all that have no `main`. A broken one then costs only what needs it.
fn linked(main: &str, files: &Files, recipe: impl Fn(&[&str]) -> Recipe) -> Vec<Recipe> {
    let is_java = Language::of(main) == Some(Language::Java);
    let is_kin = |path: &&str| *path != main && Language::of(path) == Language::of(main);
    let mut kin: Vec<&str> = files.keys().map(String::as_str).filter(is_kin).take(200).collect();
    // Of two with one name, as in a folder for each program, the one beside it is its own.
    kin.sort_by_key(|path| (split(path).1, split(path).0 != split(main).0));
    kin.dedup_by_key(|path| split(path).1);
    kin.retain(|path| split(path).1 != split(main).1 && (is_java || !has_main(&files[*path])));

    let (mut mentioned, mut next) = (vec![main], 0);
    while let Some(path) = mentioned.get(next) {
        let text = String::from_utf8_lossy(&files[*path]);
        let is_mentioned = |other: &&str| {
            let (class, _) = split(other).1.rsplit_once('.').unwrap_or_default();
            text.contains(&format!("{class}{}", if is_java { "" } else { ".h" }))
        };
        let new = Vec::from_iter(
            kin.iter().copied().filter(is_mentioned).filter(|it| !mentioned.contains(it)),
        );
        mentioned.extend(new);
        next += 1;
    }
    let mut sets = vec![mentioned];
    for set in [vec![main], [&[main], &kin[..]].concat()] {
        if sets.iter().all(|other| other.len() != set.len()) {
            sets.push(set);
        }
    }
    let recipe = |set: &Vec<&str>| {
        let paths = Vec::from_iter(set.iter().map(|path| format!("./{path}")));
        recipe(&Vec::from_iter(paths.iter().map(String::as_str)))
    };
    sets.iter().map(recipe).collect()
}
