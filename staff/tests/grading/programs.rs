//! Solutions in other languages, judged from outside.

use assert_cmd::Command;
use grader::files::{self, Files};
use support::{Folder, root};

use crate::setup::{Class, fixture, replaced, scripts, staff, unpacked, unzipped};

/// The file, the edit, the checks that must fail, and the mistake to be named.
const FAULTS: [(&str, &str, &str, &[&str], &str); 10] = [
    (
        "decode.c",
        "if (symbol[node]) fputc",
        "if (symbol[node] == 0x1a + 1) break;\nif (symbol[node]) fputc",
        &["c_lossless"],
        "taken-for-text",
    ),
    ("encode.c", "depth ? path : \"0\"", "path", &["edge_one_symbol"], "lone-symbol"),
    (
        "encode.c",
        "if (a >= 0) visit",
        "if (a < 0) *(volatile int *)0 = 0; visit",
        &["edge_empty_book"],
        "empty-input",
    ),
    (
        "encode.c",
        "(c = fgetc(book)) != EOF",
        "(signed char)(c = fgetc(book)) != EOF",
        &["edge_byte_255"],
        "ff-taken-for-the-end",
    ),
    ("encode.c", "int s = 0;", "int s = 1;", &["edge_byte_0"], "nul-skipped"),
    ("encode.c", "s < 256;", "s < 128;", &["c_lossless", "edge_byte_255"], "high-bytes"),
    (
        "encode.c",
        "if (weight[s])",
        "if (weight[s] && s != '\\r')",
        &["c_lossless"],
        "unprintable-bytes-filtered",
    ),
    (
        "encode.c",
        "weight[c]++",
        "weight[c] = weight[c] % 65535 + 1",
        &["c_optimal"],
        "counts-too-narrow",
    ),
    ("decode.c", "%255s", "%20s", &["edge_long_codes"], "code-buffer-too-short"),
    (
        "encode.c",
        "= a, right[nodes] = b",
        "= b, right[nodes] = a",
        &["a_the_example_bits", "b_the_reference_bits"],
        "left-and-right-swapped",
    ),
];

#[test]
#[ignore = "slow"]
fn slow_right_programs_earn_everything_and_faulty_ones_lose_the_right_checks() {
    let class = Class::default();
    class.add("c", fixture("c"));
    class.add("perl", replaced(fixture("perl"), "encode", "\n", "\r\n"));
    for (index, (file, find, put, ..)) in FAULTS.into_iter().enumerate() {
        class.add(&format!("fault {index}"), replaced(fixture("c"), file, find, put));
    }
    class.add(
        "copier",
        scripts("cp book.txt code.txt; printf 01 >encoded.txt", "cp code.txt decoded.txt"),
    );
    class.add("no decoder", replaced(fixture("c"), "decode.c", "int main", "not C"));
    class.add(
        "no compiler",
        replaced(fixture("c"), "Makefile", "all:", "CC = no-such-compiler\nall:"),
    );
    class.grade();

    for name in ["c", "perl"] {
        assert!(class.feedback(name).ends_with("Score: 100/100\n"), "{}", class.feedback(name));
    }
    for (index, (.., failing, mistake)) in FAULTS.into_iter().enumerate() {
        let name = format!("fault {index}");
        let report = class.report(&name);
        let failures: Vec<_> = report.tasks.iter().flat_map(|task| task.failures()).collect();
        let failed: Vec<&str> = failures.iter().map(|(mark, _)| &*mark.test).collect();
        assert_eq!(failed, failing, "{}", class.feedback(&name));
        assert!(
            failures.iter().any(|(_, f)| f.mistake.as_deref() == Some(mistake)),
            "{failures:?}"
        );
    }
    assert_eq!(class.report("copier").score, 0.0);
    assert_eq!(class.report("no decoder").score, 35.0);
    assert!(class.folder.text("out/grades.csv").contains("no compiler,,"));
    assert!(class.feedback("no compiler").contains("fault of this machine"));
}

/// The C solution without its Makefile, under other names.
fn c_as(encode: &str, decode: &str) -> Files {
    let c = fixture("c");
    [(encode.into(), c["encode.c"].clone()), (decode.into(), c["decode.c"].clone())].into()
}

