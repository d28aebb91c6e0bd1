//! Wrong solutions lose points where they should, and right ones lose none.

use crate::edits::{Edit, solutions};
use crate::{Class, reference};

#[test]
fn each_wrong_solution_loses_its_own_task_and_is_told_why() {
    // To save builds, a submission has a mistake in each of the two programs.
    let (class, wrong) = (Class::default(), solutions().wrong);
    let (in_decode, in_encode): (Vec<_>, Vec<_>) =
        wrong.iter().partition(|edit| edit.task.starts_with('A'));
    let edits = |index: usize| [in_decode.get(index), in_encode.get(index)].into_iter().flatten();
    let indexes = 0..in_decode.len().max(in_encode.len());
    for index in indexes.clone() {
        class.add(
            &format!("wrong {index}"),
            edits(index).fold(reference(), |lab, edit| edit.apply(lab)),
        );
    }
    class.grade();

    let mut misjudged = String::new();
    for index in indexes {
        let name = format!("wrong {index}");
        let is_told_why = |edit: &&Edit| {
            let tasks = class.report(&name).tasks;
            let (_, first) =
                tasks.iter().find(|task| task.id == edit.task).unwrap().failures().next().unwrap();
            first.problem.contains(&edit.says)
                && (edit.mistake.is_none() || first.mistake == edit.mistake)
        };
        if !class.lost(&name).iter().eq(edits(index).map(|edit| &edit.task))
            || !edits(index).all(is_told_why)
        {
            misjudged += &format!("{:?}\n{}", Vec::from_iter(edits(index)), class.feedback(&name));
        }
    }
    assert!(misjudged.is_empty(), "{misjudged}");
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
