//! The readers of code.txt, frequency tables and encoded.txt never panic, and
//! what they accept is what they would write.

#![no_main]

use std::collections::BTreeSet;

use huffman::symbol::Notation;
use huffman::{Weights, bits, files};

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    for notation in Notation::ALL.map(Some).into_iter().chain([None]) {
        check_code(file, notation);
        check_frequencies(files::parse_frequencies(file, notation));
    }
    check_frequencies(files::parse_named_frequencies(file, None));
    check_bits(file);
});

fn check_code(file: &[u8], notation: Option<Notation>) {
    match files::parse_code(file, notation) {
        Ok(table) => {
            let written = files::format_code(&table, None);
            assert_eq!(files::parse_code(written.as_bytes(), None), Ok(table));
        }
        Err(error) => assert!(!error.to_string().contains('\n'), "a message is one line"),
    }
}

fn check_frequencies(read: Result<Weights, files::FileError>) {
    match read {
        Ok(weights) => {
            let total = weights.as_slice().iter().try_fold(0, |sum, row| row.1.checked_add(sum));
            assert!(!weights.show(total.expect("the root's weight fits")).is_empty());
            let names = weights.as_slice().iter().map(|&(symbol, _)| weights.name(symbol));
            let names: BTreeSet<String> = names.filter(|name| !name.contains('\n')).collect();
            assert_eq!(names.len(), weights.as_slice().len(), "names differ, and take one line");
        }
        Err(error) => assert!(!error.to_string().contains('\n'), "a message is one line"),
    }
}

fn check_bits(mut file: &[u8]) {
    let digits = file.iter().filter(|byte| b"01".contains(byte)).count();
    let mut bits = 0;
    let result = bits::read(&mut file, 1, |run| {
        bits += run.to_bits().len();
        Ok::<(), bits::ReadError>(())
    });
    assert!(result.is_err() || bits == digits);
}
