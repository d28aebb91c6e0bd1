//! Tables that are refused, each with the start of its message.

use huffman::files::{MAX_BYTES, parse_code, parse_frequencies};

const BAD_TABLES: &[(&str, &str)] = &[
    ("a 0\nb 10\na 11\n", "line 3: the symbol 'a' is repeated from line 1"),
    ("a 0\nb 1\nc 10\n", "line 2: the code of 'b' (1) is a prefix of the code of 'c' (10)"),
    ("a 012\nb 1\n", "line 1: '012' is not a code"),
    ("a 0\nb\n", "line 2: 'b' stands alone"),
    ("a0\nb 1\n", "line 1: 'a0' stands alone"),
    ("zz 0\nb 1\n", "line 1: 'zz' is not a symbol"),
    ("é 0\nb 1\n", "line 1: 'é' takes several bytes"),
    ("a 0\nb 1 0\n", "line 2: '0' is one column too many"),
    ("a 0 1 2\n", "line 1: '2' is one column too many"),
    ("61 0\n62 1\n", "the symbols fit both decimal and hex; choose with --symbols"),
    ("symbol code\n", "it has no rows"),
    ("0x20 0\n0x21 10\na 11\n", "line 3: 'a' is not a symbol in hex"),
    ("b 1\néé 0\n", "line 2: 'éé' is not a symbol"),
    ("a 0\n 1\n", "line 2: ' 1' stands alone"),
    ("a 0\n\n b\n", "line 3: ' b' stands alone"),
    ("a 0\x1b\n", "line 1: '0\\x1b' is not a code"),
    (
        "a 0123456789012345678901234567890123456789\n",
        "line 1: '0123456789012345678901234567890123456789' is",
    ),
    (
        "a 01234567890123456789012345678901234567890\n",
        "line 1: '0123456789012345678901234567890123456789...'",
    ),
];

pub const BAD_WEIGHTS: &[(&str, &str)] = &[
    ("a 1\nb -2\n", "line 2: the weight '-2' is negative"),
    ("a 1\nb lots\n", "line 2: 'lots' is not a weight"),
    ("a 1O\nb 2\n", "line 1: '1O' is not a weight"),
    ("a 1,200\nb 7\n", "line 1: '1,200' could be thousands or a decimal"),
    ("a 1 200\nb 7\n", "line 1: '200' is one column too many"),
    ("a 40%\nb 60\n", "line 2: '60' has no % sign"),
    ("a 2e38\nb 2e38\n", "line 2: the weights need more than 38 digits"),
    ("a 1e30\nb 1e-30\n", "line 1: the weights need more than 38 digits"),
];

pub fn bad_tables() -> Vec<(Vec<u8>, &'static str)> {
    let mut all: Vec<_> =
        BAD_TABLES.iter().map(|&(file, message)| (file.into(), message)).collect();
    all.extend([
        (format!("a {}\n", "1".repeat(256)).into(), "line 1: the code of 'a' has 256 bits"),
        (vec![b'\n'; MAX_BYTES + 1], "it is over 1 MiB"),
        (b"\xff\xfea\0 \0 ".into(), "it begins as UTF-16"),
    ]);
    all
}

#[test]
fn the_readers_give_each_message() {
    let codes =
        bad_tables().into_iter().map(|(file, message)| (parse_code(&file, None).err(), message));
    let weights = BAD_WEIGHTS
        .iter()
        .map(|&(file, message)| (parse_frequencies(file.as_bytes(), None).err(), message));
    for (error, message) in codes.chain(weights) {
        let error = error.expect(message).to_string();
        assert!(error.starts_with(message), "{error}");
    }
}
