//! The steps under "Adding a task" in docs/extending.md work, and a missed one is named.

use std::path::Path;

use assert_cmd::Command;
use grader::files;
use support::Folder;

use crate::setup::{COUNT, Class, kit_copy, own_target, replaced, staff};

/// The file that each step adds its code to, and what `make check` says without it.
const STEPS: [(&str, &str); 5] = [
    (COUNT, "No doc comment in encode/src/lab/count.rs begins `Task C3:`"),
    ("tests/cases/adapter.rs", "only through a `pub fn` of tests/cases/adapter.rs"),
    ("tests/public.rs", "rubric.toml lists c3_few_and_many, but tests/public.rs has no such"),
    ("rubric.toml", "has the task C3, but rubric.toml has no [[task]] for it"),
    ("docs/lab.md", "docs/lab.md, does not mention C3"),
];

/// The code that the page gives for each step.
fn code_of_the_steps(kit: &Folder) -> Vec<String> {
    let page = kit.text("docs/extending.md");
    let section = page.split("\n## ").find(|it| it.starts_with("Adding a task")).unwrap();
    let unindented = section.replace("\n   ", "\n");
    let blocks = unindented.split("```").skip(1).step_by(2);
    let blocks: Vec<String> = blocks.map(|it| it.split_once('\n').unwrap().1.into()).collect();
    assert_eq!(blocks.len(), STEPS.len());
    assert!(STEPS.iter().all(|(path, _)| section.contains(path)));
    blocks
}

/// What `make check` prints on one line, and whether it succeeds.
fn make_check(kit: &Folder, target: &Path) -> (String, bool) {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.arg("lab-check").current_dir(kit.path("")).env("CARGO_TARGET_DIR", target);
    let run = cargo.env_remove("GITHUB_STEP_SUMMARY").output().unwrap();
    let printed = String::from_utf8([run.stdout, run.stderr].concat()).unwrap();
    (printed.split_whitespace().collect::<Vec<_>>().join(" "), run.status.success())
}

#[test]
#[ignore = "slow"]
fn slow_a_task_is_added_as_the_docs_say() {
    let kit = kit_copy();
    let (target, _turn) = own_target();
    let before = STEPS.map(|(path, _)| kit.text(path));
    for (((path, _), text), code) in STEPS.iter().zip(&before).zip(code_of_the_steps(&kit)) {
        kit.write(path, format!("{text}\n{code}"));
    }
    let (printed, is_well) = make_check(&kit, &target);
    assert!(is_well && printed.contains("Score: 104/104"), "{printed}");
    assert!(!printed.contains("rubric.toml") && !printed.contains("handout"), "{printed}");

    for ((path, complaint), text) in STEPS.iter().zip(&before) {
        let complete = kit.text(path);
        kit.write(path, text);
        let (printed, _) = make_check(&kit, &target);
        assert!(printed.contains(complaint), "without {path}: {printed}");
        kit.write(path, complete);
    }

    let mut starter = staff(&kit.path(""), "starter", &kit.path("out"));
    starter.env("CARGO_TARGET_DIR", &target).assert().success();
    assert!(kit.text(&format!("out/starter/{COUNT}")).contains("todo!(\"C3\")"));

    let class = Class::default();
    let right = files::read(&kit.path(""), &["encode/src/lab", "decode/src/lab"]).unwrap();
    class.add("wrong", replaced(right.clone(), COUNT, "count > 0", "count > 7"));
    class.add("right", right);
    class.grade_in(&kit.path("")).env("CARGO_TARGET_DIR", &target).assert().success();
    assert_eq!(class.report("right").score, 104.0);
    assert_eq!(class.lost("wrong"), ["C3"]);
    assert!(class.feedback("wrong").contains("1 counts of 7"), "{}", class.feedback("wrong"));
}

#[test]
#[ignore = "slow"]
fn slow_an_unlisted_test_and_an_undeclared_file_are_named() {
    let kit = kit_copy();
    let (target, _turn) = own_target();
    kit.write("tests/release.rs", kit.text("tests/release.rs") + "\n#[test]\nfn c1_more() {}\n");
    let (printed, is_well) = make_check(&kit, &target);
    assert!(
        is_well && printed.contains("has c1_more, but no `release` in rubric.toml"),
        "{printed}"
    );

    kit.write("encode/src/lab.rs", kit.text("encode/src/lab.rs").replace("pub mod ratio;", ""));
    let (printed, is_well) = make_check(&kit, &target);
    assert!(!is_well && printed.contains("lacks the line `pub mod ratio;`"), "{printed}");
}
