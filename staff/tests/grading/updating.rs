//! `make update` and `make reset` never lose a student's work.

use std::{fs, thread};

use fastrand::Rng;
use grader::assignment::{Kit, Record, Rubric};
use grader::commands::{reset, update, update_anyway};
use grader::files::{self, Files};
use grader::syntax::{SourceFile, TaskId};
use support::{Folder, root};

use crate::setup::{QUEUE, make_in, reference, starter_files, unpacked};

const RECORD: &str = "grader/originals.json";

/// `starter` as staff would pack it.
fn packed(mut starter: Files) -> Vec<u8> {
    starter.insert(RECORD.into(), serde_json::to_vec(&Record::of(&starter)).unwrap());
    files::zip(&files::inside("starter", starter)).unwrap()
}

fn with(mut files: Files, changes: &[(&str, &str)]) -> Files {
    files.extend(changes.iter().map(|&(path, text)| (path.into(), text.into())));
    files
}

/// All that is in `folder`, but for out/.
fn contents(folder: &Folder) -> Files {
    let mut all = files::read(&folder.path(""), &[""]).unwrap();
    all.retain(|path, _| !path.starts_with("out/"));
    all
}

fn take(zip: &[u8], folder: &Folder) -> anyhow::Result<bool> {
    update(&folder.path(""), &Folder::with("new.zip", zip).path("new.zip"))
}

#[test]
#[ignore = "slow"]
fn slow_updating_and_resetting_lose_nothing() {
    let starter = starter_files();
    an_update_changes_only_the_kits_files(&starter);
    a_failed_update_changes_nothing(&starter);
    a_killed_update_is_undone_and_later_edits_are_kept(&starter);
    a_reset_changes_one_task_and_keeps_a_copy(&starter);
}

fn an_update_changes_only_the_kits_files(starter: &Files) {
    let own = [(QUEUE, "fn {{ not Rust"), ("answers.md", "42"), ("docs/notes.md", "mine")];
    let folder = unpacked(&with(with(starter.clone(), &own), &[("tests/public.rs", "my test")]));
    let corrections = [
        (QUEUE, "new stubs"),
        ("answers.md", "new questions"),
        ("docs/notes.md", "the staff's"),
        ("tests/public.rs", "new checks"),
        ("encode/src/lab/more.rs", "a new task"),
    ];
    let mut new = with(starter.clone(), &corrections);
    new.remove("docs/formats.md");
    new.remove("decode/src/lab/walk.rs");

    // The second time, the student's notes must not have come to count as the kit's.
    for _ in 0..2 {
        take(&packed(new.clone()), &folder).unwrap();
        let mut expected = with(new.clone(), &own);
        expected.extend(files::read(&folder.path(""), &[RECORD]).unwrap());
        expected.insert("decode/src/lab/walk.rs".into(), starter["decode/src/lab/walk.rs"].clone());
        assert!(contents(&folder) == expected);
    }
    assert_eq!(folder.text("out/backups/1/tests/public.rs"), "my test");
    assert_eq!(folder.text("out/new-starter/answers.md"), "new questions");
}

fn a_failed_update_changes_nothing(starter: &Files) {
    let folder = unpacked(starter);
    folder.write("zzz", "a file where the new starter needs a folder");
    let before = contents(&folder);
    let new = with(starter.clone(), &[("Makefile", "new"), ("added.md", "new")]);
    let zip = packed(new.clone());

    let mut refused = vec![
        Vec::new(),
        zip[..zip.len() / 2].to_vec(),
        files::zip(&reference()).unwrap(),
        files::zip(&with(starter.clone(), &[(QUEUE, "a friend's work")])).unwrap(),
        packed(with(new.clone(), &[("../outside", "")])),
        packed(with(new.clone(), &[(".git/config", "")])),
        packed(with(new.clone(), &[("zzz/last", "")])),
        // This is only found halfway, when the file is to be written.
        packed(with(new.clone(), &[("added.md/last", "")])),
    ];
    let mut flipped = zip.clone();
    flipped[zip.len() / 3] ^= 0xff;
    refused.push(flipped);
    for (index, zip) in refused.iter().enumerate() {
        assert!(take(zip, &folder).is_err(), "{index}");
        assert!(contents(&folder) == before && !folder.path("out/unfinished-update").exists());
    }
    assert!(update(root(), &Folder::with("new.zip", &zip).path("new.zip")).is_err());
}

fn a_killed_update_is_undone_and_later_edits_are_kept(starter: &Files) {
    let paths = ["grader/src/lib.rs", ".cargo/config.toml", ".cargo/ready.sh", "tests/public.rs"];
    let killed = || {
        let folder = unpacked(starter);
        for path in paths {
            folder.write(&format!("out/unfinished-update/{path}"), &starter[path]);
            folder.write(path, folder.text(path) + "# Half new, and then edited.");
        }
        folder
    };
    let assert_undone = |folder: &Folder| {
        assert!(contents(folder) == *starter && !folder.path("out/unfinished-update").exists());
        for path in paths {
            assert!(folder.text(&format!("out/backups/1/{path}")).ends_with("then edited."));
        }
    };
    let folder = killed();
    take(&packed(starter.clone()), &folder).unwrap();
    assert_undone(&folder);

    if cfg!(unix) {
        let folder = killed();
        let make = || make_in(&folder.path("")).arg("patience").assert().success();
        folder.write("out/changing.lock", std::process::id().to_string());
        make();
        assert!(folder.path("out/unfinished-update").exists(), "that update is still running");
        folder.write("out/changing.lock", "");
        make();
        assert_undone(&folder);
    }
}

