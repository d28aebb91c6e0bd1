//! `make starter` refuses markers that could leak a solution or lose a task.

use grader::syntax::{TaskId, stub_body};
use predicates::str::contains;

use crate::{kit_copy, staff};

const FILE: &str = "encode/src/lab/queue.rs";

#[test]
fn faulty_markers_stop_the_starter() {
    let kit = kit_copy();
    let sound = kit.text(FILE);
    for (faulty, message) in [
        (sound.replacen("// END SOLUTION", "", 1), "needs its `// END SOLUTION`"),
        (sound.replace("// BEGIN SOLUTION B2", ""), "ends nothing"),
        (sound.replace("// BEGIN SOLUTION B2", "//BEGIN solution B2"), "misspelled marker"),
        (sound.replace("SOLUTION B2", "SOLUTION B1"), "a marker for B1 is outside the function"),
        (sound.replace("/// Task B2:", "///"), "a marker for B2 is outside the function"),
        (sound.replace("SOLUTION", ""), "lacks the marker `// BEGIN SOLUTION B1`"),
        (sound.clone() + "fn f() {\n// BEGIN SOLUTION B9\n", "has no `// END SOLUTION`"),
        (sound.clone() + "fn f() {\n// BEGIN SOLUTION B9\n// END SOLUTION\n}", "marker for B9"),
    ] {
        kit.write(FILE, faulty);
        let run = staff(&kit.path(""), "starter", &kit.path("out")).assert();
        run.code(1).stderr(contains(FILE)).stderr(contains(message));
        assert!(!kit.path("out/starter").exists());
    }
}

#[test]
fn a_stub_uses_each_parameter_and_nothing_else() {
    for (signature, used) in [
        ("largest<T: Ord>(items: &[T]) -> Option<&T>", "&items"),
        ("f<'a, F: Fn(u8, u8) -> u8, const N: usize>(f: F, n: [u8; N])", "(&f, &n)"),
        (
            "f(&mut self, mut map: BTreeMap<u8, std::vec::Vec<u8>>, _: u8, last: u8)",
            "(&map, &last)",
        ),
        ("f(g: fn(x: u8) -> Result<u8, ()>, r#in: u8) where T: Ord, U: Eq", "(&g, &r#in)"),
        (
            "f((a, b): (u8, u8), Ranked { node: n, rank }: Ranked, &c: &u8)",
            "(&a, &b, &n, &rank, &c)",
        ),
    ] {
        let stub = stub_body(&TaskId::new("C3"), signature);
        assert!(stub[0].starts_with(&format!("let _ = {used}; ")), "{stub:?}");
    }
}

#[test]
fn a_faulty_rubric_is_refused() {
    let kit = kit_copy();
    let sound = kit.text("rubric.toml");
    for (find, put, message) in [
        ("version = 1", "version = 2", "only version 1"),
        ("points = 3", "points = -3", "must be 0 or more"),
        ("points = 3", "pionts = 3", "unknown field `pionts`"),
        ("needs = [\"A1\"]", "needs = [\"A9\"]", "needs A9"),
        ("id = \"B2\"", "id = \"B1\"", "listed twice"),
    ] {
        kit.write("rubric.toml", sound.replace(find, put));
        staff(&kit.path(""), "starter", &kit.path("out"))
            .assert()
            .code(1)
            .stderr(contains(message));
    }
}

#[test]
fn a_rubric_of_version_1_still_opens() {
    let rubric =
        grader::assignment::Rubric::parse(include_str!("../fixtures/rubric-v1.toml")).unwrap();
    assert_eq!(rubric.checks().map(|check| check.entry.points).sum::<f64>(), 5.5);
    assert_eq!((rubric.programs.len(), rubric.hints.len(), &*rubric.seed), (1, 1, "s"));
}
