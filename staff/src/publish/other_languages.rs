//! OUT/other-languages.zip: what students get who write in another language than Rust.

use std::fs;

use anyhow::{Context, Result};
use grader::assignment::Kit;
use grader::files::{self, Files};
use serde_json::json;
use support::oracle::optimal_bits;
use support::{Tree, inputs};

use super::handout::{self, Language, Overview};
use super::templates;
use crate::pages::Pages;
use crate::text::Text;
use crate::{markdown, questions};

pub const ZIP: &str = "other-languages.zip";

/// The folder of the books that `check` tries. What is handed in from there is no document.
pub const SAMPLE_BOOKS: &str = "sample-books";

const HANDOUT: &str = "other-languages.md";
const PAGE: &str = "other-languages.html";

/// Counts for a to g that give the lab's table, however ties are broken.
pub const LAB_COUNTS: [usize; 7] = [10, 39, 50, 110, 190, 200, 400];

/// The zip, and the handout that is in it.
pub fn files(kit: &Kit) -> Result<Files> {
    let read = |path: &str| fs::read(kit.root.join(path)).context(format!("cannot read {path}"));
    let source = Text::decode(&read(&format!("docs/{HANDOUT}"))?).with_plain_lines();
    let pages = Pages::of(kit)?;
    let overview = pages.fill("overview-other.md", &Overview::of(kit)?)?;
    let mut handout = handout::for_the_course(&source, &overview, &kit.rubric);
    if let Some(section) = questions::section(kit) {
        handout += &pages.fill("questions-other.md", &json!({ "section": section }))?;
    }
    let page = markdown::to_html(&handout, "docs", &Files::new());

    let mut zip = templates(kit, "other-languages")?;
    zip.insert(PAGE.into(), pages.fill(handout::PAGE, &page)?.into());
    zip.extend(handout::blank_answers(kit, &pages, Language::Other)?);
    let mut books = sample_books(read("data/book.txt")?);
    books.insert("part-a/code.txt".into(), read("data/code.txt")?);
    books.insert("part-a/encoded.txt".into(), read("data/encoded.txt")?);
    zip.extend(files::inside(SAMPLE_BOOKS, books));

    let zip = files::zip(&files::inside("other-languages", zip))?;
    Ok(Files::from([(ZIP.into(), zip), (HANDOUT.into(), handout.into())]))
}

/// A book of each kind that staff try, with the course's own `book`, and what they must give.
fn sample_books(book: Vec<u8>) -> Files {
    let of_part_c = [
        ("short.txt", b"abbacafebad".to_vec()),
        ("book.txt", book),
        ("not-text.bin", b"\xef\xbb\xbfone\r\ntwo \n\x1acaf\xe9\r".to_vec()),
        ("large-count.txt", [vec![b'z'; 70_000], b"huffman".to_vec()].concat()),
    ];
    let edge_cases = [
        ("empty.txt", Vec::new()),
        ("one-symbol.txt", b"zzzz".to_vec()),
        ("byte-0.bin", b"xy\0\0yx".to_vec()),
        ("byte-255.bin", b"xy\xff\xffyx".to_vec()),
        ("long-codes.bin", inputs::fibonacci_book(24)),
    ];

    let mut books = Files::new();
    let mut fewest_bits = String::new();
    for (name, book) in of_part_c {
        fewest_bits += &format!("{name} {}\n", optimal_bits(&book));
        books.insert(name.into(), book);
    }
    for (name, book) in edge_cases {
        fewest_bits += &format!("{name} any\n");
        books.insert(name.into(), book);
    }
    books.insert("fewest-bits".into(), fewest_bits.into());

    let of_part_b = lab_book();
    books.insert("part-b/encoded.txt".into(), Tree::lab().bits(&of_part_b).to_string().into());
    books.insert("part-b/book.txt".into(), of_part_b);
    books
}

/// The book of Part B, with its letters in order.
pub fn lab_book() -> Vec<u8> {
    (b'a'..).zip(LAB_COUNTS).flat_map(|(symbol, count)| vec![symbol; count]).collect()
}
