//! One submission, in many forms.

use fastrand::Rng;
use grader::files::inside;

use super::*;

const QUEUE: &str = "encode/src/lab/queue.rs";

/// The right files, with `line` added to the queue's.
fn with_line(line: &str) -> Files {
    all([right(), one(QUEUE, [&right()[QUEUE], line.as_bytes()].concat())])
}

#[test]
fn any_names_encoding_and_packing_give_the_clean_files() {
    let names = [
        "{}.RS",
        "{} (1).rs",
        "{}-2.rs",
        "{} - Copy (2).rs",
        "{}.rs-1.txt",
        "{}.rs.rs",
        "{}-0b5c9d1e-7f3a-4c21-9e88-123456789012.rs",
        "my_{}.rs",
    ];
    for mut rng in (0..40).map(Rng::with_seed) {
        let mut sent = right();
        if rng.bool() {
            let mut form = || rng.choice(names).unwrap();
            sent =
                loose(sent, |name| form().replace("{}", &name.replace(".rs", "").to_uppercase()));
        }
        for file in sent.values_mut() {
            let ending = rng.choice(["\n", "\r\n", "\r"]).unwrap();
            let text = str::from_utf8(file).unwrap().replace('\n', ending);
            let text = format!("{}{text}", rng.choice(["", "\u{feff}"]).unwrap());
            *file = match rng.u8(..3) {
                0 => text.into(),
                1 => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                _ => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            };
        }
        for _ in 0..rng.u8(..4) {
            sent = match rng.u8(..4) {
                0 => inside("Lab 2 é", sent),
                1 => one(rng.choice(["lab.zip", "LAB.ZIP.txt", "lab"]).unwrap(), zip(&sent)),
                2 => one("lab.tar", tar(&sent, 0)),
                _ => one("lab.tar-1.gz", gzip(&tar(&sent, 0))),
            };
        }
        assert_eq!(notes_on(&sent, right()), "");
    }
}

#[test]
fn a_restored_name_still_names_a_file() {
    for name in ["Copy of ", "Copy of ..", "...", "..txt"] {
        assert_eq!(staff::archives::file_names::original_name(name), name);
    }
}

#[test]
fn a_code_page_is_read_and_noted() {
    let sent = all([right(), one(QUEUE, [&right()[QUEUE][..], b"// caf\xe9\n"].concat())]);
    assert!(notes_on(&sent, with_line("// café\n")).contains("Windows-1252"));
}

#[test]
fn of_copies_a_written_one_counts_then_one_in_place_then_the_nearest_then_the_newest() {
    let other = || with_line("// another\n");
    let notes = notes_on(&all([stubs(), inside("a/final", right())]), right());
    assert!(notes.contains("Graded a/final/encode/src/lab/queue.rs, not encode/"), "{notes}");
    for backup in ["queue.rs", "backup/queue.rs", "old_encode/src/lab/queue.rs"] {
        let notes =
            notes_on(&all([inside("a/b", right()), one(backup, &*other()[QUEUE])]), right());
        assert!(notes.contains(&format!("Graded a/b/{QUEUE}, not {backup}.")), "{notes}");
    }
    let same_times = zip(&all([inside("old", other()), inside("huffman", right())]));
    notes_on(&one("clone.zip", same_times), right());
    notes_on(&all([one("lab.zip", zip(&other())), one("lab (1).zip", zip(&right()))]), right());
    notes_on(&all([inside("z", right()), inside("a/b", other())]), right());
    notes_on(&all([one("a.tar", tar(&other(), 1)), one("b.tar", tar(&right(), 2))]), right());
    notes_on(&all([one("a.tar", tar(&right(), 2)), one("b.tar", tar(&other(), 1))]), right());
    let again = loose(right(), |name| name.replace(".rs", " (1).rs"));
    notes_on(&one("lab.zip", zip(&all([loose(other(), str::to_string), again]))), right());
    let backups = ["queue (1).rs", "queue_old.rs"].map(|name| one(name, &*other()[QUEUE]));
    notes_on(&all([right(), inside("encode/src/lab", all(backups))]), right());
}

#[test]
fn a_whole_starter_gives_only_its_lab_files() {
    let kit = files::read(&KIT.root, &["Makefile", "encode", "decode", "tests/cases"]).unwrap();
    let stale = one("out/submission.zip", zip(&with_line("// earlier\n")));
    notes_on(&all([kit.clone(), stale, inside("target", stubs())]), right());
    notes_on(&all([kit.clone(), stubs()]), stubs());
    let python = all([kit, stubs(), one("encode.py", ""), one("decode.py", "")]);
    assert!(matches!(hand_in(&python).solution, Solution::Programs(_)));
}

#[test]
fn a_students_own_modules_are_passed_on() {
    let modules = all([one("helpers.rs", "// a"), one("queue/cursor.rs", "// b")]);
    let lab = with_line("mod cursor;\nuse super::helpers::last;\n");
    let lab = all([lab, inside("encode/src/lab", modules)]);
    notes_on(&lab, lab.clone());
    let sent = loose(lab.clone(), |name| name.replace(".rs", "-1.rs"));
    notes_on(&all([sent, one("scratch.rs", "")]), lab);
}

