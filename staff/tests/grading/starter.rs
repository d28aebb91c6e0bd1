//! A student's way through a real starter, from 0 to full marks.

use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::path::PathBuf;

use assert_cmd::Command;
use grader::files::{self, Files};
use insta::assert_snapshot;
use predicates::prelude::*;
use predicates::str::{contains, ends_with};
use support::{Folder, root};

use crate::asking;
#[cfg(unix)]
use crate::setup::COUNT;
use crate::setup::{
    HEAP, QUEUE, RATIO, own_target, reference, replaced, staff, with_a_module, with_bodies,
    with_body,
};

/// A generated starter, in a path with spaces, and the target folder to build it in.
pub struct Starter {
    folder: Folder,
    pub target: PathBuf,
}

impl Starter {
    fn new(target: PathBuf) -> Self {
        let starter = Self { folder: Folder::default(), target };
        staff(root(), "starter", &starter.folder.path("lab 2")).assert().success();
        starter
    }

    pub fn path(&self) -> PathBuf {
        self.folder.path("lab 2/starter")
    }

    /// `program`, run in the starter.
    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.path());
        command.env("CARGO_TARGET_DIR", &self.target);
        command
            .env("GITHUB_STEP_SUMMARY", self.folder.path("summary.md"))
            .env_remove("CLICOLOR_FORCE");
        command
    }

    pub fn cargo(&self, words: &str) -> assert_cmd::assert::Assert {
        self.command(env!("CARGO")).args(words.split(' ')).assert()
    }

    /// What `make check` prints for `task`, which must fail.
    fn screen(&self, task: &str) -> String {
        let run = self.cargo(&format!("lab-check {task}")).code(1);
        String::from_utf8_lossy(&run.get_output().stdout).into()
    }

    pub fn save(&self, lab: &Files) {
        files::write_all(&self.path(), lab).unwrap();
    }
}

#[test]
fn the_starter_holds_nothing_of_the_staffs() {
    let starter = Starter::new(PathBuf::new());
    let all = files::read(&starter.path(), &[""]).unwrap();
    assert!(starter.folder.text("lab 2/other-languages.md").contains("What is judged"));
    let workflow = String::from_utf8_lossy(&all[".github/workflows/check.yml"]);
    assert!(workflow.contains("rustup default 1.") && !workflow.contains("stable"), "{workflow}");
    for (path, contents) in all.iter().filter(|(path, _)| path.starts_with("grader/")) {
        assert!(!String::from_utf8_lossy(contents).contains("cfg(test)"), "{path}");
        assert!(!path.ends_with("/tests.rs"), "{path}");
    }
    let text = String::from_utf8(all.into_values().flatten().collect()).unwrap();
    let release = "a1_tables_of_every_size";
    let solutions =
        ["get_or_insert_default();", "is_lighter", "entry.next.take()", "fn visit(node"];
    for secret in solutions.iter().chain(&[
        release,
        "your own seed",
        "SOLUTION",
        "landlock",
        "name = \"insta\"",
        "lab-staff",
        "Answer key",
    ]) {
        assert!(!text.contains(secret), "{secret}");
    }
}

