//! Wrong solutions lose points where they should, and right ones lose none.

use std::collections::BTreeSet;
use std::ops::RangeBounds;

use grader::marking::Failure;

use crate::{Class, reference};
use staff::samples::{Edit, Samples};

fn samples() -> Samples {
    Samples::read(support::root()).unwrap()
}

/// Deals `edits` into submissions with one mistake to a task, and grades `which` of
/// those. Each must cost its own task alone, and its first failure must be `as_told`.
fn judge(edits: &[Edit], which: impl RangeBounds<usize>, as_told: fn(&Edit, &Failure) -> bool) {
    let mut submissions: Vec<Vec<&Edit>> = Vec::new();
    for edit in edits {
        match submissions.iter_mut().find(|taken| taken.iter().all(|other| other.task != edit.task))
        {
            Some(taken) => taken.push(edit),
            None => submissions.push(vec![edit]),
        }
    }
    let (class, submissions) = (Class::default(), Vec::from_iter(submissions.drain(which)));
    for (index, edits) in submissions.iter().enumerate() {
        class.add(
            &index.to_string(),
            edits.iter().fold(reference(), |lab, edit| edit.apply(lab).unwrap()),
        );
    }
    class.grade();

    let mut misjudged = String::new();
    for (index, edits) in submissions.iter().enumerate() {
        let name = index.to_string();
        let tasks = class.report(&name).tasks;
        let is_told_why = |edit: &&&Edit| {
            let first = tasks.iter().find(|task| task.id == edit.task).unwrap().failures().next();
            first.is_some_and(|(_, failure)| as_told(edit, failure))
        };
        let untold: Vec<_> = edits.iter().filter(|edit| !is_told_why(edit)).collect();
        let wrong: BTreeSet<&String> = edits.iter().map(|edit| &edit.task).collect();
        if !class.lost(&name).iter().eq(wrong) || !untold.is_empty() {
            misjudged += &format!("{untold:?}\n{}", class.feedback(&name));
        }
    }
    assert!(misjudged.is_empty(), "{misjudged}");
}

fn names_the_mistake(edit: &Edit, first: &Failure) -> bool {
    first.problem.contains(&edit.says) && (edit.mistake.is_none() || first.mistake == edit.mistake)
}

fn names_the_idiom(edit: &Edit, first: &Failure) -> bool {
    let (hint, quoted) =
        (first.hint.clone().unwrap_or_default(), first.details.printed.clone().unwrap());
    quoted.starts_with(&format!("error[{}]", edit.mistake.as_ref().unwrap()))
        && hint.contains(&edit.says)
        && hint.ends_with("in docs/lab.md.")
        && !first.secret
        && !["help:", "consider", "cloning"].iter().any(|advice| quoted.contains(advice))
}

#[test]
fn a_wrong_solution_loses_its_own_task_and_is_told_why() {
    judge(&samples().wrong, ..1, names_the_mistake);
}

#[test]
#[ignore = "slow"]
fn slow_so_does_every_other_wrong_solution() {
    judge(&samples().wrong, 1.., names_the_mistake);
}

#[test]
fn a_compile_error_costs_its_own_task_and_is_told_the_idiom() {
    judge(&samples().rejected, ..1, names_the_idiom);
}

#[test]
#[ignore = "slow"]
fn slow_so_does_every_other_compile_error() {
    judge(&samples().rejected, 1.., names_the_idiom);
}

#[test]
fn each_idiom_has_its_place_in_the_handout() {
    let (rubric, handout) =
        (include_str!("../../../rubric.toml"), include_str!("../../../docs/lab.md"));
    let headings: Vec<&str> =
        rubric.lines().filter_map(|line| line.strip_prefix("see = ")).collect();
    assert!(!headings.is_empty());
    for heading in headings {
        assert!(handout.contains(&format!("# {}\n", heading.trim_matches('"'))), "{heading}");
    }
}

#[test]
#[ignore = "slow"]
fn slow_solutions_written_differently_lose_nothing() {
    let class = Class::default();
    let right = samples().right;
    for (index, edits) in right.iter().enumerate() {
        let lab = edits.iter().fold(reference(), |lab, edit| edit.apply(lab).unwrap());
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
    let rubric = grader::assignment::Rubric::parse(include_str!("../../../rubric.toml")).unwrap();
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
