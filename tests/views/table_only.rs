//! `encode --table-only`: a textbook's exercise, solved from its weights.

use predicates::prelude::*;
use predicates::str::contains;
use serde_json::{Value, json};
use support::{Folder, data};

use crate::{lab_folder, printed};

const SOLVE: &str = "--table-only --frequencies frequencies.txt";
const NAMED: &str = "Symbol Weight\nж 1/2\nblank 1/4\nx2 1/8\n<x1> 1/8\n";

fn solved(weights: &str, flags: &str) -> String {
    printed(&mut Folder::with("frequencies.txt", weights).encode(&format!("{SOLVE} {flags}")))
}

fn json(weights: &str, flags: &str) -> Value {
    serde_json::from_str(&solved(weights, &format!("--json {flags}"))).unwrap()
}

#[test]
fn part_b_is_solved_without_a_book_and_writes_no_file() {
    let folder = Folder::with("frequencies.txt", data("frequencies.txt"));
    let expected = "\
Symbol  Weight  Code   Length
a         0.01  10000       5
b         0.04  10001       5
c         0.05  1001        4
d         0.11  101         3
e         0.19  110         3
f         0.20  111         3
g         0.40  0           1

Average length  2.3500 bits per symbol
Entropy         2.2670 bits per symbol
Efficiency      0.9647 (entropy / average length)
Variance        1.4275 (of the length)
Fixed length    3 bits per symbol
";
    assert_eq!(printed(&mut folder.encode(SOLVE)), expected);
    assert_eq!(folder.path("").read_dir().unwrap().count(), 1);
    folder
        .encode("--frequencies frequencies.txt")
        .assert()
        .code(1)
        .stderr(contains("--table-only"));
}

#[test]
fn names_are_kept_as_typed_and_are_not_hex() {
    let expected = json!({
        "codes": {"a1": "1", "a2": "01", "a3": "001", "a4": "000"},
        "average_length": 1.75, "entropy": 1.75, "efficiency": 1.0, "variance": 0.6875,
        "fixed_length": 2,
    });
    assert_eq!(json("a1 0.5\na2 0.25\na3 0.125\na4 0.125", ""), expected);
    assert_eq!(json("61 1\n62 2", "")["codes"], json!({"61": "0", "62": "1"}));
    assert_eq!(json("61 1\n62 2", "--symbols hex")["codes"], json!({"a": "0", "b": "1"}));
}

#[test]
fn conventions_take_names_in_line_order() {
    let codes = json!({"ж": "0", "blank": "10", "x2": "110", "<x1>": "111"});
    assert_eq!(json(NAMED, "--canonical")["codes"], codes);
    assert_eq!(json(NAMED, "--ties fifo")["codes"], codes);
}

#[test]
fn every_view_shows_the_names() {
    let text = solved(NAMED, "--trace --tree - -q");
    assert!(contains("x2+<x1> blank ж").and(contains("ж (1/2) = 1")).eval(&text), "{text}");
    let page = solved(NAMED, "--report -");
    assert!(contains("<code>x2+&lt;x1&gt;</code> (1/4)").and(contains("<dd>1.7500")).eval(&page));
    assert!(!page.contains("<x1>") && !page.contains("Decoding"));
}

#[test]
fn a_code_file_is_that_of_an_ordinary_run_and_needs_bytes() {
    let folder =
        lab_folder().and("frequencies.txt", "c 1\nspace 1\na 1\n").and("named.txt", "a1 1\na2 1");
    folder.encode("--frequencies frequencies.txt --text a").assert().success();
    folder.encode(&format!("{SOLVE} -c alone.txt")).assert().success();
    assert_eq!(folder.text("alone.txt"), folder.text("code.txt"));
    let mut named = folder.encode("--table-only --frequencies named.txt -c new.txt");
    named.assert().code(1).stderr(contains("named.txt: its symbols are names"));
    assert!(!folder.path("new.txt").exists());
}

#[test]
fn what_cannot_be_solved_is_refused() {
    let names = |count| (0..count).map(|n| format!("x{n} 1\n")).collect::<String>();
    assert_eq!(json(&names(256), "")["average_length"], 8.0);
    for (weights, message) in [
        (&*names(257), "line 257: 'x256' is one symbol too many"),
        ("x1 1\nx2 1\nx1 2", "line 3: the symbol 'x1' is repeated from line 1"),
        ("x1 lots\nx2 1\nx3 2", "line 1: 'lots' is not a weight"),
        ("Lab 2\nx1 1\nx2 2", "line 1: it reads both as 'Lab=2 x1=1 x2=2' and as 'x1=1 x2=2'"),
        ("Symbol Count\nblank one\na 1\nb 2", "line 2: 'one' is not a weight"),
        ("a 0\nb 0", "no symbol has a weight above 0"),
        ("", "no symbol has a weight above 0"),
    ] {
        Folder::with("frequencies.txt", weights)
            .encode(SOLVE)
            .assert()
            .code(1)
            .stderr(contains(message));
    }
    let folder = lab_folder();
    for flags in ["book.txt", "--text a", "-o bits", "--gzip", "--with-frequencies"] {
        folder.encode(&format!("{SOLVE} {flags}")).assert().code(2).stdout("");
    }
    for flags in ["", "--sample book.txt", "--use-code code.txt"] {
        folder.encode(&format!("--table-only {flags}")).assert().code(2).stdout("");
    }
}
