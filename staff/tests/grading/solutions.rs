//! Wrong solutions lose points where they should, and right ones lose none.

use grader::files::Files;
use grader::marking::Failure;
use staff::samples::{Edit, Samples};

use crate::setup::{Class, reference};

fn samples() -> Samples {
    Samples::read(support::root()).unwrap()
}

/// The reference with all of `edits`.
fn edited(edits: &[Edit]) -> Files {
    let mut lab = reference();
    for edit in edits {
        lab = edit.apply(lab).unwrap();
    }
    lab
}

/// Deals `edits` into as few submissions as give each task one edit at most.
pub fn deal(edits: Vec<Edit>) -> Vec<Vec<Edit>> {
    let mut submissions: Vec<Vec<Edit>> = Vec::new();
    for edit in edits {
        let has_room = |taken: &Vec<Edit>| taken.iter().all(|other| other.task != edit.task);
        match submissions.iter().position(has_room) {
            Some(index) => submissions[index].push(edit),
            None => submissions.push(vec![edit]),
        }
    }
    submissions
}

/// Grades `submissions`. Each edit must cost its own task alone, and the first
/// failure there must be one that `is_right`.
pub fn judge(submissions: &[Vec<Edit>], is_right: impl Fn(&Edit, &Failure) -> bool) {
    let class = Class::default();
    for (index, edits) in submissions.iter().enumerate() {
        class.add(&index.to_string(), edited(edits));
    }
    class.grade();

    let mut misjudged = String::new();
    for (index, edits) in submissions.iter().enumerate() {
        let name = index.to_string();
        let feedback = class.feedback(&name);
        let mut wrong: Vec<&str> = edits.iter().map(|edit| edit.task.as_str()).collect();
        wrong.sort_unstable();
        assert_eq!(class.lost(&name), wrong, "{feedback}");

        let tasks = class.report(&name).tasks;
        for edit in edits {
            let task = tasks.iter().find(|task| task.id == edit.task).unwrap();
            let (_, first) = task.failures().next().unwrap();
            if !is_right(edit, first) {
                misjudged += &format!("{edit:?}\n{first:?}\n\n");
            }
        }
    }
    assert!(misjudged.is_empty(), "{misjudged}");
}

fn names_the_mistake(edit: &Edit, first: &Failure) -> bool {
    first.problem.contains(&edit.says) && (edit.mistake.is_none() || first.mistake == edit.mistake)
}

/// The hint, after any change that was tried.
pub fn advice(failure: &Failure) -> String {
    let quoted = failure.details.printed.as_deref().unwrap_or_default();
    let help = quoted.split_once("\nhelp: ").map_or("", |(_, help)| help);
    format!("{help}\n{}", failure.hint.as_deref().unwrap_or_default())
}

fn names_the_next_step(edit: &Edit, first: &Failure) -> bool {
    let quoted = first.details.printed.as_ref().unwrap();
    quoted.starts_with(&format!("error[{}]", edit.mistake.as_ref().unwrap()))
        && advice(first).contains(&edit.says)
        && !first.secret
}

#[test]
fn a_wrong_solution_and_a_compile_error_each_cost_their_own_task() {
    let Samples { wrong, rejected, .. } = samples();
    let wrong = wrong.into_iter().find(|edit| edit.task == "B1").unwrap();
    let rejected = rejected.into_iter().find(|edit| edit.task == "B4").unwrap();
    judge(&[vec![wrong, rejected]], |edit, first| match edit.task.as_str() {
        "B1" => names_the_mistake(edit, first),
        _ => names_the_next_step(edit, first),
    });
}

#[test]
#[ignore = "slow"]
fn slow_every_wrong_solution_loses_its_own_task_and_is_told_why() {
    judge(&deal(samples().wrong), names_the_mistake);
}

#[test]
#[ignore = "slow"]
fn slow_every_compile_error_costs_its_own_task_and_is_told_the_next_step() {
    judge(&deal(samples().rejected), names_the_next_step);
}

#[test]
#[ignore = "slow"]
fn slow_solutions_written_differently_lose_nothing() {
    let class = Class::default();
    let right = samples().right;
    for (index, edits) in right.iter().enumerate() {
        class.add(&format!("right {index}"), edited(edits));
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
    let rubric = grader::assignment::Rubric::parse(include_str!("../../../rubric.toml")).unwrap();
    let checks = ["tests/cases", "tests/cases.rs", "tests/public.rs", "tests/release.rs"];
    let source = grader::files::read(support::root(), &checks).unwrap().into_values().flatten();
    let source: String =
        source.filter(|byte| !byte.is_ascii_whitespace()).map(char::from).collect();
    for opening in [".probe(\"", ".probe_large(\"", ".strain(\"", ".suspect(\""] {
        for rest in source.split(opening).skip(1) {
            let key = rest.split('"').next().unwrap();
            assert!(rubric.hints.contains_key(key), "{key}");
        }
    }
}
