//! Tables and bits, as people and their tools really write them.

use huffman::CodeTable;
use huffman::files::{format_code, parse_code, parse_frequencies};
use huffman::symbol::Notation;
use support::data;

use crate::lab_folder;

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// `text` as editors and PowerShell save it.
fn saved_forms(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    vec![
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
        marked.into(),
        text.replace('\n', "\r").into(),
        text.replace('\n', "  \n\n").into(),
        text.trim_end().into(),
    ]
}

/// A table as spreadsheets export it and people type it.
fn table_forms(name: &str) -> Vec<Vec<u8>> {
    let text = String::from_utf8(data(name)).unwrap();
    let quoted = format!("\"{}\"", text.trim().replace(' ', "\",\"").replace('\n', "\"\n\""));
    let mut forms = saved_forms(&text);
    let texts = [
        quoted,
        text.replace(' ', "\t"),
        text.replace(' ', ", "),
        text.replace(' ', ";").replace('.', ",") + ";\n",
        text.replace('\n', "\n  "),
        format!("symbol code\n{text}"),
        format!("Lab 2 results\n\nsymbol,value\n{}", text.replace(' ', ",")),
        format!("A table for the lab\nTable1\n{text}"),
    ];
    forms.extend(texts.map(String::into_bytes));
    forms
}

#[test]
fn every_form_of_a_code_table_reads_alike() {
    let expected = parse_code(&data("code.txt"), None);
    assert_eq!(expected.as_ref().map(CodeTable::len), Ok(7));
    for form in table_forms("code.txt") {
        assert_eq!(parse_code(&form, None), expected, "{}", form.escape_ascii());
    }
}

#[test]
fn every_form_of_a_frequency_table_reads_alike() {
    let expected: Vec<_> = (b'a'..).zip([1, 4, 5, 11, 19, 20, 40]).collect();
    for form in table_forms("frequencies.txt") {
        let weights = parse_frequencies(&form, None).unwrap();
        assert_eq!(weights.as_slice(), expected, "{}", form.escape_ascii());
    }
}

#[test]
fn every_form_of_the_bits_reads_alike() {
    let bits = String::from_utf8(data("encoded.txt")).unwrap().replace("01", "0 1\n");
    for form in saved_forms(&bits) {
        let folder = lab_folder().and("encoded.txt", form);
        folder.decode("-o -").assert().success().stdout("abbacafebad");
    }
}

#[test]
fn symbols_are_read_in_every_spelling() {
    let expected = "\\n 00\n\\x20 01\n, 10\n\\xe9 11\n";
    let spellings: [&[u8]; 11] = [
        b"LF 00\nSP 01\n, 10\n\\xe9 11\n",
        b"newline 00\n<spc> 01\n, 10\n\\xe9 11\n",
        expected.as_bytes(),
        b"\n 00\n  01\n, 10\n\xe9 11\n",
        b"\xe9 11\r\n, 10\r\n  01\r\n\r\n 00\r\n",
        b"10 00\n32 01\n44 10\n233 11\n",
        b"0a 00\n20 01\n2c 10\nE9 11\n",
        b"0x0A 00\n0x20 01\n0x2c 10\n0xe9 11\n",
        b"'\\n' 00\n' ' 01\n',' 10\n'\\xe9' 11\n",
        b"\"\n\",00\n\" \",01\n\",\",10\n\xe9,11\n",
        b"\\n 00 0.25\nSpace 01 0.25\n, 10 0.25\n\\xE9 11 0.25\n",
    ];
    for file in spellings {
        let table = parse_code(file, None).map(|table| format_code(&table, None));
        assert_eq!(table.as_deref(), Ok(expected), "{}", file.escape_ascii());
    }
}

#[test]
fn odd_symbols_and_chosen_notations_are_read_rightly() {
    for (file, notation, expected) in [
        ("1 0\n2 1\n", None, "1 0\n2 1\n"),
        ("1 0\n2 1\n", Some(Notation::Decimal), "\\x01 0\n\\x02 1\n"),
        ("61 0\n62 1\n", Some(Notation::Decimal), "= 0\n> 1\n"),
        ("61 0\n62 1\n", Some(Notation::Hex), "a 0\nb 1\n"),
        ("\r 00\n\t 01\n\" 10\n' 11\n", None, "\\t 01\n\\r 00\n\" 10\n' 11\n"),
        ("\"\"\"\",0\n,,1\n", None, "\" 0\n, 1\n"),
        ("\\t 0\n\\r 10\n\\\\ 11\n", None, "\\t 0\n\\r 10\n\\ 11\n"),
        (
            "NUL 00\nTAB 01\nFF 10\nCR 110\nDEL 111",
            None,
            "\\x00 00\n\\t 01\n\\x0c 10\n\\r 110\n\\x7f 111\n",
        ),
        ("FF 0\n0 1\n", None, "\\x00 1\n\\xff 0\n"),
        ("a 0 1\n0 10 11\n", None, "0 10\n1 11\na 0\n"),
        ("a 0 5\nb 1 11\n", None, "a 0\nb 1\n"),
        ("0 0 1\n1 1 0\n", None, "0 0\n1 1\n"),
        ("  0\n", None, "\\x20 0\n"),
        ("a 101\n", None, "a 101\n"),
        ("a 0 1\nb 1 0\n", None, "a 0\nb 1\n"),
        ("a 0 rare\nb 1\n", None, "a 0\nb 1\n"),
        ("\" 0 \"x\"\n", None, "\" 0\n"),
        ("\"\\\"\" 0\n", None, "\" 0\n"),
        ("01 0\n02 1\n", None, "\\x01 0\n\\x02 1\n"),
        ("\n 1 0\n 2 1\n", None, "1 0\n2 1\n"),
        (&"\n".repeat(huffman::files::MAX_BYTES), None, ""),
        ("", None, ""),
    ] {
        let table = parse_code(file.as_bytes(), notation).map(|table| format_code(&table, None));
        assert_eq!(table.as_deref(), Ok(expected), "{file:?}");
    }
}

#[test]
fn weights_are_scaled_exactly() {
    for (file, expected) in [
        ("a 3\nb 0\n", [3, 0]),
        ("Char Code Freq\na 3\nb 1\n", [3, 1]),
        ("a 3\nb -0\n", [3, 0]),
        ("a 50%\nb 1\n", [50, 100]),
        ("a .1\nb 0.25\n", [10, 25]),
        ("a ,5\nb 1,25\n", [50, 125]),
        ("a 12.5%\nb 7 %\n", [125, 70]),
        ("a 50%\nb 0.25\n", [50, 25]),
        ("a 1e-3\nb +2E2\n", [1, 200_000]),
        ("a 1.234\nb 0.5\n", [1234, 500]),
        ("a 1,234\nb 2,000\n", [1234, 2000]),
        ("a 0.30000000000000004\nb 3\n", [30_000_000_000_000_004, 300_000_000_000_000_000]),
    ] {
        let weights = parse_frequencies(file.as_bytes(), None).unwrap();
        assert_eq!([weights.get(b'a'), weights.get(b'b')], expected, "{file:?}");
    }
}
