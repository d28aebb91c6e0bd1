//! The commands that the README and the handout show really work, and print
//! what is shown under them.

use std::{env, fs};

use assert_cmd::Command;

use support::{Folder, data, root};

use crate::setup::{fixture, own_target};
use crate::starter::Starter;

/// The code blocks of `page` in `language`.
fn blocks(page: &str, language: &str) -> Vec<String> {
    let text = fs::read_to_string(root().join(page)).unwrap();
    let opening = format!("```{language}\n");
    let blocks = text.split(&opening).skip(1).map(|rest| rest.split("```").next().unwrap().into());
    blocks.collect()
}

/// Runs each `$` line of `page` in the shell that `shell` gives for it, if any.
fn follow(page: &str, shell: impl Fn(&str) -> Option<Command>) {
    let transcript = format!("\n{}", blocks(page, "console").concat());
    assert!(transcript.matches("\n$ ").count() > 3);
    for step in transcript.split("\n$ ").skip(1) {
        let (line, shown) = step.split_once('\n').unwrap_or((step, ""));
        let Some(mut shell) = shell(line) else { continue };
        let run =
            shell.args(["-c", &line.replace("=submissions", "=\"$CLASS\"")]).assert().success();
        let printed = String::from_utf8_lossy(&run.get_output().stdout);
        for expected in shown.lines().filter(|line| line.trim() != "...") {
            assert!(printed.contains(expected), "{line} does not print {expected}:\n{printed}");
        }
    }
}

pub fn follow_the_handout(solved: &Starter) {
    follow("docs/lab.md", |_| Some(solved.command("sh")));
    assert!(fs::read(solved.path().join("out/decoded.txt")).unwrap() == data("book.txt"));
}

#[test]
fn the_handouts_rust_compiles() {
    let folder = Folder::with("train.rs", blocks("docs/lab.md", "rust").concat());
    let mut rustc = Command::new(grader::build::tool("rustc"));
    rustc.args(["--edition=2024", "--crate-type=lib", "--emit=metadata", "train.rs"]);
    rustc.current_dir(folder.path("")).assert().success();
}

#[test]
#[ignore = "slow"]
fn slow_the_readmes_commands_work() {
    let (target, _turn) = own_target();
    let home = Folder::with("novel.txt", data("book.txt"));
    grader::files::write_all(&home.path("submissions/one"), &fixture("c")).unwrap();
    let path = format!("{}:{}", home.path("bin").display(), env::var("PATH").unwrap());
    follow("README.md", |line| {
        if line.starts_with("make test") {
            return None;
        }
        let mut shell = Command::new("sh");
        shell.env("PATH", &path).env("CARGO_INSTALL_ROOT", home.path(""));
        shell.env("CLASS", home.path("submissions")).env("OUT", home.path("out"));
        shell.env("CARGO_PROFILE_RELEASE_OPT_LEVEL", "0").env_remove("GITHUB_STEP_SUMMARY");
        if line.starts_with("encode") || line.starts_with("decode") {
            shell.current_dir(home.path(""));
        } else {
            shell.current_dir(root());
        }
        // An unoptimised release build must be kept out of the usual folder.
        if line.starts_with("cargo install") {
            shell.env("CARGO_TARGET_DIR", &target);
        }
        Some(shell)
    });
    assert!(home.text("out/grades.csv").contains("one,100"));
}
