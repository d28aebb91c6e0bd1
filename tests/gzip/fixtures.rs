//! One file of each format that we write. Every release must open them, so add
//! to tests/fixtures/, but never change what is there.

use huffman::{Bit, CodeTable, bits, files};

use crate::{decompress, inflate};

/// What encoded.txt and stored-v1.gz hold. coded-v1.gz holds it 20 times.
const TEXT: &[u8] = b"a bad\tcaf\xe9\r\n";

fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(support::root().join("tests/fixtures").join(name)).unwrap()
}

fn table(name: &str) -> CodeTable {
    files::parse_code(&fixture(name), None).unwrap()
}

#[test]
fn code_txt_turns_the_text_into_the_bits_of_encoded_txt() {
    let mut found = Vec::new();
    bits::read(&mut fixture("encoded.txt").as_slice(), 1, |run| {
        found.extend(run.to_bits());
        Ok::<(), bits::ReadError>(())
    })
    .unwrap();
    let table = table("code.txt");
    let expected: Vec<Bit> =
        TEXT.iter().flat_map(|&byte| table.get(byte).unwrap().to_vec()).collect();
    assert_eq!(found, expected);
}

#[test]
fn a_third_column_leaves_the_code_as_it_is() {
    assert_eq!(table("code-with-frequencies.txt"), table("code.txt"));
}

#[test]
fn gzip_of_version_1_opens() {
    for (name, times) in [("stored-v1.gz", 1), ("coded-v1.gz", 20)] {
        let file = fixture(name);
        assert_eq!(inflate(&file), TEXT.repeat(times), "{name}");
        assert_eq!(decompress(&file), Ok(TEXT.repeat(times)), "{name}");
    }
}
