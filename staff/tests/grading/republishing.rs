//! Making the starter again: what was in its folder is kept, and the new one is seen to be new.

use std::fs::File;

use grader::files;
use predicates::prelude::*;
use predicates::str::contains;
use support::{Folder, root, rubric_with};

use crate::setup::{COUNT, QUEUE, kit_copy, own_target, reference, staff, unzipped};

#[test]
#[ignore = "slow"]
fn slow_the_repository_stays_in_place_and_earlier_work_is_kept() {
    let out = Folder::default();
    let generate = || staff(root(), "starter", &out.path("")).assert().success();
    generate();
    out.write("starter/.git/HEAD", "history");
    out.write("starter/target/debug/lab", "");
    generate();
    assert!(!out.path("starter.edited-1").exists());

    for (number, path) in [(1, QUEUE), (2, "notes.txt~"), (3, "docs/.git/HEAD")] {
        out.write(&format!("starter/{path}"), "my work");
        generate();
        assert_eq!(out.text(&format!("starter.edited-{number}/{path}")), "my work");
    }
    assert_eq!(out.text("starter/.git/HEAD"), "history");
    assert!(out.text(&format!("starter/{QUEUE}")).contains("todo!"));

    let mut zip = zip::ZipArchive::new(File::open(out.path("starter.zip")).unwrap()).unwrap();
    assert!(zip.file_names().all(|name| !name.contains(".git/")));
    let date = zip.by_index(0).unwrap().last_modified().unwrap().to_string();
    let furthest_west = chrono::Utc::now() - chrono::TimeDelta::hours(12);
    assert!(*date > *"2025" && date < furthest_west.to_string(), "{date}");
}

#[test]
#[ignore = "slow"]
fn slow_a_starters_version_changes_with_its_files_but_not_their_line_ends() {
    let kit = kit_copy();
    let (target, _turn) = own_target();
    let generate = || {
        let mut command = staff(&kit.path(""), "starter", &kit.path("out"));
        command.env("CARGO_TARGET_DIR", &target).assert().success();
        files::read(&kit.path("out/starter"), &[""]).unwrap()
    };
    let first = generate();
    for file in [QUEUE, "Cargo.toml", "Makefile", "rubric.toml"] {
        kit.write(file, kit.text(file).replace('\n', "\r\n"));
    }
    assert!(generate() == first);

    kit.write("tests/public.rs", kit.text("tests/public.rs") + "// Corrected.\n");
    assert!(generate()["Cargo.toml"] != first["Cargo.toml"]);
}

#[test]
fn a_file_of_the_instructors_with_the_name_of_a_handout_is_kept() {
    let out = Folder::with("handout.html", "mine").and("autograder.zip", "mine too");
    for command in ["starter", "autograder"] {
        staff(root(), command, &out.path("")).assert().success().stdout(contains("Moved to"));
    }
    assert_eq!(out.text("earlier-1/handout.html"), "mine");
    assert_eq!(out.text("earlier-2/autograder.zip"), "mine too");
    staff(root(), "autograder", &out.path("")).assert().success();
    assert!(!out.path("earlier-3").exists());
}

#[test]
#[ignore = "slow"]
fn slow_only_what_is_meant_goes_out_and_only_if_it_compiles() {
    let kit = kit_copy();
    let (target, _turn) = own_target();
    let run = |command: &str| {
        staff(&kit.path(""), command, &kit.path("out")).env("CARGO_TARGET_DIR", &target).assert()
    };
    let strays = [
        "data/export.csv",
        "data/class/one/encode/src/lib.rs",
        "encode/examples/demo.rs",
        "encode/examples/encode.rs",
        "encode/src/bin/try.rs",
        "encode/src/lab/queue.rs.bak",
        "encode/src/lab/queue_old.rs",
        "huffman/templates/marks.html",
        "staff/templates/starter/README.md.orig",
        "tests/cases/next_year.rs",
    ];
    for path in strays {
        kit.write(path, format!("// Not for students.\n{}", kit.text(QUEUE)));
    }
    kit.write("staff/templates/starter/data/second.txt", "For students.");
    kit.write("rubric.toml", rubric_with("due = 2027-02-12T23:59:00\nzone = \"Europe/Paris\""));
    let with_task = |function: &str, body: &str| {
        let task = format!(
            "/// Task C3: one more.\n{function} {{\n    // BEGIN SOLUTION C3\n    {body}\n    // END SOLUTION\n}}\n"
        );
        kit.write(COUNT, format!("{}\n{task}", String::from_utf8_lossy(&reference()[COUNT])));
    };
    with_task("pub fn largest<T: Ord>(items: &[T]) -> Option<&T>", "items.iter().max()");

    let printed = String::from_utf8(run("starter").success().get_output().stdout.clone()).unwrap();
    assert!(strays.iter().all(|path| printed.contains(path)), "{printed}");
    run("autograder").success();
    for name in ["out/starter.zip", "out/autograder.zip"] {
        for (path, contents) in unzipped(&kit.read(name)) {
            assert!(!contents.starts_with(b"// Not for students."), "{name} has {path}");
        }
    }
    assert!(kit.path("out/starter/data/second.txt").exists());
    assert!(kit.text("out/handout.html").contains("23:59 (Europe/Paris time)"));

    let before = kit.read("out/starter.zip");
    with_task("pub fn evens(most: u8) -> impl Iterator<Item = u8>", "(0..most).step_by(2)");
    run("starter").code(1).stderr(contains("the starter would not compile").and(contains(COUNT)));
    assert!(kit.read("out/starter.zip") == before);
}
