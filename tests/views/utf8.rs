//! The summary's note that the symbols of UTF-8 text are bytes, not letters.

use support::Folder;

use crate::printed;

#[test]
fn only_utf8_with_characters_of_several_bytes_gets_the_note() {
    let late = "a".repeat(100_000) + "é";
    let books: [(&[u8], bool); 6] = [
        ("жя €😀".as_bytes(), true),
        (late.as_bytes(), true),
        (&late.as_bytes()[..late.len() - 1], false),
        (b"plain", false),
        (b"caf\xe9", false),
        (b"\xab\xe9\xbb", false),
    ];
    for (number, (book, is_noted)) in books.into_iter().enumerate() {
        for flags in ["", "--gzip"] {
            let summary = printed(&mut Folder::with("book.txt", book).encode(flags));
            assert_eq!(summary.contains("each byte is a symbol"), is_noted, "book {number}");
            assert!(summary.lines().last().unwrap().starts_with("Compression ratio"));
        }
    }
}
