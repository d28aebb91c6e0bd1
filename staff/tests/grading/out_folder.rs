//! `make grade` replaces only what it wrote, and is not disturbed by its surroundings.

use std::fs::File;
use std::process::{Command, Stdio};

use grader::files::{self, Files};
use predicates::str::contains;
use support::root;

use crate::setup::{Class, staff};

/// A class that has sent nothing to run.
fn class() -> Class {
    let class = Class::default();
    class.add("one", Files::from([("answers.md".into(), "Yes".into())]));
    class.add("two", Files::from([("a.pdf".into(), "-".into())]));
    class
}

#[test]
fn a_file_in_the_way_stops_the_run_and_stays_as_it_is() {
    for path in ["grades.csv", "index.html", "summary.txt", "feedback/one.txt", "results/two.json"]
    {
        for has_run_before in [false, true] {
            let class = class();
            if has_run_before {
                class.grade();
            }
            class.folder.write(&format!("out/{path}"), "mine");
            class.grade_in(root()).assert().code(1).stderr(contains("would write over"));
            assert_eq!(class.folder.text(&format!("out/{path}")), "mine");
        }
    }
}

#[test]
fn under_sources_only_its_own_files_are_replaced_or_deleted() {
    let class = class();
    class.folder.write("class/one/old.pdf", "-");
    class.grade();
    let own =
        ["sources/one/notes.c", "sources/one/answers.md", "sources-base/x", "feedback/hello.txt"];
    for path in own {
        class.folder.write(&format!("out/{path}"), "for staff only");
    }
    std::fs::remove_file(class.folder.path("class/one/old.pdf")).unwrap();
    class.grade_in(root()).assert().success().stdout(contains("sources/one/answers.md"));

    assert!(own.iter().all(|path| class.folder.text(&format!("out/{path}")) == "for staff only"));
    assert!(!class.folder.path("out/sources/one/documents").exists());
    assert!(!class.folder.text("out/feedback/one.html").contains("for staff only"));
}

#[test]
fn what_a_kit_without_a_journal_wrote_is_kept_apart() {
    let class = class();
    class.grade();
    std::fs::remove_file(class.folder.path("out/.make-grade")).unwrap();
    class.folder.write("out/grades.csv", "edited");
    let before = files::read(&class.folder.path("out"), &[""]).unwrap();
    class.grade_in(root()).assert().success().stdout(contains("earlier-1"));
    assert!(files::read(&class.folder.path("out/earlier-1"), &[""]).unwrap() == before);
}

#[test]
fn an_earlier_out_among_the_submissions_is_no_student() {
    let class = class();
    let inside = class.folder.path("class/marks");
    staff(root(), "grade", &inside).arg(class.folder.path("class")).assert().success();
    class.grade_in(root()).assert().success().stdout(contains("2 submissions"));
}

#[test]
fn a_second_run_into_the_same_folder_is_refused() {
    let class = class();
    class.grade();
    let first_run = File::open(class.folder.path("out/.make-grade")).unwrap();
    first_run.lock().unwrap();
    class.grade_in(root()).assert().code(1).stderr(contains("another `make grade` is writing"));
    first_run.unlock().unwrap();
    class.grade();
}

#[test]
fn a_closed_pipe_stops_nothing() {
    let class = class();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut grade = Command::new(env!("CARGO_BIN_EXE_staff"));
    grade
        .current_dir(root())
        .args(["grade", "--out"])
        .args(["out", "class"].map(|it| class.folder.path(it)));
    grade.stdout(writer.try_clone().unwrap()).stderr(writer).stdin(Stdio::null());
    assert!(grade.status().unwrap().success());
    assert!(class.folder.path("out/grades.csv").exists());
}

#[test]
fn another_version_of_a_tool_means_grading_again() {
    let class = class();
    class.grade();
    class.grade_in(root()).assert().stdout(contains("0 to grade"));
    for tool in ["RUSTFMT", "CLIPPY_DRIVER"] {
        class.grade_in(root()).env(tool, env!("CARGO")).assert().stdout(contains("2 to grade"));
    }
}