#[test]
fn a_loose_module_is_found_behind_a_glob_too() {
    let lab = with_line("use super::*;\nconst LAST: u8 = helpers::LAST;\n");
    let lab = all([lab, one("encode/src/lab/helpers.rs", "// a")]);
    notes_on(&all([loose(lab.clone(), str::to_owned), one("scratch.rs", "")]), lab);
}

#[test]
fn what_cannot_be_read_is_an_obstacle_only_if_it_is_needed() {
    // This sets the flag in the zip's directory.
    let encrypted = |path: &str| {
        let mut zip = zip(&one(path, "secret"));
        let directory = zip.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
        zip[directory + 8] |= 1;
        one("more.zip", zip)
    };
    let notes = notes_on(&all([right(), encrypted("notes.txt")]), right());
    assert!(notes.contains("more.zip/notes.txt: it is encrypted"), "{notes}");
    let mut others = right();
    others.remove(QUEUE);
    assert!(refusal(&all([others, encrypted(QUEUE)])).contains("encrypted"));
    assert!(refusal(&all([stubs(), one("lab.rar", "Rar!\x1a\x07")])).contains("rar format"));
    assert!(refusal(&one("lab.zip", b"7z\xbc\xaf\x27\x1c")).contains("7z format"));
    assert!(refusal(&one("lab.pdf", "%PDF-1.7")).contains("lab.pdf is a PDF"));
    #[cfg(unix)]
    assert!(refusal(&all([one("encode.exe", "MZ"), one("decode.exe", "MZ")])).contains("sources"));
}

#[test]
fn bombs_are_refused_unopened() {
    let claiming = |kind: tar::EntryType, path: &str| {
        let mut header = tar::Header::new_gnu();
        header.set_path(path).unwrap();
        header.set_entry_type(kind);
        header.set_size(1 << 32);
        header.set_cksum();
        one("lab.tgz", gzip(&[header.as_bytes(), &[b'a'; 100_000][..]].concat()))
    };
    for path in [QUEUE, "target/large"] {
        assert!(refusal(&claiming(tar::EntryType::Regular, path)).contains("over the size limit"));
    }
    assert!(refusal(&claiming(tar::EntryType::GNULongName, "x")).contains("not a sound tar"));
    let mut nested = right();
    for _ in 0..6 {
        nested = one("lab.zip", zip(&nested));
    }
    assert!(refusal(&nested).contains("other archives"));
    let many = (0..13_000).map(|number| (number.to_string(), Vec::new())).collect();
    assert!(refusal(&one("lab.tar", tar(&many, 0))).contains("over the limit of"));
}

#[test]
fn programs_get_their_own_folder_and_names() {
    let sources =
        |paths: &[&str]| -> Files { paths.iter().map(|&path| (path.into(), Vec::new())).collect() };
    let cases: [(&[&str], &[&str]); 6] = [
        (
            &[
                "Encode.java",
                "Node-0b5c9d1e-7f3a-4c21-9e88-1234567890ab.java",
                "q-0b5c9d1e-7f3a-4c21-9e88-1234567890ab.h",
            ],
            &["Encode.java", "Node.java", "q.h"],
        ),
        (
            &["a/src/encode.c", "a/src/decode.c", "a/h/q.h"],
            &["h/q.h", "src/decode.c", "src/encode.c"],
        ),
        (&["encode-1.c", "decode (2).c", "makefile.txt"], &["Makefile", "decode.c", "encode.c"]),
        (&["report/Makefile", "code/Encode.java"], &["Encode.java"]),
        (&["a/encode/Makefile", "a/decode/Makefile"], &["decode/Makefile", "encode/Makefile"]),
        (&["a/b/encode.py", "a/c/decode.py"], &["b/encode.py", "c/decode.py"]),
    ];
    for (sent, taken) in cases {
        assert_eq!(hand_in(&sources(sent)).solution, Solution::Programs(sources(taken)));
    }
}

#[test]
fn answers_are_found_however_they_were_saved() {
    let answers = |sent: Files| hand_in(&sent).answers.map(|it| (it.name, it.contents));
    let written = Some(("answers.md".into(), b"# 1\n\nYes\n".to_vec()));
    let form = one("answers.md", "# 1\n\n> Is it so?\n");
    assert_eq!(answers(right()), None);
    assert_eq!(answers(one("answers.md", "# 1\r\n\r\nYes\r\n")), written);
    assert_eq!(
        answers(all([right(), form.clone(), one("a/Answers (1).md.txt", "# 1\n\nYes\n")])),
        written
    );
    assert_eq!(
        answers(all([form.clone(), one("my_answers.pdf", "%PDF")])).unwrap().0,
        "answers.pdf"
    );
    assert_eq!(answers(form.clone()).unwrap().1, form["answers.md"]);
}
