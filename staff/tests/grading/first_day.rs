//! A student's first commands, on a laptop that is not as tidy as ours.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::Stdio;
use std::{env, process};

use assert_cmd::Command;
use grader::files;
use predicates::prelude::*;
use predicates::str::contains;
use support::{Folder, data, root};

use crate::setup::{make_in, reference, staff, starter_files, unpacked};

/// Puts a `program` that runs `script` on the path of `make`.
fn with_a_fake(starter: &Folder, program: &str, script: &str) {
    files::write(&starter.path("fakes").join(program), format!("#!/bin/sh\n{script}\n")).unwrap();
}

fn make(starter: &Folder, words: &str) -> Command {
    let mut make = make_in(&starter.path(""));
    make.args(words.split(' '));
    make.env("PATH", format!("{}:{}", starter.path("fakes").display(), env::var("PATH").unwrap()));
    make
}

/// Requires that `make` fails with one short message, which has these `words`.
#[track_caller]
fn assert_says(make: &mut Command, words: &str) {
    let stderr = String::from_utf8(make.assert().failure().get_output().stderr.clone()).unwrap();
    let message = &stderr[stderr.find("error: ").expect(&stderr)..stderr.rfind("make").unwrap()];
    let in_one_line = message.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(in_one_line.contains(words) && message.lines().count() <= 3, "{stderr}");
}

#[test]
fn whatever_stands_in_the_way_is_told_in_one_sentence() {
    let new = || unpacked(&starter_files());

    let starter = new();
    fs::create_dir(starter.path("fakes")).unwrap();
    for tool in ["make", "sh", "sed", "fold"] {
        let mut places = env::split_paths(&env::var_os("PATH").unwrap()).collect::<Vec<_>>();
        places.retain(|folder| folder.join(tool).exists());
        std::os::unix::fs::symlink(places[0].join(tool), starter.path("fakes").join(tool)).unwrap();
    }
    assert_says(make(&starter, "check").env("PATH", starter.path("fakes")), "needs Rust: install");

    let starter = new();
    with_a_fake(&starter, "cargo", "echo 'cargo 1.75.0 (1d8b05cdd 2023-11-20)'");
    assert_says(&mut make(&starter, "check"), "needs Rust 1.89 or later, not 1.75");

    let starter = new();
    with_a_fake(&starter, "df", "echo 'my disk 9000000 8900000 102400 99% /'");
    assert_says(&mut make(&starter, "run"), "needs 300 MB and has 100");

    let starter = new();
    assert_says(make(&starter, "test").env("RUSTFLAGS", "-Clinker=none"), "needs a linker");
    let mut offline = make(&starter, "submit");
    offline.env("CARGO_HOME", starter.path("home")).env("CARGO_NET_OFFLINE", "true");
    assert_says(&mut offline, "needs the network");

    fs::remove_dir_all(starter.path(".cargo")).unwrap();
    assert_says(&mut make(&starter, "check"), "lacks its hidden files");
}

#[test]
fn a_word_after_a_command_is_its_task_or_stops_it() {
    let starter = unpacked(&starter_files());
    with_a_fake(
        &starter,
        "cargo",
        r#"case $1 in lab-*) echo "<$*>";; --version) echo cargo 1.99.0; esac"#,
    );
    for (words, runs) in [
        ("check A1", "<lab-check A1>\n"),
        ("check b c", "<lab-check b c>\n"),
        ("reset B2", "<lab-reset B2>\n"),
        ("watch style", "<lab-watch style>\n"),
        ("check submit", "<lab-check>\n<lab-submit>\n"),
        ("update FROM=a.zip ANYWAY=1", "<lab-update --anyway -- a.zip>\n"),
    ] {
        make(&starter, words).assert().success().stdout(runs);
    }
    let refused = make(&starter, "run data/code.txt").assert().failure();
    refused.stdout(contains("lab-run").not()).stderr(contains("needs the name of its setting"));
    for slip in ["TASKS", "task", "GRADEBOK", "ADJUSTS"] {
        let refused = make(&starter, &format!("check {slip}=A")).assert().failure();
        refused.stderr(contains(format!("there is no setting {slip};")));
    }
    make(&starter, "chek").assert().failure().stderr(contains("No rule"));
}

#[test]
fn the_staffs_paths_may_begin_with_a_tilde() {
    let home = Folder::with("class/one/notes.txt", "").and("export.csv", "no gradebook");
    let mut grade = staff(root(), "grade", Path::new("~/marks"));
    grade.env("HOME", home.path("")).args(["--gradebook=~/export.csv", "~/class"]);
    grade.assert().failure().stderr(contains(home.path("export.csv").to_str().unwrap()));
    assert!(home.path("marks").is_dir() && !root().join("~").exists());
}

