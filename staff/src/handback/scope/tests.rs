use support::rubric_with;

use super::*;

#[test]
fn given_tasks_leave_the_total_and_parts_are_out_of_their_own_points() {
    let rubric = Rubric::parse(&rubric_with("given = [\"b5\", \"C\"]\nquestions = 12")).unwrap();
    assert_eq!(rubric.max_score(), 80.0);
    let maximum = |task| Scope::new(&rubric, task).map(|scope| scope.maximum());
    for (task, points) in [("A", 26.0), ("b,style", 54.0), ("A, questions,", 38.0), ("D", 15.0)] {
        assert_eq!(maximum(Some(task)).unwrap(), points, "{task}");
    }
    assert_eq!(maximum(None).unwrap(), 92.0);
    assert!(["B5", "A,Z", ","].into_iter().all(|task| maximum(Some(task)).is_err()));
}

#[test]
fn a_tasks_number_is_taken_whole() {
    let task = "[[task]]\nid = \"B10\"\ntitle = \"\"\nhint = \"\"";
    let rubric = Rubric::parse(&rubric_with(&format!("given = [\"B1\"]\n{task}"))).unwrap();
    assert!(rubric.task("B1").is_none() && rubric.task("B10").is_some());
    let includes = |task| Scope::new(&rubric, Some(task)).unwrap().includes("B10");
    assert_eq!(["A,B1", "A,b10", "B"].map(includes), [false, true, true]);
}

#[test]
fn the_marks_of_the_parts_add_up_to_those_of_the_whole() {
    let rubric = Rubric::parse(&rubric_with("")).unwrap();
    let mut rng = fastrand::Rng::with_seed(21);
    for _ in 0..50 {
        // Without heap.rs, a report has nothing of Part D.
        let checks = rubric.checks().filter(|check| !check.task.id.starts_with('D'));
        let outcome =
            |is_right| if is_right { Outcome::default() } else { Failure::new("No.").into() };
        let outcomes: Vec<_> = checks.map(|check| (check, outcome(rng.bool()))).collect();
        let mut whole = Assessment::of(&rubric, &outcomes);
        whole.add(TaskMarks::new("style", "", Vec::new()));
        let file = Subject::File { path: "encode/src/lab/join.rs".into(), place: None, task: None };
        whole.remark(Remark::problem(file, "It is missing."));

        let part = |task| Scope::new(&rubric, Some(task)).unwrap().apply(whole.clone());
        assert_eq!(part("A").score + part("B,C").score, whole.score);
        assert_eq!((part("A").max_score, part("A").problems.len()), (26.0, 0));
        assert_eq!((part("B,C").max_score, part("B,C").problems.len()), (64.0, 1));
        assert_eq!((part("D").score, part("D").max_score), (0.0, 15.0));
    }
}
