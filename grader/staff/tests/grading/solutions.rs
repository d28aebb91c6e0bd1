//! Wrong solutions lose points where they should, and right ones lose none.

use crate::edits::solutions;
use crate::{Class, reference};

#[test]
fn each_wrong_solution_loses_its_own_task_and_is_told_why() {
    let (class, wrong) = (Class::default(), solutions().wrong);
    for (index, edit) in wrong.iter().enumerate() {
        class.add(&format!("wrong {index}"), edit.apply(reference()));
    }
    class.grade();
    let misjudged = wrong.iter().enumerate().filter_map(|(index, edit)| {
        let name = format!("wrong {index}");
        let is_right = class.lost(&name) == [&*edit.task] && {
            let failure = class.first_failure(&name);
            failure.problem.contains(&edit.says)
                && (edit.mistake.is_none() || failure.mistake == edit.mistake)
        };
        (!is_right).then(|| format!("{edit:?}\n{}", class.feedback(&name)))
    });
    let misjudged: Vec<String> = misjudged.collect();
    assert!(misjudged.is_empty(), "{}", misjudged.join("\n"));
}

#[test]
fn solutions_written_differently_lose_nothing() {
    let class = Class::default();
    let right = solutions().right;
    for (index, edits) in right.iter().enumerate() {
        let lab = edits.iter().fold(reference(), |lab, edit| edit.apply(lab));
        class.add(&format!("right {index}"), lab);
    }
    class.add("reference", reference());
    class.grade();
    for name in (0..right.len()).map(|index| format!("right {index}")) {
        assert!(class.lost(&name).is_empty(), "{}", class.feedback(&name));
    }
    assert!(class.feedback("reference").ends_with("Score: 100/100\n"));
}

#[test]
fn every_mistake_that_a_check_can_name_has_a_hint() {
    let rubric = grader::rubric::Rubric::parse(include_str!("../../../../rubric.toml")).unwrap();
    let checks = ["tests/cases", "tests/cases.rs", "tests/public.rs", "tests/release.rs"];
    let source = grader::files::read(support::root(), &checks).unwrap().into_values().flatten();
    let source: String =
        source.filter(|byte| !byte.is_ascii_whitespace()).map(char::from).collect();
    for opening in [".probe(\"", ".suspect(\""] {
        for rest in source.split(opening).skip(1) {
            let key = rest.split('"').next().unwrap();
            assert!(rubric.hints.contains_key(key), "{key}");
        }
    }
}
