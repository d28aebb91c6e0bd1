//! Files that a student adds to `src/lab/`: what is used is judged, and the rest costs nothing.

use grader::files::Files;

use crate::setup::{COUNT, Class, HEAP, RATIO, reference, replaced};

const AT: &str = "pub fn at(byte: u8) -> usize {\n    byte.into()\n}\n";

/// `lab` with a file `name` in the encoder's `src/lab/`.
fn with_file(mut lab: Files, name: &str, text: &str) -> Files {
    lab.insert(format!("encode/src/lab/{name}"), text.into());
    lab
}

/// The reference, in which C1 calls `function` for the index of a byte.
fn calling(function: &str) -> Files {
    replaced(reference(), COUNT, "usize::from", function)
}

#[test]
#[ignore = "slow"]
fn slow_unused_files_cost_nothing_and_untidy_code_cannot_hide() {
    let class = Class::default();
    let unused = ["huffman.rs", "match.rs", "node.rs", "mod.rs"].into_iter();
    let mut lab = reference();
    for name in unused {
        lab = with_file(lab, name, "My notes {");
    }
    class.add("unused", lab);
    class.add("keyword", with_file(calling("super::r#match::at"), "match.rs", AT));
    class.add("library", with_file(calling("super::huffman::at"), "huffman.rs", AT));
    let untidy = "pub fn at(byte:u8)->usize{return byte.into();}\n";
    class.add("moved", with_file(calling("super::tools::at"), "tools.rs", untidy));
    class.add(
        "in heap",
        replaced(
            calling("super::heap::at"),
            HEAP,
            "use crate::Ranked;\n",
            &format!("use crate::Ranked;\n{untidy}"),
        ),
    );
    for (name, attribute) in
        [("skip", "rustfmt::skip"), ("old skip", "cfg_attr(rustfmt, rustfmt_skip)")]
    {
        let skipped = replaced(reference(), COUNT, "pub fn", &format!("#[{attribute}]\npub fn"));
        class.add(name, replaced(skipped, COUNT, " += ", "+="));
    }
    class.grade();

    for (name, score) in [
        ("unused", 100.0),
        ("keyword", 100.0),
        ("library", 100.0),
        ("moved", 98.56),
        ("in heap", 98.56),
        ("skip", 99.28),
    ] {
        let report = class.report(name);
        assert_eq!((report.score, report.problems), (score, vec![]), "{}", class.feedback(name));
    }
    for name in ["skip", "old skip"] {
        assert!(class.feedback(name).contains("Remove that attribute"), "{}", class.feedback(name));
    }
}

#[test]
#[ignore = "slow"]
fn slow_two_files_that_each_stop_the_compiler_cost_only_their_own_tasks() {
    let mut lab = reference();
    for path in [COUNT, "encode/src/lab/codes.rs"] {
        lab.get_mut(path).unwrap().extend(b"const _: [u8; 900_000_000] = [1; 900_000_000];\n");
    }
    let class = Class::default();
    class.add("one", lab);
    class.grade();

    let tasks = class.report("one").tasks;
    let failed = tasks.iter().filter(|task| task.failures().next().is_some());
    let ids: Vec<&str> = failed.map(|task| task.id.as_str()).collect();
    assert_eq!(ids, ["B4", "C1", "style"], "{}", class.feedback("one"));
}

#[test]
#[ignore = "slow"]
fn slow_a_file_with_a_helper_is_not_blamed_for_an_error_that_names_no_lab_file() {
    let mut lab = calling("super::codes::at");
    lab.get_mut("encode/src/lab/codes.rs").unwrap().extend(AT.bytes());
    // `Ties` is `Copy`, so the compiler objects to this, but points only at the given file.
    let clash = b"impl Drop for crate::Ties {\n    fn drop(&mut self) {}\n}\n";
    lab.get_mut(RATIO).unwrap().extend(clash);
    let class = Class::default();
    class.add("one", lab);
    class.grade();
    assert_eq!(class.lost("one"), ["C2"], "{}", class.feedback("one"));
}
