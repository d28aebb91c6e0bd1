//! Solutions in other languages, judged from outside.

use grader::files::Files;

use crate::{Class, fixture, replaced};

/// The file, the edit, the checks that must fail, and the mistake to be named.
const FAULTS: [(&str, &str, &str, &[&str], &str); 9] = [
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

/// Two shell scripts as a submission.
pub fn scripts(encode: &str, decode: &str) -> Files {
    let script = |body: &str| format!("#!/bin/sh\n{body}\n").into_bytes();
    [("encode".into(), script(encode)), ("decode".into(), script(decode))].into()
}

#[test]
fn right_programs_earn_everything_and_faulty_ones_lose_the_right_checks() {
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
    assert!(class.0.text("out/grades.csv").contains("no compiler,,"));
    assert!(class.feedback("no compiler").contains("fault of this machine"));
}
