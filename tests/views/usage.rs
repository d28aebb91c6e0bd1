//! Flags and files that cannot work together.

use predicates::str::contains;
use support::{Folder, data};

use crate::lab_folder;

#[test]
fn flags_that_cannot_work_together_are_refused() {
    let folder = lab_folder();
    for flags in [
        "--use-code code.txt --frequencies frequencies.txt",
        "--use-code code.txt --sample book.txt",
        "--use-code code.txt --canonical",
        "--use-code code.txt --ties lab",
        "--use-code code.txt --queue heap",
        "--gzip --queue heap",
        "--use-code code.txt --with-frequencies",
        "--use-code code.txt -c other.txt",
        "--use-code code.txt --trace",
        "--sample book.txt --frequencies frequencies.txt",
        "--sample book.txt --symbols hex",
        "--symbols hex --trace",
        "--canonical=shortest",
        "- --sample -",
        "-c - --report -",
    ] {
        folder.encode(flags).args(["-o", "new.txt"]).assert().code(2).stdout("");
        assert!(!folder.path("new.txt").exists(), "{flags}");
    }
}

#[test]
fn no_output_may_be_an_input_or_another_output() {
    let folder = lab_folder();
    for mut command in [
        folder.encode("--sample code.txt"),
        folder.encode("--use-code code.txt -o code.txt"),
        folder.encode("--report book.txt"),
        folder.encode("--report tree.svg --tree tree.svg"),
        folder.decode("-o tree.dot --tree tree.dot"),
    ] {
        command.assert().code(1).stderr(contains("is the same file as"));
    }
}

#[test]
fn a_picture_of_no_known_form_is_refused_before_any_work() {
    let folder = Folder::default();
    for mut command in [folder.encode("missing.txt"), folder.decode("missing.txt")] {
        command.args(["--tree", "tree.png"]).assert().code(2).stderr(contains(".svg or .dot"));
    }
}

#[test]
fn a_failed_run_writes_no_view_and_a_failed_view_writes_nothing() {
    let folder = lab_folder().and("cut.txt", "10");
    folder.encode("--tree t.svg --report r.html -o missing/bits.txt").assert().code(1);
    folder.encode("--tree t.svg --report missing/r.html").assert().code(1);
    folder.decode("cut.txt --tree t.svg").assert().code(1);
    assert!(!folder.path("t.svg").exists() && !folder.path("r.html").exists());
    assert_eq!(folder.read("code.txt"), data("code.txt"));
}
