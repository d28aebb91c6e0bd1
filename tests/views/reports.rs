//! What `--report` writes. How the page behaves is tested in tests/browser.

use predicates::prelude::*;
use predicates::str::{contains, ends_with, starts_with};
use support::{Folder, data};

use crate::{PART_B, lab_folder, printed};

fn page(folder: &Folder, args: &str) -> String {
    printed(folder.encode(args).args(["--report", "-"]))
}

/// The words of one section of a page, without its tags.
fn words(page: &str, id: &str) -> String {
    let (_, rest) = page.split_once(&format!("<section id=\"{id}\"")).unwrap();
    let (section, _) = rest.split_once("</section>").unwrap();
    let texts = section.split('<').filter_map(|piece| Some(piece.split_once('>')?.1));
    texts.flat_map(str::split_whitespace).collect::<Vec<&str>>().join(" ")
}

#[test]
fn the_sizes_stand_side_by_side() {
    let page = page(&Folder::with("book.txt", "Eerie eyes seen near lake."), "");
    let rows = "ASCII 208 8.0000 1.0000 Fixed-length 104 4.0000 2.0000 \
                This code 84 3.2308 2.4762 Entropy 82 3.1";
    assert!(words(&page, "size").contains(rows), "{}", words(&page, "size"));
}

#[test]
fn the_chart_and_the_table_show_the_labs_weights() {
    let page = page(&lab_folder(), PART_B);
    assert!(words(&page, "frequencies").contains("not from this input. 40.0 g 1 20.0 f 3"));
    assert!(words(&page, "table").contains("a 0x61 0.01 5 10000 b 0x62 0.04 5 10001"));
}

#[test]
fn the_steps_are_those_of_the_run() {
    for (ties, join) in [("lab", "ab (0.05) and c (0.05)"), ("fifo", "c (0.05) and ab (0.05)")] {
        let steps = words(&page(&lab_folder(), &format!("{PART_B} --ties {ties}")), "building");
        assert!(steps.contains(&format!("Join {join} into abc (0.10).")), "{steps}");
        assert!(!steps.contains("relabelled"));
    }
}

#[test]
fn a_canonical_run_is_built_with_one_code_and_decoded_with_another() {
    let page = page(&lab_folder(), &format!("{PART_B} --canonical"));
    assert!(contains("relabelled").and(contains("a 0.01 10000")).eval(&words(&page, "building")));
    assert!(words(&page, "decoding").contains("1 1 1 1 0 a 1 1 1 1 1 b"));
}

#[test]
fn a_section_with_nothing_to_show_says_why() {
    let folder = lab_folder().and("empty.txt", "");
    for (args, id, reason) in [
        ("--use-code code.txt --text bad", "building", "the table was given"),
        ("--text aaa", "building", "A lone symbol"),
        ("empty.txt", "building", "no symbols"),
        ("empty.txt --frequencies frequencies.txt", "decoding", "The input is empty"),
    ] {
        let page = page(&folder, args);
        assert!(words(&page, id).contains(reason) && !page.contains("NaN"), "{args}");
    }
}

#[test]
fn the_page_does_not_grow_with_the_input() {
    let folder = lab_folder().and("long.txt", data("book.txt").repeat(100));
    let [short, long] = ["book.txt", "long.txt"].map(|name| page(&folder, name).len());
    // Only its numbers have more digits.
    assert!(long < short + short / 20, "{short} bytes grew to {long}");
}

#[test]
fn a_file_name_stays_text() {
    let name = "&lt;'{{script}}";
    let page = page(&Folder::with(name, "<b>"), name);
    assert!(page.contains("<title>Huffman code of &amp;lt;&#39;{{script}}</title>"));
    assert!(words(&page, "table").contains("&lt; 0x3c"));
}

#[test]
fn a_page_on_standard_output_has_it_to_itself() {
    let run = Folder::default().encode("--text ab --report - --trace").assert().success();
    run.stdout(starts_with("<!DOCTYPE html>").and(ends_with("</html>\n")))
        .stderr(contains("Queue").and(contains("Compression ratio")));
}