#[test]
#[ignore = "slow"]
fn slow_a_student_gets_from_nothing_to_full_marks() {
    let (target, _turn) = own_target();
    let starter = Starter::new(target);
    let untouched = starter
        .cargo("lab-check")
        .code(1)
        .stdout(contains("55 of the lab's 100 points.\nScore: 0/55\nNext: "));
    untouched.stdout(contains("A1 is not written yet").and(ends_with("`make check TASK=A1`.\n")));
    starter.cargo("build --locked --bins").success().stderr(contains("warning").not());
    starter
        .cargo("run -q --bin encode -- data/book.txt")
        .code(1)
        .stderr(contains("task C1 is not"));
    let decode = "run -q --bin decode -- data/encoded.txt -c data/code.txt";
    starter.cargo(decode).code(1).stderr(contains("task A1 is not"));
    starter.cargo("lab-run").code(1).stderr(contains("Task A1 is not written yet"));
    if cfg!(unix) {
        let make = starter.command("make").arg("check").assert().code(2);
        make.stderr(contains("only means \"not full marks yet\""));
    }
    starter.cargo("lab-check Z9").code(1).stderr(contains("there is no task Z9"));

    let part = |names: &[&str]| {
        reference().into_iter().filter(|(path, _)| names.iter().any(|n| path.contains(n))).collect()
    };
    starter.save(&part(&["walk", "join"]));
    assert_snapshot!("a_task_that_waits", starter.screen("B3"));
    starter.save(&part(&["rebuild"]));
    starter.cargo("lab-check A").success().stdout(ends_with("Score: 13/13\n"));
    assert_snapshot!("a_part_that_is_begun", starter.screen("A,B"));
    starter.save(&part(&["queue", "codes"]));
    starter.cargo("lab-check B").success().stdout(ends_with("Score: 25/25\n"));

    for (name, task, body) in [
        ("a_panic", "C2", "None.unwrap()"),
        ("a_wrong_number", "C2", "Some((8 * input_bytes / encoded_bits.max(1)) as f64)"),
        ("a_wrong_list", "B1", "self.head = Some(Box::new(Entry { node, next: None }));"),
        ("a_wrong_tree", "A1", "let _ = table;\nNode::default()"),
    ] {
        starter.save(&with_body(task, body));
        assert_snapshot!(name, starter.screen(task));
    }

    starter.save(&reference());
    let solved = starter.cargo("lab-check").success().stdout(ends_with("Score: 55/55\n"));
    solved.stdout(contains("comes back whole").and(contains("only the public checks")));
    assert!(starter.folder.text("summary.md").contains("## Score: 55/55"));
    assert!(starter.folder.text("lab 2/starter/out/results.json").contains("\"score\": 55.0"));
    let mut without_clippy = starter.command(env!("CARGO"));
    let run = without_clippy.arg("lab-check").env("CLIPPY_DRIVER", "no-such-program").assert();
    run.success().stdout(contains("clippy is missing on this machine"));
    // Windows could not replace the program that `make watch` is running.
    let lab = || fs::read(starter.target.join(format!("debug/lab{EXE_SUFFIX}"))).unwrap();
    let before = lab();
    starter.cargo("lab-submit").success();
    assert!(lab() == before);
    let mut handed_in = reference();
    handed_in.extend(files::read(&starter.path(), &["answers.md"]).unwrap());
    assert!(
        starter.folder.read("lab 2/starter/out/submission.zip") == files::zip(&handed_in).unwrap()
    );
    #[cfg(unix)]
    crate::manual::follow_the_handout(&starter);
}

#[test]
#[ignore = "slow"]
fn slow_a_student_is_helped_with_whatever_goes_wrong_on_the_way() {
    let (target, _turn) = own_target();
    let starter = Starter::new(target);
    starter.cargo("fmt --check").success();
    for (body, message) in [
        ("let x: u8 = \"one\";", "mismatched types"),
        ("loop {}", "endless loop"),
        ("loop { println!(\"{:9999}\", 1); }", "printed more than"),
        ("let mut all = vec![]; loop { all.push(vec![0; 1 << 24]); }", "MB of memory"),
        ("compression_ratio(input_bytes, encoded_bits)", "overflowed the stack"),
    ] {
        // Wine ends only the thread whose stack overflows.
        if message.contains("stack") && cfg!(windows) && std::env::var_os("WINEPREFIX").is_some() {
            continue;
        }
        starter.save(&with_body("C2", body));
        let run = starter.cargo("lab-check C2").code(1).stdout(contains(message));
        run.stdout(contains("\nScore: 0/3\nNext: ").and(contains("\x1b").not()));
    }

    an_endless_loop_is_found_in_its_own_task(&starter);
    each_task_stands_alone(&starter);
    a_failure_fits_one_screen(&starter);
    nothing_surprises_at_hand_in(&starter);
    the_zip_has_all_the_work_and_what_is_unwritten_is_named(&starter);
    asking::hints_come_one_at_a_time(&starter);
    #[cfg(unix)]
    asking::the_lab_is_done_on_one_screen(&starter);
    #[cfg(unix)]
    watching_outlasts_any_save(&starter);
    #[cfg(unix)]
    a_compiler_that_panics_over_its_old_data_starts_afresh(&starter);
}

