//! `make starter` refuses markers that could leak a solution or lose a task.

use predicates::str::contains;

use crate::setup::{QUEUE, kit_copy, staff};

#[test]
fn faulty_markers_stop_the_starter() {
    let kit = kit_copy();
    let sound = kit.text(QUEUE);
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
        kit.write(QUEUE, faulty);
        let run = staff(&kit.path(""), "starter", &kit.path("out")).assert();
        run.code(1).stderr(contains(QUEUE)).stderr(contains(message));
        assert!(!kit.path("out/starter").exists());
    }
}

#[test]
fn a_faulty_rubric_stops_it_too() {
    let kit = kit_copy();
    kit.write("rubric.toml", kit.text("rubric.toml").replace("points = 3", "pionts = 3"));
    let run = staff(&kit.path(""), "starter", &kit.path("out")).assert();
    run.code(1).stderr(contains("unknown field `pionts`"));
}

#[test]
fn a_rubric_of_version_1_still_opens() {
    let rubric =
        grader::assignment::Rubric::parse(include_str!("../fixtures/rubric-v1.toml")).unwrap();
    assert_eq!(rubric.checks().map(|check| check.entry.points).sum::<f64>(), 5.5);
    assert_eq!((rubric.programs.len(), rubric.hints.len(), &*rubric.seed), (1, 1, "s"));
}