/// `starter` as staff would have made it for `course`, at the time `made`.
fn edition(starter: &Files, course: &str, made: u64) -> Files {
    let edition = format!(r#"{{"course": {course}, "made": {made}}}"#);
    let manifest = format!("# {edition}");
    with(starter.clone(), &[("grader/edition.json", &edition), ("Cargo.toml", &manifest)])
}

#[test]
fn an_older_starter_or_another_courses_is_taken_only_on_purpose() {
    let starter = starter_files();
    let folder = unpacked(&edition(&starter, "null", 1));
    take(&packed(edition(&starter, r#""CS 1""#, 20)), &folder).unwrap();
    let before = contents(&folder);
    let mut released = starter.clone();
    released.remove("grader/edition.json");
    for (offered, reason) in [
        (released, "older"),
        (edition(&starter, r#""CS 1""#, 19), "older"),
        (edition(&starter, r#""CS 2""#, 21), "another course"),
        (edition(&starter, "null", 21), "for no course"),
    ] {
        let error = take(&packed(offered), &folder).unwrap_err().to_string();
        assert!(error.contains(reason) && error.contains("ANYWAY=1"), "{error}");
        assert!(contents(&folder) == before);
    }
    take(&packed(edition(&starter, r#""CS 1""#, 21)), &folder).unwrap();
    let renamed = Folder::with("new.zip", packed(edition(&starter, r#""CS 101""#, 22)));
    update_anyway(&folder.path(""), &renamed.path("new.zip")).unwrap();
    assert!(folder.text("grader/edition.json").contains("CS 101"));
}

#[test]
#[ignore = "slow"]
fn slow_updates_and_resets_at_once_take_turns() {
    let starter = starter_files();
    let mut new = edition(&starter, "null", u32::MAX.into());
    for (_, file) in new.iter_mut().filter(|(path, _)| path.starts_with("grader/src/")) {
        file.extend(b"// New.\n");
    }
    let zip = packed(new.clone());
    let folder = unpacked(&starter).and(QUEUE, &reference()[QUEUE]);
    let rubric_text = folder.text("rubric.toml");
    let rubric = Rubric::parse(&rubric_text).unwrap();
    let kit = Kit { root: folder.path(""), rubric_text, rubric };
    thread::scope(|scope| {
        for task in ["B1", "B2", "B5"] {
            scope.spawn(|| reset(&kit, task).unwrap());
            scope.spawn(|| take(&zip, &folder).unwrap());
        }
    });
    new.extend(files::read(&folder.path(""), &[RECORD]).unwrap());
    assert!(contents(&folder) == new);
}

fn a_reset_changes_one_task_and_keeps_a_copy(starter: &Files) {
    let folder = unpacked(starter);
    let rubric_text = folder.text("rubric.toml");
    let rubric = Rubric::parse(&rubric_text).unwrap();
    let kit = Kit { root: folder.path(""), rubric_text, rubric };
    let stubs = folder.text(QUEUE);
    let solved = String::from_utf8(reference()[QUEUE].clone()).unwrap();

    for line_end in ["\n", "\r\n"] {
        folder.write(QUEUE, solved.replace('\n', line_end));
        for task in ["b1", "B5", "B2"] {
            reset(&kit, task).unwrap();
        }
        assert_eq!(folder.text(QUEUE), stubs.replace('\n', line_end));
    }
    assert_eq!(folder.text(&format!("out/backups/1/{QUEUE}")), solved);
    assert!(["", "B", "Z1"].into_iter().all(|task| reset(&kit, task).is_err()));
    fs::remove_file(folder.path(QUEUE)).unwrap();
    reset(&kit, "B1").unwrap();
    assert_eq!(folder.text(QUEUE), stubs);

    // Whatever is wrong with B1, the other tasks stay, and it is reset or the file is left alone.
    let file = SourceFile::new(solved.as_bytes());
    let text_of = |task: &str| file.text_of(file.item_of(&TaskId::new(task)).unwrap());
    let body = solved.find("let is_lighter").unwrap()..solved.find("// END SOLUTION").unwrap();
    let mut rng = Rng::with_seed(21);
    let mut resets = 0;
    for _ in 0..60 {
        let mut broken = solved.clone();
        for _ in 0..rng.usize(1..3) {
            let junk = rng.choice(["{", "}", "(", ")", "\"", "/*", "'", "fn ", "]"]).unwrap();
            broken.insert_str(rng.usize(body.clone()), junk);
        }
        fs::remove_dir_all(folder.path("out")).unwrap_or_default();
        folder.write(QUEUE, &broken);
        if reset(&kit, "B1").is_ok() {
            assert_eq!(folder.text(&format!("out/backups/1/{QUEUE}")), broken);
            let after = folder.text(QUEUE);
            assert!(after.contains(text_of("B2")) && after.contains(text_of("B5")), "{after}");
            assert_eq!(
                after,
                solved.replace(text_of("B1"), stub_of_b1(&stubs).as_str()),
                "{broken}"
            );
            resets += 1;
        } else {
            assert_eq!(folder.text(QUEUE), broken);
        }
    }
    assert!(resets > 40, "{resets}");
}

fn stub_of_b1(stubs: &str) -> String {
    let file = SourceFile::new(stubs.as_bytes());
    file.text_of(file.item_of(&TaskId::new("B1")).unwrap()).into()
}
