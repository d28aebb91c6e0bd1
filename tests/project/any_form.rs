//! Any table, written in each form, reads back; with one value spoiled, it is refused.

use fastrand::Rng;
use huffman::CodeTable;
use huffman::files::{parse_code, parse_frequencies, parse_named_frequencies};
use huffman::symbol::name;
use support::inputs;

/// Symbols and values, as text.
type Rows = [(String, String)];

/// The text before the rows, one row, the text between two, and that after them.
/// `S` is a bare symbol, `Q` a quoted one, `V` a value and `H` its heading.
const FORMS: &[[&str; 4]] = &[
    ["", "S V", "\n", "\n"],
    ["", "S:V", "\n", ""],
    ["", "S: V", "\n", ""],
    ["", "S=V", "\n", ""],
    ["My table\n\n", "S = V", "\n", ""],
    ["```\n", "S -> V", "\n", "\n```"],
    ["", "Q => V", "\n", ""],
    ["", "S: V", ", ", ""],
    ["", "S=V", " ", ""],
    ["{", "Q:V", ",", "}"],
    ["{\n", "  Q: \"V\"", ",\n", "\n}\n"],
    ["Counter({", "Q: V", ", ", "})"],
    ["[", "(Q, V)", ", ", "]"],
    ["{", "(’S’,V)", ",", "}"],
    ["| Symbol | H |\n|---|---|\n", "| S | V |", "\n", ""],
    ["Lab 2\nsymbol,H,remark,\n", "S,V,7,", "\n", ""],
    ["H;;Symbol\n", "V;;S", "\n", ""],
    ["#\tH\tCharacter\n", "1\tV\tS", "\r\n", ""],
    ["Length Symbol H\n", "10 S V", "\n", ""],
];

/// One row in this `form`.
fn row(form: &str, symbol: &str, value: &str) -> String {
    let mut row = String::new();
    for letter in form.chars() {
        match letter {
            'S' => row += symbol,
            'Q' if symbol == "\"" || symbol == "\\" => row += &format!("\"\\{symbol}\""),
            'Q' => row += &format!("\"{symbol}\""),
            'V' => row += value,
            other => row.push(other),
        }
    }
    row
}

/// The table in each of the [`FORMS`], and lying on its side.
fn written(rows: &Rows, heading: &str) -> Vec<String> {
    let joined = |form, between| {
        let rows: Vec<_> = rows.iter().map(|(symbol, value)| row(form, symbol, value)).collect();
        rows.join(between)
    };

    let mut files = Vec::new();
    for [before, form, between, after] in FORMS {
        files.push(before.replace('H', heading) + &joined(form, between) + after);
    }
    for gap in [" ", "\t", ","] {
        let symbols = joined("S", gap);
        let values = joined("V", gap);
        files.push(format!("{symbols}\n{values}"));
        files.push(format!("Symbol{gap}{symbols}\n{heading}{gap}{values}"));
    }
    files
}

/// A few symbols that are apt to be taken for something else, or any at all.
fn symbols(rng: &mut Rng) -> Vec<u8> {
    let mut all: Vec<u8> =
        if rng.u8(..8) > 0 { b":=|,;-0159 ({['\"\\%#xpab".into() } else { (0..=u8::MAX).collect() };
    rng.shuffle(&mut all);
    let most = if rng.bool() { 6 } else { all.len() };
    all.truncate(rng.usize(3..=most));
    all
}

fn spoiled(rng: &mut Rng, rows: &Rows) -> Vec<(String, String)> {
    let mut rows = rows.to_vec();
    let row = rng.usize(..rows.len());
    // Words after a `#` would be a comment.
    let words = if rows[row].0 == "#" { "?" } else { "not known" };
    rows[row].1 = rng.choice(["1O", "O1", "?", words]).unwrap().into();
    rows
}

#[test]
fn any_weights_read_back_from_every_form() {
    let mut rng = Rng::with_seed(6087);
    for _ in 0..60 {
        let weights: Vec<(u8, u128)> =
            symbols(&mut rng).into_iter().map(|symbol| (symbol, rng.u128(..300))).collect();
        let rows: Vec<_> =
            weights.iter().map(|&(s, weight)| (name(s), weight.to_string())).collect();
        for parse in [parse_frequencies, parse_named_frequencies] {
            for file in written(&rows, "Count") {
                let read = parse(file.as_bytes(), None);
                assert_eq!(read.as_ref().map(|read| read.as_slice()), Ok(&weights[..]), "{file}");
            }
            for file in written(&spoiled(&mut rng, &rows), "Count") {
                assert!(parse(file.as_bytes(), None).is_err(), "{file}");
            }
        }
    }
}

#[test]
fn any_codes_read_back_from_every_form() {
    let mut rng = Rng::with_seed(6087);
    for _ in 0..60 {
        let symbols = symbols(&mut rng);
        let codes = inputs::codes(&mut rng, symbols.len()).into_iter().map(|(_, code)| code);
        let codes: Vec<_> = symbols.into_iter().zip(codes).collect();
        let rows: Vec<_> = codes.iter().map(|(s, code)| (name(*s), code.to_string())).collect();
        let table = CodeTable::new(codes).unwrap();
        for file in written(&rows, "Code") {
            assert_eq!(parse_code(file.as_bytes(), None).as_ref(), Ok(&table), "{file}");
        }
        for file in written(&spoiled(&mut rng, &rows), "Code") {
            assert!(parse_code(file.as_bytes(), None).is_err(), "{file}");
        }
    }
}
