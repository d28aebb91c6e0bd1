//! `--tree`, in both programs and all three forms.

use std::fs;

use fastrand::Rng;
use huffman::CodeTable;
use huffman::files::format_code;
use predicates::prelude::*;
use predicates::str::{contains, starts_with};
use support::{Folder, inputs, root};

use crate::{PART_B, lab_folder};

#[test]
fn encode_draws_the_labs_tree_in_the_terminal() {
    lab_folder().encode(PART_B).args(["--tree", "-", "-q"]).assert().success().stdout(
        "\
(1.00)
├0─ g (0.40) = 0
└1─ (0.60)
    ├0─ (0.21)
    │   ├0─ (0.10)
    │   │   ├0─ (0.05)
    │   │   │   ├0─ a (0.01) = 10000
    │   │   │   └1─ b (0.04) = 10001
    │   │   └1─ c (0.05) = 1001
    │   └1─ d (0.11) = 101
    └1─ (0.39)
        ├0─ e (0.19) = 110
        └1─ f (0.20) = 111

",
    );
}

#[test]
fn decode_draws_unused_patterns_and_names_invisible_bytes() {
    let folder = Folder::with("code.txt", "space 00\n\\n 11\n").and("encoded.txt", "0011");
    let tree = "•\n├0─ •\n│   └0─ space = 00\n└1─ •\n    └1─ \\n = 11\n";
    folder.decode("--tree - -o -").assert().success().stdout(" \n").stderr(starts_with(tree));
}

#[test]
fn a_terminal_tree_leaves_standard_output_to_json() {
    let run = Folder::default().encode("--text aaa --tree - --json").assert().success();
    run.stdout(starts_with("{")).stderr("(3)\n└0─ a (3) = 0\n\n");
}

#[test]
fn a_canonical_tree_shows_the_final_codes() {
    let run = lab_folder().encode(PART_B).args(["--canonical", "--tree", "-"]).assert();
    run.success().stdout(contains("a (0.01) = 11110").and(contains("└1─ (0.30)")));
}

#[test]
fn symbols_stay_text_in_dot_and_svg() {
    let folder = Folder::with("book.txt", "\"\\<&\n");
    folder.encode("--tree tree.dot").assert().success();
    folder.decode("--tree tree.SVG").assert().success();
    for label in [r#"label="\"\n1"#, r#"label="\\\n1"#, r#"label="&amp;\n1"#, r#"label="\\n\n1"#] {
        assert!(folder.text("tree.dot").contains(label), "{label}");
    }
    for label in [">&quot;<", ">&lt;<", ">&amp;<", r">\n<"] {
        assert!(folder.text("tree.SVG").contains(label), "{label}");
    }
}

#[test]
fn every_size_of_tree_is_drawn_whole() {
    for (leaves, turn) in [(0, "upright"), (1, "upright"), (16, "upright"), (17, "sideways")] {
        let folder = Folder::with("book.txt", (0..leaves).collect::<Vec<u8>>());
        folder.encode("--tree encode.svg").assert().success();
        folder.decode("--tree decode.svg").assert().success();
        for svg in [folder.text("encode.svg"), folder.text("decode.svg")] {
            assert_eq!(svg.matches(r#"class="leaf""#).count(), usize::from(leaves));
            assert!(svg.contains(turn) && !svg.contains("NaN"), "{svg}");
        }
    }
}

#[test]
fn codes_of_255_bits_are_drawn_in_every_form() {
    let table = CodeTable::new(inputs::deepest_codes(&mut Rng::with_seed(1), 256)).unwrap();
    let folder = Folder::with("code.txt", format_code(&table, None)).and("encoded.txt", "");
    let longest = table.iter().find(|(_, code)| code.len() == 255).unwrap().1.to_string();
    folder.decode("--tree -").assert().success().stdout(contains(&longest));
    for name in ["tree.dot", "tree.svg"] {
        folder.decode("--tree").arg(name).assert().success();
        assert!(folder.text(name).contains(&longest), "{name}");
    }
}

#[test]
fn the_picture_in_the_docs_is_current() {
    let folder = lab_folder();
    folder.encode(PART_B).args(["--tree", "tree.svg"]).assert().success();
    assert!(
        folder.read("tree.svg") == fs::read(root().join("docs/tree.svg")).unwrap(),
        "draw docs/tree.svg again, with the command in docs/commands.md"
    );
}