#[test]
fn sources_need_no_makefile_and_each_program_may_have_its_own() {
    let class = Class::default();
    let mut sources = replaced(c_as("Encode-1.c", "decode.c"), "decode.c", "int main", "int run");
    sources.insert("part b.c".into(), sources["decode.c"].clone());
    sources.insert("decode.c".into(), b"int run(void); int main(void) { return run(); }".into());
    sources.extend(["encode.exe", "decode.exe"].map(|name| (name.into(), b"MZ".into())));
    class.add("sources", sources);
    let mut folders = c_as("encode/main.c", "decode/main.c");
    for name in ["encode", "decode"] {
        folders.insert(format!("{name}/makefile"), b"all:\r\n\tcc main.c -o huffman.o\r\n".into());
    }
    class.add("folders", folders);
    class.add("half", replaced(c_as("encode.c", "decode.c"), "decode.c", "int main", "not C"));
    let misnamed = "fn main() { std::fs::write(\"codes.txt\", \"\").unwrap() }";
    class.add("misnamed", [("encode.rs".into(), misnamed.into())].into());
    class.add("no interpreter", replaced(scripts("", ""), "encode", "/bin/sh", "/no/such/shell"));
    class.grade();

    for (name, score) in [("sources", 100.0), ("folders", 100.0), ("half", 35.0)] {
        assert_eq!(class.report(name).score, score, "{}", class.feedback(name));
    }
    assert_eq!(class.report("half").problems, ["decode.c does not compile."]);
    assert!(class.folder.text("out/results/misnamed.json").contains("It wrote codes.txt."));
    assert!(class.folder.text("out/grades.csv").contains("no interpreter,,"));
}

#[test]
#[ignore = "needs python3, a JDK and g++"]
fn python_java_and_cpp_need_no_makefile() {
    let class = Class::default();
    class.add("python and java", fixture("python").into_iter().chain(fixture("java")).collect());
    class.add("cpp", c_as("encode.cpp", "decode.cpp"));
    class.grade();
    for name in ["python and java", "cpp"] {
        assert_eq!(class.report(name).score, 100.0, "{}", class.feedback(name));
    }
}

#[test]
#[ignore = "needs python3 and a JDK"]
fn the_students_own_check_passes_python_and_java_in_a_package() {
    let out = Folder::default();
    staff(root(), "starter", &out.path("")).assert().success();
    let mut files = unzipped(&out.read("other-languages.zip"));
    files.extend(files::inside("other-languages", fixture("python")));
    files.extend(files::inside("other-languages", fixture("java")));
    let folder = unpacked(&files);
    Command::new("sh").arg("check").current_dir(folder.path("other-languages")).assert().success();
}

#[test]
fn a_missing_program_is_named_only_if_a_marked_part_needs_it() {
    let class = Class::default();
    class.add("one", [("decode.c".into(), fixture("c")["decode.c"].clone())].into());
    class.add("two", [("encode.c".into(), fixture("c")["encode.c"].clone())].into());
    for (task, expected) in [
        ("A", [false, true]),
        ("A,style", [false, true]),
        ("A,B", [true, true]),
        ("B", [true, false]),
        ("C", [true, true]),
    ] {
        class.grade_in(root()).args(["--task", task]).assert().success();
        let summary = class.folder.text("out/summary.txt");
        let is_named = ["no program encode", "no program decode"].map(|it| summary.contains(it));
        assert_eq!(is_named, expected, "{task}");
    }
}

#[test]
fn a_header_whose_name_differs_only_in_case_costs_nothing_and_is_pointed_out() {
    let class = Class::default();
    let mut sources =
        replaced(fixture("c"), "decode.c", "int main", "#include \"Tree.h\"\nint main");
    sources.insert("tree.h".into(), Vec::from("/* Empty. */"));
    class.add("header", sources);
    class.grade();
    assert_eq!(class.report("header").score, 100.0);
    assert!(class.feedback("header").contains("includes Tree.h, but the file is called tree.h"));
}
