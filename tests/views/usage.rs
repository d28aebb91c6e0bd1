//! Flags and files that cannot work together.

use predicates::str::contains;

use crate::lab_folder;

#[test]
fn flags_that_cannot_work_together_are_refused() {
    let folder = lab_folder();
    for flags in [
        "--use-code code.txt --frequencies frequencies.txt",
        "--use-code code.txt --sample book.txt",
        "--use-code code.txt --canonical",
        "--use-code code.txt --ties lab",
        "--use-code code.txt --with-frequencies",
        "--use-code code.txt -c other.txt",
        "--use-code code.txt --trace",
        "--sample book.txt --frequencies frequencies.txt",
        "--sample book.txt --symbols hex",
        "--symbols hex --trace",
        "--canonical=shortest",
        "- --sample -",
    ] {
        folder.encode(flags).args(["-o", "new.txt"]).assert().code(2).stdout("");
        assert!(!folder.path("new.txt").exists(), "{flags}");
    }
}

#[test]
fn no_output_may_be_an_input_or_another_output() {
    let folder = lab_folder();
    for flags in ["--sample code.txt", "--use-code code.txt -o code.txt"] {
        folder.encode(flags).assert().code(1).stderr(contains("is the same file as"));
    }
}
