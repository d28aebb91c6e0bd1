//! A whole term, as docs/teaching.md has it, with nothing but make and the rubric.

use std::path::{Path, PathBuf};

use assert_cmd::Command;
use assert_cmd::assert::Assert;
use grader::files::{self, Files};
use predicates::prelude::*;
use predicates::str::{contains, ends_with};
use support::Folder;

use crate::{kit_copy, own_target, reference, unzipped, with_body};

const QUEUE: &str = "encode/src/lab/queue.rs";

const CANVAS: &str = "Student,ID,Part A (1),The rest (2)\nPoints Possible,,26,40\n\
    One,101,,\nTwo,102,,\nThree,103,,\n";

const MOODLE: &str = "Identifier,Full name,Status,Grade,Maximum Grade\n\
    Participant 101,One,Submitted for grading,,80\n\
    Participant 102,Two,Submitted for grading - 1 day late,,80\n\
    Participant 103,Three,No submission,,80\n";

/// The instructor's kit, and one student's folder.
struct Term {
    kit: Folder,
    student: Folder,
    target: PathBuf,
}

impl Term {
    fn make(&self, folder: &Path, words: &[&str]) -> Assert {
        let mut make = Command::new("make");
        make.args(words).current_dir(folder).env("CARGO_TARGET_DIR", &self.target);
        make.env_remove("GITHUB_STEP_SUMMARY").assert()
    }

    fn staff(&self, words: &[&str]) -> Assert {
        self.make(&self.kit.path(""), words).success()
    }

    fn student(&self, words: &[&str]) -> Assert {
        self.make(&self.student.path("starter"), words)
    }

    fn edit(&self, path: &str, find: &str, put: &str) {
        let text = self.kit.text(path);
        assert!(text.contains(find), "{path} lacks {find}");
        self.kit.write(path, text.replace(find, put));
    }
}

#[test]
#[ignore = "slow"]
fn slow_a_term_is_run_from_the_table_of_settings() {
    let (target, _turn) = own_target();
    let term = Term { kit: kit_copy(), student: Folder::default(), target };
    hand_out(&term);
    correct(&term);
    let (one, two) = hand_in(&term);
    mark_from_canvas(&term, &one, &two);
    mark_from_moodle(&term, &one, &two);
}

fn hand_out(term: &Term) {
    for setting in
        ["[course]", "name =", "title =", "due =", "hand_in =", "given =", "late =", "questions ="]
    {
        term.edit("rubric.toml", &format!("# {setting}"), setting);
    }
    term.staff(&["check"]).stdout(ends_with("Score: 94/94\n"));
    term.staff(&["starter"]);
    let zip = unzipped(&term.kit.read("out/starter.zip"));
    files::write_all(&term.student.path(""), &zip).unwrap();

    assert!(term.kit.read("out/handout.html") == zip["starter/handout.html"]);
    for path in ["handout.html", "README.md", "docs/lab.md"] {
        let text = term.student.text(&format!("starter/{path}"));
        for fact in
            ["CS 201, Lab 2", "Friday 12 February 2027, 23:59", "under Lab 2", "106", "given"]
        {
            assert!(text.contains(fact), "{path} lacks {fact}");
        }
    }
    assert!(term.student.text("starter/docs/lab.md").contains("**B5 is given.**"));
    assert!(term.student.text("starter/answers.md").contains("## Question 6"));
    term.student(&["check"]).stdout(contains("Score: 0/52").and(contains("B5").not()));
    term.student(&["check", "TASK=B5"]).failure().stderr(contains("B5 is given"));
}

/// The student has done Part A, and has left B1 with a bracket open.
fn correct(term: &Term) {
    let starter = term.student.path("starter");
    let mut part_a = reference();
    part_a.retain(|path, _| path.starts_with("decode"));
    files::write_all(&starter, &part_a).unwrap();
    let stubs = term.student.text(&format!("starter/{QUEUE}"));
    term.student.write(&format!("starter/{QUEUE}"), stubs.replace("todo!(\"B1\")", "if true {"));
    term.student.write("starter/answers.md", "1. <i>About 1.75</i>");
    let work =
        || files::read(&starter, &["encode/src/lab", "decode/src/lab", "answers.md"]).unwrap();
    let before = work();

    term.edit("docs/lab.md", "Think of five cases", "Think of these five cases");
    term.edit(QUEUE, "The others stay as they were.", "The others keep their order.");
    term.edit("docs/lab.md", "for a JPEG", "for a PNG");
    term.staff(&["starter"]);
    let from = format!("FROM={}", term.kit.path("out/starter.zip").display());
    let updated = term.student(&["update", &from]).success();
    updated
        .stdout(contains("B2 has a new doc comment").and(contains("keep their order")))
        .stdout(contains("The handout has changed").and(contains("The questions have changed")));
    assert!(work() == before);
    assert!(term.student.text("starter/handout.html").contains("these five cases"));
    term.student(&["check", "TASK=A"]).success().stdout(contains("You changed").not());

    term.student(&["reset", "TASK=B1"]).success().stdout(contains("out/backups/2/encode"));
    assert_eq!(term.student.text(&format!("starter/{QUEUE}")), stubs);
}

