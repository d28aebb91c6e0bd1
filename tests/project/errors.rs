//! Each refusal: its exit code, its message, and that nothing is lost.

use predicates::str::contains;
use support::Folder;

use crate::bad_tables::{BAD_WEIGHTS, bad_tables};
use crate::{lab_folder, long_book};

/// `decode` fails with `message` when `file` holds `contents`.
#[track_caller]
fn decode_refuses(file: &str, contents: impl AsRef<[u8]>, message: &str) {
    let folder = lab_folder().and(file, contents).and("decoded.txt", "earlier");
    folder.decode("").assert().code(1).stderr(contains(format!("{file}: {message}")));
    assert_eq!(folder.text("decoded.txt"), "earlier");
}

/// `encode` fails with `message` on these weights and this book.
#[track_caller]
fn encode_refuses(weights: &str, book: &str, message: &str) {
    let folder = lab_folder().and("weights.txt", weights).and("book.txt", book);
    folder.encode("--frequencies weights.txt").assert().code(1).stderr(contains(message));
    for output in ["code.txt", "encoded.txt"] {
        assert_eq!(folder.read(output), support::data(output));
    }
}

#[test]
fn bad_tables_are_refused() {
    for (table, message) in bad_tables() {
        decode_refuses("code.txt", table, message);
    }
}

#[test]
fn bad_bits_are_refused() {
    decode_refuses("encoded.txt", "00 2", "offset 3: found '2'");
    decode_refuses("encoded.txt", b"\xff\xfe0\0x\0", "offset 4: found 'x'");
    decode_refuses("encoded.txt", "0010", "bit offset 4: the bits end inside a code");
    decode_refuses("encoded.txt", "0".repeat(3_000_000) + "x", "offset 3000000: found 'x'");
}

#[test]
fn bits_that_match_no_code_are_refused_at_their_offset() {
    for zeros in [2, 3_000_003] {
        let bits = "0".repeat(zeros) + "1100000000000";
        let folder = Folder::with("code.txt", "a 0\nb 10\n").and("encoded.txt", bits);
        let message = format!("encoded.txt: bit offset {}: the bits match no code", zeros + 1);
        folder.decode("").assert().code(1).stderr(contains(message));
        assert!(!folder.path("decoded.txt").exists());
    }
}

#[test]
fn bad_weights_are_refused() {
    for (weights, message) in BAD_WEIGHTS {
        encode_refuses(weights, "ab", &format!("weights.txt: {message}"));
    }
}

#[test]
fn a_byte_without_a_code_is_named() {
    encode_refuses("a 1\nb 2\n", "abzb", "book.txt: offset 2: the byte 'z' (0x7a) has no code");
    encode_refuses("a 1\nb 2\n", "ab\n", "only the final newline");
    encode_refuses("a 1\nb 2\n", "ab\r\n", "only the final newline");
    encode_refuses("a 1\nb 2\n", "a\nb\n", "add it to the table");
}

#[test]
fn missing_files_are_named() {
    let folder = Folder::with("bits", "0");
    folder.encode("").assert().code(1).stderr(contains("cannot open book.txt"));
    folder.decode("bits").assert().code(1).stderr(contains("cannot open code.txt"));
    folder.encode("bits -o no/such").assert().code(1).stderr(contains("cannot write no/such"));
    assert!(!folder.path("code.txt").exists());
}

#[test]
fn an_output_may_not_be_an_input_or_the_other_output() {
    let folder = lab_folder().and("book.txt", long_book());
    for args in ["-o book.txt", "-c ./book.txt", "-o new -c ./new", "--frequencies code.txt"] {
        folder.encode(args).assert().code(1).stderr(contains("is the same file as"));
    }
    for args in ["-o encoded.txt", "-o ./code.txt"] {
        folder.decode(args).assert().code(1).stderr(contains("is the same file as"));
    }
    assert!(folder.read("book.txt") == long_book());
}

#[test]
fn wrong_usage_exits_with_2() {
    let folder = lab_folder();
    for args in ["--nonsense", "book.txt --text a", "--json -q", "--text a -o - -c -"] {
        folder.encode(args).assert().code(2);
    }
    for args in ["--symbols octal", "--threads 0", "- -c -"] {
        folder.decode(args).assert().code(2);
    }
}
