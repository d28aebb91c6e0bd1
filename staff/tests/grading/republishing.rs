//! Making the starter again: what was in its folder is kept, and the new one is seen to be new.

use std::fs::File;

use grader::files;
use support::{Folder, root};

use crate::{kit_copy, own_target, staff};

const QUEUE: &str = "encode/src/lab/queue.rs";

#[test]
fn the_repository_stays_in_place_and_earlier_work_is_kept() {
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
    assert!(zip.by_index(0).unwrap().last_modified().unwrap().year() > 2024);
}

#[test]
#[ignore = "slow"]
fn slowest_a_starters_version_changes_with_its_files_but_not_their_line_ends() {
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