/// The zips of the student, who finishes the lab, and of another, whose C2 is wrong.
fn hand_in(term: &Term) -> (Vec<u8>, Vec<u8>) {
    files::write_all(&term.student.path("starter"), &reference()).unwrap();
    term.student(&["submit"]).success().stdout(contains("52/52"));
    let two = with_body("C2", "        let _ = (input_bytes, encoded_bits);\n        None");
    (term.student.read("starter/out/submission.zip"), files::zip(&two).unwrap())
}

fn download(term: &Term, files: [(&str, &[u8]); 2], gradebook: &str) {
    let files: Files = files.into_iter().map(|(name, zip)| (name.into(), zip.into())).collect();
    term.kit.write("download.zip", files::zip(&files).unwrap());
    term.kit.write("export.csv", gradebook);
}

fn grade(term: &Term, more: &[&str]) -> Assert {
    term.staff(&[&["grade", "SUBMISSIONS=download.zip", "GRADEBOOK=export.csv"], more].concat())
}

fn mark_from_canvas(term: &Term, one: &[u8], two: &[u8]) {
    download(term, [("one_101_900_lab.zip", one), ("two_LATE_102_901_lab.zip", two)], CANVAS);
    grade(term, &["TASK=A", "COLUMN=Part A"]);
    assert!(term.kit.text("out/upload.csv").ends_with("One,101,26\nTwo,102,23.4\n"));
    assert!(!term.kit.text("out/feedback/two_102.html").contains("C2"));

    // A new due date, another part and new adjustments need no regrading.
    term.edit("rubric.toml", "2027-02-12", "2027-02-19");
    let the_rest = ["TASK=B,C,style,questions", "COLUMN=The rest", "ADJUST=adjust.csv"];
    term.kit
        .write("adjust.csv", "submission,change,total,reason,questions\n101,,,Good,10\n102,,,,\n");
    let waiting = grade(term, &the_rest).stdout(contains("0 to grade"));
    waiting.stdout(contains("give them in ADJUST\n  two_102\n"));
    assert!(term.kit.text("out/upload.csv").ends_with("(2)\nOne,101,39\n"));
    assert_eq!(term.kit.text("out/sources/one_101/answers.md"), "1. <i>About 1.75</i>");
    let page = term.kit.text("out/feedback/one_101.html");
    assert!(page.contains("One (one_101)") && page.contains("B, C, style and questions alone"));
    assert!(page.contains("78/80") && page.contains("Good") && page.contains("&lt;i&gt;About"));

    let rows = "101,,,,10\n102,+10%,,Extension,0\nThree,,0,,\n";
    term.kit.write("adjust.csv", format!("submission,change,total,reason,questions\n{rows}"));
    grade(term, &the_rest);
    let grades = term.kit.text("out/grades.csv");
    assert!(grades.contains(",two,102,yes,0,0\r\n"), "{grades}");
    assert!(term.kit.text("out/upload.csv").ends_with("\nThree,103,0\n"));
    let names: Vec<String> = unzipped(&term.kit.read("out/feedback.zip")).into_keys().collect();
    assert_eq!(names, ["one_101_900_lab_feedback.zip", "two_LATE_102_901_lab_feedback.zip"]);
}

fn mark_from_moodle(term: &Term, one: &[u8], two: &[u8]) {
    let names = ["One_101_assignsubmission_file/lab.zip", "Two_102_assignsubmission_file/lab.zip"];
    download(term, [(names[0], one), (names[1], two)], MOODLE);
    grade(term, &["TASK=A", "OUT=out/moodle"]).stdout(contains("Late\n  Two_102\n"));
    assert!(term.kit.text("out/moodle/upload.csv").ends_with("One,80\nParticipant 102,Two,72\n"));

    grade(term, &["TASK=B,C,style,questions", "ADJUST=adjust.csv", "OUT=out/moodle"]);
    assert!(term.kit.text("out/moodle/upload.csv").contains("One,78\n"));
    let feedback = unzipped(&term.kit.read("out/moodle/feedback.zip"));
    let page = String::from_utf8_lossy(&feedback["Two_102_assignsubmission_file_feedback.html"]);
    assert!(page.contains("let _ = (input_bytes, encoded_bits);") && page.contains("Extension"));
}
