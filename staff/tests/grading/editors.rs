//! What git, search tools and editors make of a starter.

use assert_cmd::Command;
use grader::files::Files;
use serde_json::Value;
use support::Folder;

use crate::setup::{starter_files, unpacked};

/// The lines that git prints, for someone whose global gitignore has these `patterns`.
fn git(starter: &Folder, patterns: &str, words: &str) -> Vec<String> {
    let global = Folder::with("ignore", patterns);
    let mut git = Command::new("git");
    git.arg("-c").arg(format!("core.excludesFile={}", global.path("ignore").display()));
    let run = git.args(words.split(' ')).current_dir(starter.path("")).assert().success();
    String::from_utf8_lossy(&run.get_output().stdout).lines().map(String::from).collect()
}

fn is_the_students(path: &str) -> bool {
    path.contains("/src/lab/") || path == "answers.md"
}

/// The Rust files of the kit's among `paths`.
fn kits_rust<'a>(paths: impl Iterator<Item = &'a String>) -> Vec<&'a String> {
    paths.filter(|path| path.ends_with(".rs") && !is_the_students(path)).collect()
}

/// The kit's Rust files that the handout has students read.
fn to_read(files: &Files) -> Vec<&String> {
    let handout = String::from_utf8_lossy(&files["docs/lab.md"]);
    let named = kits_rust(files.keys().filter(|path| handout.contains(*path)));
    assert!(named.len() < 10 && named.iter().any(|path| *path == "encode/src/node.rs"));
    named
}

#[test]
#[ignore = "needs git"]
fn git_keeps_every_file_and_folds_the_kits() {
    let files = starter_files();
    let starter = unpacked(&files).and("target/debug/lab", "").and("out/results.json", "");
    git(&starter, "", "init");
    let usual = "build/\nbin/\ndata\n*.lock\n*.txt\n*.html\n.vscode/\n.cargo\nMakefile\n";
    let kept = git(&starter, usual, "ls-files --others --exclude-standard");
    assert!(kept.iter().eq(files.keys()), "{kept:?}");

    // Search tools read .ignore as git reads its own.
    let searched = git(&starter, "", "ls-files --others --exclude-from=.ignore");
    assert_eq!(kits_rust(searched.iter()), to_read(&files));
    assert_eq!(searched.iter().filter(|path| is_the_students(path)).count(), 9);

    let unfolded = git(&starter, "", "ls-files --others :(attr:!linguist-generated)");
    assert_eq!(kits_rust(unfolded.iter()), to_read(&files));
    assert_eq!(unfolded.iter().filter(|path| is_the_students(path)).count(), 9);
}

/// The `files` that no pattern of VS Code's `setting` fits.
fn untouched_by<'a>(setting: &str, files: &'a Files) -> Vec<&'a String> {
    let settings: Value = serde_json::from_slice(&files[".vscode/settings.json"]).unwrap();
    let patterns = settings[setting].as_object().unwrap();
    let fits = |pattern: &String, path: &str| {
        path == pattern || path.starts_with(&format!("{}/", pattern.trim_end_matches("/**")))
    };
    files.keys().filter(|path| !patterns.keys().any(|pattern| fits(pattern, path))).collect()
}

#[test]
fn the_editor_shows_the_students_files_and_locks_the_kits() {
    let files = starter_files();
    let shown = untouched_by("files.exclude", &files);
    assert_eq!(kits_rust(shown.iter().copied()), to_read(&files));
    let editable = untouched_by("files.readonlyInclude", &files);
    assert!(kits_rust(editable.iter().copied()).is_empty());
    for path in files.keys().filter(|path| is_the_students(path) || *path == "README.md") {
        assert!(shown.contains(&path) && editable.contains(&path), "{path}");
    }

    let container = String::from_utf8_lossy(&files[".devcontainer/devcontainer.json"]);
    assert!(container.contains("\"rust:1.") && container.contains("not been tried"));
    assert!(!files.keys().any(|path| path.contains("compat") || path.contains("released")));
}
