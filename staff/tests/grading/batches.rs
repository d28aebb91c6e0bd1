//! Several checks in one process: what counts as a pass, and that nothing else counts.

use std::process::Command;

use grader::assignment::Rubric;
use grader::marking::{Test, TestRun, run_tests};
use support::{Folder, root};

use crate::setup::{COUNT, Class, RATIO, reference, replaced};

/// Runs a `script` in the place of three checks. `give 2` gives back the second one's token.
fn run_script(script: &str) -> TestRun {
    let give = r#"tokens=$(grep -o '"token":"[0-9a-f]*"')
        give() { echo "@lab {$(echo "$tokens" | sed -n "$1p")}"; }"#;
    let mut command = Command::new("sh");
    command.arg("-c").arg(format!("{give}\n{script}"));
    let rubric = Rubric::parse(&std::fs::read_to_string(root().join("rubric.toml")).unwrap());
    let tests = ["one", "two", "three"].map(|name| Test::new(name, None));
    let scratch = Folder::default();
    let folder = scratch.path("");
    run_tests(command, &tests, &folder, &folder, &rubric.unwrap().limits.check).unwrap()
}

#[test]
fn a_check_passes_only_by_its_own_token_and_if_the_process_got_past_it() {
    for (script, passes) in [
        ("give 1; give 2; give 3", 3),
        ("give 1; give 2; give 3; exit 1", 2),
        ("give 1; give 2; exit 0", 1),
        ("give 1; give 1; give 1", 0),
        ("give 2; give 3", 0),
        (r#"give 1; give 2; echo '@lab {"panic":"no"}'; give 3"#, 1),
    ] {
        let run = run_script(script);
        assert_eq!(run.leading_passes.len(), passes, "{script}");
        assert_eq!(run.outcome.failure.is_none(), passes == 3, "{script}");
    }
}

#[test]
fn a_note_stays_with_the_check_that_made_it() {
    let run = run_script(r#"give 1; echo '@lab {"note":"Hello"}'; give 2; give 3"#);
    let notes: Vec<_> = run.leading_passes.iter().map(|outcome| outcome.note.as_deref()).collect();
    assert_eq!(notes, [None, Some("Hello"), None]);
}

#[test]
#[ignore = "slow"]
fn slow_what_one_check_leaves_behind_fails_no_other() {
    let marker = "// BEGIN SOLUTION C1";
    let litter = r#"if bytes == b"abbac" { std::fs::write("litter", "").unwrap(); }"#;
    let lab = replaced(reference(), COUNT, marker, litter);
    let trip = r#"assert!(!std::path::Path::new("litter").exists());"#;
    let lab = replaced(lab, RATIO, "// BEGIN SOLUTION C2", trip);
    let class = Class::default();
    class.add("untidy", lab);
    class.grade();
    assert!(class.lost("untidy").is_empty(), "{}", class.feedback("untidy"));
}