fn an_endless_loop_is_found_in_its_own_task(starter: &Starter) {
    starter.save(&with_body("B1", "loop {}"));
    let run = starter.cargo("lab-check").code(1).stdout(contains("so small a case"));
    run.stdout(contains("B1 FAIL").and(contains("B2 ok")).and(contains("B3 wait")));
    let results = starter.folder.text("lab 2/starter/out/results.json");
    assert_eq!(results.matches("still running").count(), 3, "only in B1's three checks");
}

fn the_zip_has_all_the_work_and_what_is_unwritten_is_named(starter: &Starter) {
    let at = |path: &str| starter.path().join(path);
    let blank = fs::read_to_string(at("answers.md")).unwrap();
    starter.save(&with_bodies(&[("B3", "todo!(\"B3\")"), ("D3", "todo!(\"D3\")")]));
    let answers = blank.replace("## Question 3", "Two.\n## Question 3").replacen('\n', "\r", 12);
    fs::write(at("answers.md"), answers).unwrap();
    fs::write(at("encode/src/lab/table.txt"), "").unwrap();
    let run = starter.cargo("lab-submit").success().stdout(contains("Not written yet: B3.\n"));
    run.stdout(contains("Questions 1, 3, 4, 5, 6 are unanswered").and(contains("table.txt")));
    fs::remove_file(at("encode/src/lab/table.txt")).unwrap();

    #[cfg(unix)]
    for path in ["answers.md", COUNT] {
        let zip = || fs::read(at("out/submission.zip")).unwrap();
        let before = zip();
        let elsewhere = starter.folder.path("synced");
        std::os::unix::fs::symlink("an editor's lock", at("encode/src/lab/.#count.rs")).unwrap();
        fs::rename(at(path), starter.folder.path("away")).unwrap();
        std::os::unix::fs::symlink(&elsewhere, at(path)).unwrap();
        starter.cargo("lab-submit").code(1).stderr(contains(format!("cannot read {path}")));
        fs::rename(starter.folder.path("away"), &elsewhere).unwrap();
        starter.cargo("lab-submit").success();
        assert!(zip() == before);
        fs::rename(&elsewhere, at(path)).unwrap();
        fs::remove_file(at("encode/src/lab/.#count.rs")).unwrap();
    }
    fs::write(at("answers.md"), blank).unwrap();
}

#[cfg(unix)]
fn watching_outlasts_any_save(starter: &Starter) {
    use std::io::{BufRead, BufReader};
    use std::process::{Command, Stdio};

    starter.save(&reference());
    let mut cargo = Command::new(env!("CARGO"));
    cargo
        .args(["lab-watch", "C1"])
        .current_dir(starter.path())
        .env("CARGO_TARGET_DIR", &starter.target);
    let mut watch = cargo.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let mut lines = BufReader::new(watch.stdout.take().unwrap()).lines();
    let mut shows = |text: &str| lines.any(|line| line.unwrap().contains(text));
    assert!(shows("Score: 4/4"));
    let lab = starter.path().join("encode/src/lab");
    fs::rename(&lab, starter.folder.path("away")).unwrap();
    assert!(shows("error: cannot read encode/src/lab"));
    fs::rename(starter.folder.path("away"), &lab).unwrap();
    assert!(shows("Score: 4/4"));
    watch.kill().unwrap();
    watch.wait().unwrap();
}

#[cfg(unix)]
fn a_compiler_that_panics_over_its_old_data_starts_afresh(starter: &Starter) {
    let script = format!(
        "#!/bin/sh\n[ -d incremental ] && touch '{}' && exit 101\nexec '{}' \"$@\"\n",
        starter.folder.path("panicked").display(),
        grader::build::tool("clippy-driver").display()
    );
    starter.folder.write("clippy-driver", script);
    grader::process::set_mode(&starter.folder.path("clippy-driver"), 0o755).unwrap();
    starter.save(&reference());
    let mut check = starter.command(env!("CARGO"));
    let run =
        check.arg("lab-check").env("CLIPPY_DRIVER", starter.folder.path("clippy-driver")).assert();
    run.success().stdout(contains("this machine").not());
    assert!(starter.folder.path("panicked").exists());
}