/// A starter with a cargo that has downloaded nothing, and has built nothing.
struct Laptop {
    home: Folder,
}

impl Laptop {
    fn new() -> Self {
        let folder = unpacked(&files::inside("starter", starter_files()));
        let home = env::var_os("CARGO_HOME").map(Into::into);
        let home = home.unwrap_or(env::home_dir().unwrap().join(".cargo"));
        folder.write("cargo/config.toml", fs::read(home.join("config.toml")).unwrap_or_default());
        Self { home: folder }
    }

    fn cargo(&self, words: &str, is_online: bool) -> process::Command {
        let mut cargo = process::Command::new(env!("CARGO"));
        cargo.args(words.split(' ')).current_dir(self.home.path("starter"));
        cargo.env("CARGO_HOME", self.home.path("cargo")).env("HOME", self.home.path(""));
        cargo.env("RUSTC", grader::build::tool("rustc"));
        cargo.env("CARGO_NET_OFFLINE", (!is_online).to_string());
        cargo.env_remove("CARGO_TARGET_DIR").env_remove("GITHUB_STEP_SUMMARY");
        cargo
    }

    fn offline(&self, words: &str) -> assert_cmd::assert::Assert {
        Command::from_std(self.cargo(words, false)).assert()
    }

    /// The libraries that cargo has compiled more than once.
    fn compiled_twice(&self) -> Vec<String> {
        let mut counts = BTreeMap::<String, usize>::new();
        for entry in fs::read_dir(self.home.path("starter/target/debug/deps")).unwrap() {
            let name = entry.unwrap().file_name().into_string().unwrap();
            if name.ends_with(".rlib") {
                *counts.entry(name.split('-').next().unwrap().into()).or_default() += 1;
            }
        }
        assert!(counts.contains_key("libgrader") && counts.contains_key("libhuffman"));
        counts.into_iter().filter(|(_, count)| *count > 1).map(|(name, _)| name).collect()
    }
}

#[test]
#[ignore = "slow"]
fn slow_after_the_first_command_nothing_is_downloaded_or_compiled_twice() {
    let laptop = Laptop::new();
    let first = Command::from_std(laptop.cargo("lab-check", true)).assert();
    first.stdout(contains("Score: 0/")).stderr(contains("Compiling huffman-lab-grader"));
    laptop.offline("run").code(1).stderr(contains("Task A1 is not written yet"));

    files::write_all(&laptop.home.path("starter"), &reference()).unwrap();
    laptop.home.write("story.txt", data("book.txt"));
    files::write(&laptop.home.path("new.zip"), files::zip(&starter_files()).unwrap()).unwrap();
    for words in ["lab-submit", "test", "lab-run ~/story.txt", "lab-update ~/new.zip", "run"] {
        laptop.offline(words).success().stderr(contains("Compiling huffman-lab-grader").not());
    }
    laptop.offline("lab-check").success().stderr(contains("Compiling").not());
    assert_eq!(laptop.compiled_twice(), [""; 0]);

    // As an editor's cargo has it.
    let lock = File::open(laptop.home.path("starter/target/debug/.cargo-lock")).unwrap();
    lock.lock().unwrap();
    let mut check = laptop.cargo("lab-check", false).stderr(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(check.stderr.take().unwrap()).lines();
    assert!(lines.any(|line| line.unwrap().contains("waiting for file lock")));
    drop(lock);
    assert!(check.wait().unwrap().success());
}

#[test]
#[ignore = "slow"]
fn slow_on_each_system_every_command_wants_the_same_build_of_a_crate() {
    let starter = unpacked(&starter_files());
    for system in ["x86_64-pc-windows-msvc", "aarch64-apple-darwin", "x86_64-unknown-linux-gnu"] {
        let mut features = BTreeMap::new();
        for package in ["grader", "tests", "encode", "decode"] {
            let mut tree = Command::new(env!("CARGO"));
            tree.args(["tree", "--prefix=none", "--no-dedupe", "--format={p}|{f}", "--target"]);
            tree.arg(system).arg(format!("--package=huffman-lab-{package}"));
            let run = tree.current_dir(starter.path("")).assert().success();
            for line in String::from_utf8_lossy(&run.get_output().stdout).lines() {
                let Some((name, wanted)) = line.split_once('|') else { continue };
                let first = features.entry(name.to_owned()).or_insert(wanted.to_owned());
                assert_eq!(first, wanted, "{name}, for {package} on {system}");
            }
        }
        assert!(features.len() > 50);
    }
}
