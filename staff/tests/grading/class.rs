//! The spreadsheet, unusable submissions, and going on after a stop.

use std::io::{Cursor, Write};

use grader::files::{self, Files, inside};
use predicates::str::contains;
use zip::write::SimpleFileOptions;

use crate::setup::{Class, QUEUE, reference};
#[cfg(unix)]
use crate::setup::{fixture, kit_copy, replaced, scripts};

fn rows(class: &Class) -> Vec<Vec<String>> {
    let file = class.folder.read("out/grades.csv");
    let mut csv = csv::ReaderBuilder::new().has_headers(false).from_reader(&file[..]);
    assert!(file.starts_with("\u{feff}submission,total,A1,".as_bytes()));
    csv.deserialize().map(Result::unwrap).collect()
}

#[test]
fn an_unusable_submission_gets_0_and_the_reason() {
    let class = Class::default();
    let essay = Files::from([("essay.pdf".into(), vec![])]);
    for name in ["=1+1", "007", "Doe, Jo", "twice"] {
        class.add(name, essay.clone());
    }
    class.folder.write("class/twice.zip", "not a zip");
    class.folder.write("class/.DS_Store", "");
    class.folder.write("class/escape.zip", files::zip(&inside("../..", reference())).unwrap());
    let mut bomb = zip::ZipWriter::new(Cursor::new(Vec::new()));
    bomb.start_file(QUEUE, SimpleFileOptions::default()).unwrap();
    bomb.write_all(&vec![0; 51 << 20]).unwrap();
    class.folder.write("class/bomb.zip", bomb.finish().unwrap().into_inner());
    class.add("link", essay);
    #[cfg(unix)]
    {
        files::write_all(&class.folder.path("elsewhere"), &reference()).unwrap();
        let target = class.folder.path("elsewhere/encode/src/lab/queue.rs");
        std::os::unix::fs::symlink(target, class.folder.path("class/link/queue.rs")).unwrap();
    }
    class.grade();

    let nothing = "no file of src/lab/";
    let expected = [
        ("'007", nothing),
        ("'=1+1", nothing),
        ("Doe, Jo", nothing),
        ("bomb", "over the size limit"),
        ("escape", nothing),
        ("link", nothing),
        ("twice", nothing),
        ("twice.zip", "neither a folder nor a sound zip"),
    ];
    let rows = rows(&class);
    let note = rows[0].iter().position(|title| title == "note").unwrap();
    assert_eq!(rows.len(), expected.len() + 1);
    assert_eq!(rows[0][note - 1..note + 5], ["style", "note", "name", "id", "late", "adjustment"]);
    for (row, (name, reason)) in rows[1..].iter().zip(expected) {
        assert_eq!([&row[0], &row[1]], [name, "0"]);
        assert!(row[note].contains(reason), "{row:?}");
    }
    assert!(class.feedback("=1+1").ends_with("Score: 0/100\n"));
}

#[test]
fn a_missing_folder_is_an_error() {
    let run = Class::default().grade_in(support::root()).assert();
    run.code(1).stderr(contains("cannot read the folder"));
}

#[test]
#[cfg(unix)]
#[ignore = "slow"]
fn slow_a_run_resumes_and_only_a_change_is_graded_afresh() {
    let class = Class::default();
    let kit = kit_copy();
    let grade = || class.grade_in(&kit.path(""));
    class.add("first", fixture("c"));
    class.add("second", scripts("sleep 2", ""));

    let mut staff = std::process::Command::new(env!("CARGO_BIN_EXE_staff"));
    staff.current_dir(kit.path("")).args(["grade", "--out"]).env_remove("SEED");
    let mut running =
        staff.args(["out", "class"].map(|name| class.folder.path(name))).spawn().unwrap();
    while !class.folder.path("out/results/first.json").exists() {
        assert!(running.try_wait().unwrap().is_none());
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    assert_cmd::Command::new("sh")
        .args(["-c", &format!("kill {}", running.id())])
        .assert()
        .success();
    assert_eq!(running.wait().unwrap().code(), Some(1));

    class.add("second", replaced(fixture("c"), "encode.c", "int s = 0;", "int s = 1;"));
    grade().assert().success().stdout(contains("1 to grade, 1 unchanged"));
    let marks = rows(&class);
    assert_eq!([&marks[1][1], &marks[2][1]], ["100", "96"]);
    assert!(class.folder.text("out/summary.txt").contains("1  edge_byte_0"));
    grade().assert().stdout(contains("0 to grade"));
    grade().env("SEED", "another").assert().stdout(contains("2 to grade"));
    assert_eq!(rows(&class), marks);

    kit.write(
        "rubric.toml",
        kit.text("rubric.toml").replace("byte_0\", points = 4", "byte_0\", points = 9"),
    );
    grade().env("SEED", "another").assert().stdout(contains("2 to grade"));
    assert!(class.folder.text("out/grades.csv").contains("checks 105, scaling -5"));
    assert_eq!(rows(&class)[1][1], "100");
}
