//! The autograder, in a stand-in for Gradescope's folders.

use std::fs;

use assert_cmd::Command;
use grader::files;
use serde_json::Value;
use support::{Folder, root};

use crate::setup::{fixture, own_target, reference, staff, with_body};

/// The score in a results.json, which must keep to Gradescope's contract.
fn score(results: &[u8]) -> f64 {
    let results: Value = serde_json::from_slice(results).unwrap();
    assert_eq!([&results["output_format"], &results["stdout_visibility"]], ["text", "hidden"]);
    let mut sum = 0.0;
    for test in results["tests"].as_array().unwrap() {
        assert!(
            test["name"].is_string() && test["number"].is_string() && test["max_score"].is_number()
        );
        assert!(["passed", "failed"].contains(&test["status"].as_str().unwrap()));
        let is_visible = test["visibility"] == "visible";
        assert!(is_visible || test["visibility"] == "after_published");
        assert!(is_visible || !test["output"].as_str().unwrap().contains("Input"));
        sum += test["score"].as_f64().unwrap();
    }
    let score = results["score"].as_f64().unwrap();
    assert!((score - sum).abs() < 1e-6);
    score
}

#[test]
fn results_keep_to_the_contract() {
    let folder = Folder::default();
    files::write_all(&folder.path("submission"), &fixture("c")).unwrap();
    staff(root(), "gradescope", &folder.path("results"))
        .arg(folder.path("submission"))
        .assert()
        .success();
    assert_eq!(score(&folder.read("results/results.json")), 100.0);
}

#[test]
#[ignore = "needs bash and taskset"]
fn the_autograder_grades_on_one_core() {
    let top = Folder::default();
    let (target, _turn) = own_target();
    staff(root(), "autograder", &top.path("")).assert().success();
    let mut zip =
        zip::ZipArchive::new(fs::File::open(top.path("autograder.zip")).unwrap()).unwrap();
    zip.extract(top.path("source")).unwrap();
    let run = |words: &[&str]| {
        let mut command = Command::new(words[0]);
        command.args(&words[1..]).current_dir(top.path("")).env("CARGO_TARGET_DIR", &target);
        command.assert().success();
    };
    run(&["bash", "source/setup.sh"]);

    // Each loses its own task, and that share of the style.
    let partial = with_body("B5", "self.head = None;");
    for (lab, least, most) in
        [(reference(), 100.0, 100.0), (partial, 92.0, 94.0), (with_body("B3", "}{ ?"), 87.0, 89.0)]
    {
        files::write_all(&top.path("submission"), &lab).unwrap();
        run(&["taskset", "--cpu-list", "0", "source/run_autograder"]);
        let score = score(&top.read("results/results.json"));
        assert!((least..=most).contains(&score), "{score}");
    }
}
