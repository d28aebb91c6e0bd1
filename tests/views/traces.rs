//! `--trace`, in both programs.

use predicates::prelude::*;
use predicates::str::{contains, ends_with, starts_with};
use support::{Folder, data};

use crate::{PART_B, lab_folder, printed};

#[test]
fn encode_prints_the_labs_queues() {
    lab_folder().encode(PART_B).args(["--trace", "-q"]).assert().success().stdout(
        "\
Step  Queue, lightest first  Weights
   0  a b c d e f g          0.01 0.04 0.05 0.11 0.19 0.20 0.40
   1  ab c d e f g           0.05 0.05 0.11 0.19 0.20 0.40
   2  abc d e f g            0.10 0.11 0.19 0.20 0.40
   3  e f abcd g             0.19 0.20 0.21 0.40
   4  abcd ef g              0.21 0.39 0.40
   5  g abcdef               0.40 0.60
   6  abcdefg                1.00

",
    );
}

#[test]
fn fifo_puts_a_joined_node_behind_its_equals() {
    let run = lab_folder().encode(PART_B).args(["--trace", "--ties", "fifo"]).assert();
    run.success().stdout(contains("1  c ab d e f g"));
}

#[test]
fn a_long_queue_takes_one_short_line() {
    let folder = Folder::with("book.txt", (0..=255).collect::<Vec<u8>>());
    let trace = printed(&mut folder.encode("--trace -q"));
    assert_eq!(trace.trim_end().lines().count(), 1 + 256);
    assert!(trace.lines().all(|line| line.chars().count() <= 120), "{trace}");
    assert!(trace.contains("… 247 more") && trace.contains(r"\x00…(256)"), "{trace}");
}

#[test]
fn decode_prints_each_code_with_its_symbol() {
    let start = "Offset  Code   Symbol\n     0  10000  a\n     5  10001  b\n";
    let lines = starts_with(start).and(ends_with("    45  101    d\n"));
    lab_folder().decode("--trace -q").assert().success().stdout(lines);
}

#[test]
fn decode_counts_the_symbols_that_it_does_not_show() {
    let book = data("book.txt").repeat(4);
    let folder = Folder::with("book.txt", &book);
    folder.encode("").assert().success();
    let trace = printed(&mut folder.decode("--trace -q"));
    assert_eq!(trace.lines().count(), 1 + 200 + 1);
    assert!(trace.ends_with(&format!("… and {} more\n", book.len() - 200)), "{trace}");
    assert!(folder.read("decoded.txt") == book);
}

#[test]
fn decode_traces_up_to_the_fault() {
    for (bits, last) in [("011", "1  11    (no such code)\n"), ("01", "1  1     (unfinished)\n")] {
        let folder = Folder::with("code.txt", "space 0\nb 10\n").and("encoded.txt", bits);
        folder.decode("--trace").assert().code(1).stdout(contains("space").and(ends_with(last)));
    }
}

#[test]
fn a_trace_leaves_standard_output_to_data() {
    let folder = Folder::default();
    let json = starts_with("{").and(ends_with("}\n"));
    folder.encode("--text ab --trace --json").assert().stdout(json).stderr(contains("Queue"));
    folder.encode("--text ab --trace -o -").assert().stdout("10").stderr(contains("Queue"));
    folder.decode("--trace -o -").assert().stdout("ab").stderr(contains("Symbol"));
}
