//! `--ties`, `--canonical`, `--sample`, `--use-code` and `--with-frequencies`.

use predicates::prelude::*;
use predicates::str::contains;
use support::Folder;

use crate::{PART_B, lab_folder};

/// The table in code.txt, as `a=0 b=1`.
fn codes(folder: &Folder) -> String {
    folder.text("code.txt").trim_end().replace(' ', "=").replace('\n', " ")
}

#[test]
fn part_b_follows_each_convention_and_decodes() {
    for (flags, expected) in [
        ("--ties lab", "a=10000 b=10001 c=1001 d=101 e=110 f=111 g=0"),
        ("--queue heap", "a=10000 b=10001 c=1001 d=101 e=110 f=111 g=0"),
        ("--queue heap --ties fifo", "a=10010 b=10011 c=1000 d=101 e=110 f=111 g=0"),
        ("--ties fifo", "a=10010 b=10011 c=1000 d=101 e=110 f=111 g=0"),
        ("--canonical", "a=11110 b=11111 c=1110 d=100 e=101 f=110 g=0"),
        ("--canonical=deflate", "a=11110 b=11111 c=1110 d=100 e=101 f=110 g=0"),
        ("--canonical=longest-first", "a=00001 b=00000 c=0001 d=011 e=010 f=001 g=1"),
    ] {
        let folder = lab_folder();
        folder.encode(&format!("{PART_B} {flags}")).assert().success();
        assert_eq!(codes(&folder), expected, "{flags}");
        folder.decode("-o -").assert().success().stdout("abbacafebad");
    }
}

#[test]
fn fifo_gives_the_table_of_the_eerie_slides() {
    let folder = Folder::with("book.txt", "Eerie eyes seen near lake.");
    let sizes = contains("84 bits (ASCII 208, fixed-length 104)");
    folder.encode("--ties fifo").assert().success().stdout(sizes);
    assert_eq!(
        codes(&folder),
        r"\x20=011 .=0101 E=0000 a=1111 e=10 i=0001 k=0100 l=0011 n=1110 r=1100 s=1101 y=0010"
    );
    folder.write("encoded.txt", "10100011011110111101111110000110101");
    folder.decode("-o -").assert().success().stdout("eel snarl.");
}

#[test]
fn fifo_takes_a_frequency_table_in_line_order() {
    let folder = Folder::with("weights.txt", "c 1\na 1\nd 1\nb 1\n");
    folder.encode("--ties fifo --frequencies weights.txt --text abcd").assert().success();
    assert_eq!(codes(&folder), "a=01 b=11 c=00 d=10");
}

#[test]
fn every_convention_costs_the_same() {
    let folder = Folder::with("book.txt", "this is an example for huffman encoding");
    for flags in ["", "--ties fifo", "--canonical book.txt", "--canonical=longest-first"] {
        folder.encode(flags).assert().success().stdout(contains(" 157 bits"));
    }
}

#[test]
fn a_lone_symbol_is_0_in_every_convention() {
    let folder = Folder::default();
    for flags in ["--ties fifo", "--canonical", "--canonical=longest-first"] {
        for (book, expected) in [("aaa", "a=0"), ("", "")] {
            folder.encode(flags).args(["--text", book]).assert().success();
            assert_eq!(codes(&folder), expected, "{flags}");
        }
    }
}

#[test]
fn an_existing_table_is_used_and_none_is_written() {
    let folder = Folder::with("given.txt", "e 0\nb 100\nc 101\nd 11\n");
    let run = folder.encode("--use-code given.txt --text eddbc -o - --json").assert().success();
    run.stdout("01111100101").stderr(contains(r#""table_bytes": 21"#));
    assert!(!folder.path("code.txt").exists());
    folder.decode("- -c given.txt -o -").write_stdin("11010111").assert().success().stdout("decd");
}

#[test]
fn the_existing_table_may_be_code_txt_in_any_notation() {
    let folder = Folder::with("code.txt", "61 0\n62 1\n");
    let run = folder.encode("--use-code code.txt --symbols hex --text abb -o -").assert();
    run.success().stdout("011");
}

#[test]
fn a_sample_gives_the_weights() {
    let sample = [("e", 49), ("b", 11), ("c", 8), ("d", 12)].map(|(s, count)| s.repeat(count));
    let folder = Folder::with("sample.txt", sample.concat());
    folder.encode("--sample sample.txt --text eddbc").assert().success();
    assert_eq!(codes(&folder), "b=011 c=010 d=00 e=1");
    assert_eq!(folder.read("encoded.txt").len(), 11);
}

#[test]
fn a_byte_without_a_code_is_named() {
    let folder = lab_folder().and("sample.txt", "ab");
    for flags in ["--sample sample.txt", "--use-code code.txt"] {
        let complaint = contains("offset 2").and(contains("'z' (0x7a) has no code"));
        folder.encode(flags).args(["--text", "abz"]).assert().code(1).stderr(complaint);
    }
}

#[test]
fn shares_make_a_third_column_that_decode_reads() {
    let folder = Folder::default();
    folder.encode("--text abbb --with-frequencies").assert().success();
    assert_eq!(folder.text("code.txt"), "a 0 0.25\nb 1 0.75\n");
    folder.decode("-o -").assert().success().stdout("abbb");
}
