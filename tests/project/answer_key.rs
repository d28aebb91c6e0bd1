//! The figures of docs/answer-key.md that hold for any book are what the programs give.

use serde_json::Value;
use support::{Folder, data};

/// What `encode` says of `book`.
fn summary(book: &[u8]) -> impl Fn(&str) -> f64 + use<> {
    let folder = Folder::with("book.txt", book);
    let run = folder.encode("").arg("--json").assert().success();
    let json: Value = serde_json::from_slice(&run.get_output().stdout).unwrap();
    move |key| json[key].as_f64().unwrap()
}

/// The key must have these `words`. It writes thousands with a comma, and they do not.
#[track_caller]
fn says(words: &str) {
    let key = include_str!("../../docs/answer-key.md").replace(',', "");
    assert!(key.contains(words), "the key lacks: {words}");
}

#[test]
fn the_answer_key_has_the_programs_figures() {
    let text = data("book.txt");
    let even = summary(b"aabc");
    assert_eq!(even("bits_per_symbol"), even("entropy"));
    says(&format!("both are {:.4}", even("entropy")));
    let uneven = summary(b"aaaaaaaaaaaaaaab");
    says(&format!("are {:.4} and {:.4}", uneven("bits_per_symbol"), uneven("entropy")));

    let banana = summary(b"banana");
    says(&format!("of {:.4} and of {:.4}", banana("ratio"), banana("ratio_with_table")));
    says(&format!("table of {} bytes", banana("table_bytes")));
    for (long, length, step) in [(b"banana".repeat(3), 18, 6), (text.clone(), 1700, 100)] {
        let with_table = |length: usize| summary(&long[..length])("ratio_with_table");
        assert!(with_table(length - step) < 1.0 && with_table(length) >= 1.0);
        says(&format!("{length} bytes"));
    }

    let mut sorted = text.clone();
    sorted.sort_unstable();
    assert_eq!(summary(&sorted)("ratio"), summary(&text)("ratio"));
}