fn each_task_stands_alone(starter: &Starter) {
    let pops = ("B5", "while self.pop().is_some() {}");
    let untidy =
        ("C1", "println!(\"here\"); for &b in bytes { counts[usize::from(b)] += 1; } return;");
    starter.save(&with_bodies(&[("B1", "self.head = self.head;\ndrop(node); node"), untidy, pops]));
    starter.cargo("lab-check A1").success();
    let all = starter.cargo("lab-check").code(1).stdout(contains("B1 does not compile"));
    all.stdout(contains("B5 ok").and(contains("B3 wait")).and(contains("queue.rs").count(1)));
    let counting = starter.cargo("lab-check C1").success().stdout(contains("B1").not());
    counting.stdout(contains("4/4\n              C1: a print is left at encode/src/lab/count.rs:"));
    starter.cargo("lab-check style").code(1).stdout(contains("clippy: count.rs has 1 warning."));
    starter.cargo("lab-submit").success().stdout(contains("does not compile earns nothing"));

    starter.save(&with_bodies(&[("B2", "todo!(\"B2\")"), pops, ("D1", "todo!(\"D1\")")]));
    starter.cargo("lab-check B5").code(1).stdout(contains("needs B2"));
    let twice = "use crate::Node;\nuse crate::Node;";
    starter.save(&replaced(reference(), QUEUE, "use crate::Node;", twice));
    starter.cargo("lab-check B2").code(1).stdout(contains("queue.rs:4 does not compile"));
    starter.cargo("lab-check C2").success();
    starter.save(&with_body("D1", "todo!(\"D1\")"));
    starter.cargo("lab-check").success().stdout(contains("Extra: 4/9\nScore: 55/55\n"));
    starter.cargo("lab-check D").code(1);
}

fn a_failure_fits_one_screen(starter: &Starter) {
    let long_line = format!("let x: u8 = {}\"one\"; Some(x)", "1 + ".repeat(30));
    for (task, body, has_prints) in [
        ("B4", "let _ = root; vec![(b'a', \"0110100\".parse().unwrap())]", false),
        ("D2", "for _ in 0..30 { println!(\"here\"); } Some(self.items.swap_remove(0))", true),
        ("C2", &long_line, false),
    ] {
        starter.save(&with_body(task, body));
        let run = starter.cargo("lab-check").stdout(contains("Score: "));
        let text = String::from_utf8_lossy(&run.get_output().stdout);
        assert!(text.lines().count() <= 22, "{text}");
        assert!(text.lines().all(|line| line.chars().count() <= 80), "{text}");
        assert!(text.lines().rev().take(2).any(|line| line.starts_with("Next: ")), "{text}");
        assert_eq!(text.contains("your prints"), has_prints, "{text}");
    }
}

#[test]
#[ignore = "slow"]
fn slow_cargo_test_calls_a_stub_not_written_yet() {
    let (target, _turn) = own_target();
    let starter = Starter::new(target);
    let stubs = starter.cargo("test --test public").failure().stdout(contains(" 0 passed"));
    stubs.stdout(contains("B5 is not written yet").and(contains("ignored, not written yet")));

    let mut solved = reference();
    solved.remove(HEAP);
    starter.save(&solved);
    starter.cargo("test --test public").success().stdout(contains("0 failed; 5 ignored"));
    starter.save(&reference());
    starter.cargo("test --test public").success().stdout(contains("0 failed; 0 ignored"));
    starter.save(&with_body("B2", "loop {}"));
    starter.cargo("test --test public b2").failure().stdout(contains("look for an endless loop"));
}

fn nothing_surprises_at_hand_in(starter: &Starter) {
    let given = files::read(&starter.path(), &["encode/src/node.rs"]).unwrap();
    starter.save(&with_a_module(reference()));
    starter.cargo("lab-check C1").success();
    fs::remove_file(starter.path().join("encode/src/lab/tools.rs")).unwrap();

    let method = "impl Node {\n    pub fn eight() -> f64 { 8.0 }";
    starter.save(&replaced(given.clone(), "encode/src/node.rs", "impl Node {", method));
    starter.save(&replaced(reference(), RATIO, "8.0 *", "crate::Node::eight() *"));
    starter.cargo("lab-check C2").code(1).stdout(contains("You changed encode/src/node.rs"));
    starter.save(&given);
}

#[test]
#[ignore = "slow"]
fn slow_staff_score_the_untouched_starter_0() {
    let starter = Starter::new(PathBuf::new());
    let run = staff(root(), "score", &starter.folder.path("out"))
        .arg(starter.folder.path("lab 2/starter.zip"))
        .assert();
    run.code(1).stdout(ends_with("Score: 0/100\n"));
}
