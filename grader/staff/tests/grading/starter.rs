//! A student's way through a real starter, from 0 to full marks.

use std::path::PathBuf;

use assert_cmd::Command;
use grader::files::{self, Files};
use predicates::prelude::*;
use predicates::str::{contains, ends_with};
use support::{Folder, root};

use crate::{own_target, reference, staff, with_body};

/// A generated starter, in a path with spaces, and the target folder to build it in.
pub struct Starter(Folder, PathBuf);

impl Starter {
    fn new(target: PathBuf) -> Self {
        let starter = Self(Folder::default(), target);
        staff(root(), "starter", &starter.0.path("lab 2")).assert().success();
        starter
    }

    pub fn path(&self) -> PathBuf {
        self.0.path("lab 2/starter")
    }

    /// `program`, run in the starter.
    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.path()).env("CARGO_PROFILE_RELEASE_OPT_LEVEL", "0");
        command.env("CARGO_TARGET_DIR", &self.1);
        command.env("GITHUB_STEP_SUMMARY", self.0.path("summary.md")).env_remove("CLICOLOR_FORCE");
        command
    }

    fn cargo(&self, words: &str) -> assert_cmd::assert::Assert {
        self.command(env!("CARGO")).args(words.split(' ')).assert()
    }

    fn save(&self, lab: &Files) {
        files::write_all(&self.path(), lab).unwrap();
    }
}

#[test]
fn the_starter_holds_nothing_of_the_staffs() {
    let starter = Starter::new(PathBuf::new());
    let all = files::read(&starter.path(), &[""]).unwrap();
    assert!(all.contains_key(".github/workflows/check.yml"));
    let text = String::from_utf8(all.into_values().flatten().collect()).unwrap();
    let release = "a1_tables_of_every_size";
    let solutions =
        ["get_or_insert_default();", "is_lighter", "entry.next.take()", "fn visit(node"];
    for secret in
        solutions.iter().chain(&[release, "your own seed", "SOLUTION", "landlock", "lab-staff"])
    {
        assert!(!text.contains(secret), "{secret}");
    }
}

#[test]
fn a_student_gets_from_nothing_to_full_marks() {
    let (target, _turn) = own_target();
    let starter = Starter::new(target);
    let untouched = starter.cargo("lab-check").code(1).stdout(ends_with("Score: 0/55\n"));
    untouched.stdout(contains("A1 is not written yet").and(contains("only the public checks")));
    starter.cargo("build --locked --bins").success().stderr(contains("warning").not());
    starter
        .cargo("run -q --bin encode -- data/book.txt")
        .code(1)
        .stderr(contains("task C1 is not"));
    let decode = "run -q --bin decode -- data/encoded.txt -c data/code.txt";
    starter.cargo(decode).code(1).stderr(contains("task A1 is not"));
    starter.cargo("lab-check Z9").code(1).stderr(contains("there is no task Z9"));

    let part = |names: &[&str]| {
        reference().into_iter().filter(|(path, _)| names.iter().any(|n| path.contains(n))).collect()
    };
    starter.save(&part(&["walk", "join"]));
    starter.cargo("lab-check B3").code(1).stdout(contains("needs B1, B2"));
    starter.save(&part(&["rebuild"]));
    starter.cargo("lab-check A").success().stdout(ends_with("Score: 13/13\n"));
    starter.save(&part(&["queue", "codes"]));
    starter.cargo("lab-check B").success().stdout(ends_with("Score: 25/25\n"));

    for (body, message) in [
        ("let x: u8 = \"one\";", "mismatched types"),
        ("None.unwrap()", "encode/src/lab/ratio.rs:"),
        ("loop {}", "endless loop"),
        ("loop { println!(\"here\"); }", "printed more than"),
        ("let mut all = vec![]; loop { all.push([1; 4096]); }", "MB of memory"),
        ("compression_ratio(input_bytes, encoded_bits)", "overflowed the stack"),
    ] {
        starter.save(&with_body("C2", body));
        let run = starter.cargo("lab-check C2").code(1).stdout(contains(message));
        run.stdout(ends_with("Score: 0/3\n").and(contains("\x1b").not()));
    }

    starter.save(&reference());
    let solved = starter.cargo("lab-check").success().stdout(ends_with("Score: 55/55\n"));
    solved.stdout(contains("compression ratio of 1."));
    assert!(starter.0.text("summary.md").contains("## Score: 55/55"));
    assert!(starter.0.text("lab 2/starter/out/results.json").contains("\"score\": 55.0"));
    starter.cargo("lab-submit").success();
    assert!(
        starter.0.read("lab 2/starter/out/submission.zip") == files::zip(&reference()).unwrap()
    );
    #[cfg(unix)]
    crate::manual::follow_the_handout(&starter);
}

#[test]
fn staff_score_the_untouched_starter_0() {
    let starter = Starter::new(PathBuf::new());
    let run = staff(root(), "score", &starter.0.path("out"))
        .arg(starter.0.path("lab 2/starter.zip"))
        .assert();
    run.code(1).stdout(ends_with("Score: 0/100\n"));
}
