//! Parts A, B and C, through the real programs.

use std::path::PathBuf;
use std::{env, fs};

use predicates::prelude::*;
use predicates::str::contains;
use serde_json::{Value, json};
use support::inputs::fibonacci_book;
use support::oracle::optimal_bits;
use support::{Folder, data};

use crate::{lab_folder, long_book};

fn summary(folder: &Folder, args: &str) -> Value {
    let run = folder.encode(args).arg("--json").assert().success();
    serde_json::from_slice(&run.get_output().stdout).unwrap()
}

#[test]
fn part_a_decodes_the_labs_bits() {
    let folder = lab_folder();
    folder.decode("").assert().success().stdout(contains("48 bits into 11 bytes"));
    assert_eq!(folder.text("decoded.txt"), "abbacafebad");
}

#[test]
fn part_b_writes_the_labs_files() {
    let folder = Folder::with("weights.txt", data("frequencies.txt"));
    folder.encode("--frequencies weights.txt --text abbacafebad").assert().success();
    assert_eq!(folder.text("code.txt"), "a 10000\nb 10001\nc 1001\nd 101\ne 110\nf 111\ng 0\n");
    assert_eq!(folder.read("code.txt"), data("code.txt"));
    assert_eq!(folder.read("encoded.txt"), data("encoded.txt"));
}

#[test]
fn part_c_brings_any_file_back_in_the_fewest_bits() {
    let books = [
        data("book.txt"),
        long_book(),
        vec![],
        b"aaaa".to_vec(),
        b"\xef\xbb\xbfa\r\n\0 \xff\n".to_vec(),
        (0..=255).collect(),
        fibonacci_book(24),
    ];
    for book in books {
        let folder = Folder::with("book.txt", &book);
        folder.encode("").assert().success();
        folder.decode("").assert().success();
        assert!(folder.read("decoded.txt") == book);
        assert_eq!(folder.read("encoded.txt").len() as u64, optimal_bits(&book));
    }
}

#[test]
fn the_summary_has_the_right_figures() {
    let folder = Folder::with("book.txt", "aaaabbcd");
    let expected = json!({
        "input_bytes": 8, "distinct_symbols": 4, "entropy": 1.75, "fixed_length_bits": 16,
        "encoded_bits": 14, "ratio": 64.0 / 14.0, "bits_per_symbol": 1.75, "longest_code": 3,
        "table_bytes": 21, "output_bytes": 14, "ratio_with_table": 8.0 / 23.0,
    });
    assert_eq!(summary(&folder, ""), expected);
    let said = contains("14 bits").and(contains("entropy 1.7500")).and(contains("ratio  4.5714"));
    folder.encode("").assert().stdout(said.and(contains("21 bytes")));
    folder.encode("-q").assert().success().stdout("");
    assert_eq!(summary(&folder, "--text=")["ratio"], Value::Null);
    assert_eq!((folder.text("code.txt"), folder.text("encoded.txt")), Default::default());
}

#[test]
fn a_well_known_sentence_takes_157_bits() {
    let folder = Folder::with("book.txt", "this is an example for huffman encoding");
    assert_eq!(summary(&folder, "")["encoded_bits"], 157);
}

#[test]
fn codes_of_255_bits_work() {
    // Weights of 0 all tie, and a joined node goes first, so the tree is a chain.
    let weights: String = (0..=255).map(|symbol| format!("0x{symbol:02x} 0\n")).collect();
    let book: Vec<u8> = (0..=255).cycle().take(20_000).collect();
    let folder = Folder::with("book.txt", &book).and("weights.txt", weights);
    assert_eq!(summary(&folder, "--frequencies weights.txt")["longest_code"], 255);
    folder.decode("-o -").assert().success().stdout(book);
}

#[test]
fn pipes_carry_data_and_the_summary_moves_aside() {
    let folder = Folder::default();
    let encoded = folder.encode("- -o -").write_stdin(long_book()).assert().success();
    let bits = encoded.stderr(contains("Compression ratio")).get_output().stdout.clone();
    let decoded = folder.decode("- -o -").write_stdin(bits).assert().success();
    assert!(decoded.stderr(contains("Decoded")).get_output().stdout == long_book());
}

#[test]
#[ignore = "needs the MIT lab's book, in the folder that MIT_DATA names"]
fn the_mit_book_gives_the_known_figures() {
    let mit = PathBuf::from(env::var_os("MIT_DATA").expect("MIT_DATA is set"));
    let book = fs::read(mit.join("mit-book.txt")).unwrap();
    let folder = Folder::with("book.txt", &book);
    let figures = summary(&folder, "");
    assert_eq!(figures["encoded_bits"], 2_629_175);
    assert_eq!((&figures["distinct_symbols"], &figures["longest_code"]), (&json!(82), &json!(20)));
    folder.encode("").assert().stdout(contains("ratio  1.7496").and(contains("entropy 4.5313")));
    for spelling in ["raw", "decimal", "hex"] {
        let table = mit.join(format!("mit-book.code.{spelling}.txt"));
        folder.decode("-c").arg(table).assert().success();
        assert!(folder.read("decoded.txt") == book, "{spelling}");
    }
}
