//! `encode --gzip` and `decode`, as people run them.

use std::io::Write;

use flate2::{Compression, write::GzEncoder};
use huffman::gzip::MEMBER_BYTES;
use predicates::str::contains;
use serde_json::Value;
use support::{Folder, data};

use crate::inflate;
use crate::samples::text;

/// Enough for three members.
fn book() -> Vec<u8> {
    text(2 * MEMBER_BYTES + 100)
}

#[test]
fn a_book_comes_back_and_the_summary_gives_its_size_on_disk() {
    let folder = Folder::with("book.txt", book());
    let run = folder.encode("--gzip --json").assert().success();
    let summary: Value = serde_json::from_slice(&run.get_output().stdout).unwrap();
    assert_eq!(summary["output_bytes"], folder.read("encoded.gz").len());
    assert_eq!(summary["input_bytes"], book().len());
    assert!(!folder.path("code.txt").exists() && !folder.path("encoded.txt").exists());
    folder.decode("encoded.gz").assert().success();
    assert!(folder.read("decoded.txt") == book() && inflate(&folder.read("encoded.gz")) == book());
}

#[test]
fn pipes_work_and_threads_change_nothing() {
    let folder = Folder::default();
    let [one, many] = [1, 5].map(|threads| {
        let mut encode = folder.encode(&format!("- --gzip -o - --threads {threads}"));
        encode.write_stdin(book()).assert().success().get_output().stdout.clone()
    });
    assert!(one == many);
    folder.decode("-").write_stdin(one).assert().success();
    assert!(folder.read("decoded.txt") == book());
}

#[test]
fn any_gzip_is_known_by_its_magic_number() {
    let mut foreign = GzEncoder::new(Vec::new(), Compression::best());
    foreign.write_all(b"hello hello hello").unwrap();
    let folder = Folder::with("encoded.txt", foreign.finish().unwrap());
    folder.decode("-o -").assert().success().stdout("hello hello hello");
}

#[test]
fn damage_is_an_error_and_the_earlier_output_stays() {
    let whole = crate::compress(&book());
    for length in [0, 1, 30, whole.len() - 1] {
        let folder = Folder::with("cut.gz", &whole[..length]).and("code.txt", data("code.txt"));
        folder.write("decoded.txt", "earlier");
        folder.decode("cut.gz").assert().code(1).stderr(contains("cut.gz: "));
        assert_eq!(folder.text("decoded.txt"), "earlier");
    }
}

#[test]
fn flags_about_a_table_are_refused() {
    let folder = Folder::with("book.txt", "abc").and("a.gz", crate::compress(b"abc"));
    let of_encode = [
        "-c t",
        "--frequencies t",
        "--sample t",
        "--use-code t",
        "--ties lab",
        "--canonical",
        "--with-frequencies",
        "--report r",
    ];
    for flag in of_encode.iter().chain(&["--trace", "--tree -"]) {
        folder.encode(&format!("--gzip {flag}")).assert().code(2);
    }
    folder.encode("--threads 2").assert().code(2);
    for flag in ["-c t", "--symbols hex", "--trace", "--tree -"] {
        folder.decode(&format!("a.gz {flag}")).assert().code(2).stderr(contains("its own tables"));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_terminal_is_refused() {
    // Opening this makes a new pseudo-terminal.
    let run = Folder::default().encode("--text abc --gzip -o /dev/ptmx").assert();
    run.code(2).stderr(contains("would garble the terminal"));
}
