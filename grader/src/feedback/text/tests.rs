//! Whole screens, from made-up reports, so that no compiler's wording can change them.

use insta::assert_snapshot;

use super::*;

/// A task with a check of 2 points for each of `failures`, of which the second is a release check.
fn task(id: &str, title: &str, failures: &[Option<Failure>]) -> TaskMarks {
    let marks = failures.iter().zip(["small_cases", "large_cases"]).map(|(failure, name)| Mark {
        test: format!("{}_{name}", id.to_lowercase()),
        release: name == "large_cases",
        score: if failure.is_none() { 2.0 } else { 0.0 },
        max_score: 2.0,
        failure: failure.clone(),
    });
    let place = Some("encode/src/lab/queue.rs:38".into());
    TaskMarks { place, ..TaskMarks::new(id, title, marks.collect()) }
}

fn report(tasks: impl IntoIterator<Item = TaskMarks>) -> Assessment {
    let mut report = Assessment::default();
    report.add(task("A1", "Rebuild the tree", &[None, None]));
    for task in tasks {
        report.add(task);
    }
    report
}

fn wrong_result(came: &str) -> Option<Failure> {
    let details = Details {
        input: Some("insert [x:5] into the queue [a:5]".into()),
        expected: Some("[x:5, a:5]".into()),
        came: Some(came.into()),
        ..Details::default()
    };
    let hint = "Among equal weights the new node goes first, so step only past those that are \
                `strictly lighter`.";
    Some(Failure { details, hint: Some(hint.into()), ..Failure::new("The result is wrong.") })
}

fn compile_error() -> Option<Failure> {
    let printed = format!(
        "error[E0308]: mismatched types\n 40 | let x: u8 = {}\"one\";\n    |        -- expected",
        "1 + ".repeat(30)
    );
    let at = Some("encode/src/lab/queue.rs:40".into());
    let details = Details { printed: Some(printed), at, ..Details::default() };
    Some(Failure { details, kind: Kind::Build, ..Failure::new("The code does not compile.") })
}

fn waiting() -> Option<Failure> {
    Some(Failure { waits_for: vec!["B1".into()], ..Failure::new("It panicked.") })
}

#[test]
fn a_student_is_shown_one_failure_and_what_waits_for_it() {
    let b1 = task("B1", "Queue insert", &[wrong_result("[a:5, x:5]")]);
    let b3 = task("B3", "Join the two lightest", &[waiting()]);
    assert_snapshot!(plain(&report([b3, b1]).brief()), @"
      ok    A1    Rebuild the tree             4/4
      wait  B3    Join the two lightest        0/2  needs B1
      FAIL  B1    Queue insert                 0/2  1 of 1 checks failed

    B1: small cases
      Input     insert [x:5] into the queue [a:5]
      Expected  [x:5, a:5]
      Got       [a:5, x:5]
      Hint      Among equal weights the new node goes first, so step only past those
                that are `strictly lighter`.
      Open      encode/src/lab/queue.rs:38

    Score: 4/8
    Next: mend this, then run `make check TASK=B1`. Stuck? Try `make hint B1`.
    ");
}

#[test]
fn what_does_not_compile_comes_first_and_keeps_to_the_width() {
    let b1 = task("B1", "Queue insert", &[wrong_result("[]")]);
    let b2 = task("B2", "Queue pop", &[compile_error()]);
    assert_snapshot!(plain(&report([b1, b2]).brief()), @"
      ok    A1    Rebuild the tree             4/4
      FAIL  B1    Queue insert                 0/2  1 of 1 checks failed
      stop  B2    Queue pop                    0/2  does not compile

    B2 does not compile
      error[E0308]: mismatched types
       40 | let x: u8 = 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1...
          |        -- expected
      Open      encode/src/lab/queue.rs:40

    Score: 4/8
    Next: mend this, then run `make check TASK=B2`. Stuck? Try `make hint B2`.
    ");
}

#[test]
fn a_stub_is_not_written_yet() {
    let b1 =
        TaskMarks { is_stub: true, ..task("B1", "Queue insert", &[Some(Failure::not_written())]) };
    assert_snapshot!(plain(&report([b1]).brief()), @"
      ok    A1    Rebuild the tree             4/4
      todo  B1    Queue insert                 0/2  not written yet

    B1 is not written yet
      Open      encode/src/lab/queue.rs:38

    Score: 4/6
    Next: read about B1 in handout.html, write it, then run `make check TASK=B1`.
    ");
}

#[test]
fn the_table_and_a_tall_picture_give_way_to_the_hint() {
    let picture = format!("[a:5, x:5]\n{}", "a line of a tree\n".repeat(30));
    let b1 = task("B1", "Queue insert", &[wrong_result(picture.trim_end())]);
    let b3 = task("B3", "Join the two lightest", &[waiting()]);
    assert_snapshot!(plain(&report([b1, b3]).brief()), @"
    A1 ok   B1 FAIL   B3 waits for B1

    B1: small cases
      Input     insert [x:5] into the queue [a:5]
      Expected  [x:5, a:5]
      Got       [a:5, x:5]
                a line of a tree
                a line of a tree
                a line of a tree
                a line of a tree
                a line of a tree
                a line of a tree
                a line of a tree
                a line of a tree
                a line of a tree
                a line of a tree...
      Hint      Among equal weights the new node goes first, so step only past those
                that are `strictly lighter`.
      Open      encode/src/lab/queue.rs:38

    Score: 4/8
    Next: mend this, then run `make check TASK=B1`. Stuck? Try `make hint B1`.
    ");
}

#[test]
fn without_a_terminal_make_watch_has_the_short_table() {
    let b2 = task("B2", "Queue pop", &[compile_error()]);
    assert_snapshot!(plain(&report([b2]).screen("Watching")), @"
    A1 ok   B2 stop

    B2 does not compile
      error[E0308]: mismatched types
       40 | let x: u8 = 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1...
          |        -- expected
      Open      encode/src/lab/queue.rs:40

    Score: 4/6  Watching
    ");
}

#[test]
fn the_record_has_every_failure_and_explains_each_once() {
    let mut report = report([
        task("B1", "Queue insert", &[wrong_result("[a:5, x:5]"), wrong_result("[]")]),
        task("B2", "Queue pop", &[compile_error(), compile_error()]),
        task("B5", "Free the list", &[compile_error(), compile_error()]),
    ]);
    report.remark(Remark::note(Subject::Task("A1".into()), "A1: a print is left."));
    report.remark(Remark::note(Subject::Submission, "Took queue.rs, not queue (1).rs."));
    assert_snapshot!(plain(&report.full()), @"
      ok    A1    Rebuild the tree             4/4
                  A1: a print is left.
      FAIL  B1    Queue insert                 0/4  2 of 2 checks failed
      stop  B2    Queue pop                    0/4  does not compile
      stop  B5    Free the list                0/4  does not compile

    B1: small cases
      Input     insert [x:5] into the queue [a:5]
      Expected  [x:5, a:5]
      Got       [a:5, x:5]
      Hint      Among equal weights the new node goes first, so step only past those
                that are `strictly lighter`.
      Open      encode/src/lab/queue.rs:38

    B2 does not compile
      error[E0308]: mismatched types
       40 | let x: u8 = 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1...
          |        -- expected
      Open      encode/src/lab/queue.rs:40

    B5 does not compile, for the same reason as B2.

    Took queue.rs, not queue (1).rs.

    Score: 4/16
    ");
}
