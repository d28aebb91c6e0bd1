use support::rubric_with;

use super::*;

#[test]
fn a_faulty_rubric_is_refused() {
    for (find, put, message) in [
        ("version = 1", "version = 2", "only version 1"),
        ("points = 3", "points = -3", "must be 0 or more"),
        ("points = 3", "pionts = 3", "unknown field `pionts`"),
        ("needs = [\"A1\"]", "needs = [\"A9\"]", "needs A9"),
        ("id = \"B2\"", "id = \"B1\"", "listed twice"),
    ] {
        let error = Rubric::parse(&rubric_with("").replace(find, put)).unwrap_err();
        assert!(format!("{error:#}").contains(message), "{error:#}");
    }
}

#[test]
fn a_wrong_setting_gets_its_line_its_cause_and_the_way_out() {
    let line = format!("line {}", rubric_with("").lines().count());
    for (setting, way_out) in [
        ("due = \"Friday\"", "without quotes; write it as due = 2027-02-12T23:59:00"),
        ("due = 2027-02-12", "both a date and a time"),
        ("due = 2027-02-12T23:59:00Z", "has no zone"),
        ("due = 2027-02-30T23:59:00", "day"),
        ("given = \"B5\"", "write it as given = [\"B5\""),
        ("given = [\"\"]", "must list tasks"),
        ("given = [\"B9\"]", "there is no task B9; try one of A1"),
        ("given = [\"A\", \"B\", \"C\"]", "no task is left"),
        ("late = \"10%\"", "would add points; write late = \"-10%\""),
        ("late = \"-10% a day\"", "however late"),
        ("late = \"-200%\"", "more than 100%"),
        ("late = []", "lists no change"),
        ("late = [\"-10%\", \"20%\"]", "would add points"),
        ("late = [\"-20%\", \"-10%\"]", "all that is lost by that day"),
        ("grace_minutes = 1.5", "write grace_minutes = 15"),
        ("grace_minutes = -5", "write grace_minutes = 15"),
        ("parts_due = 2027-02-05T23:59:00", "write it as parts_due = { A ="),
        ("parts_due = { A = 2027-02-05 }", "a date and a time"),
        ("parts_due = { Z = 2027-02-05T23:59:00 }", "there is no task Z"),
        ("parts_due = { A = 2027-02-05T23:59:00, a1 = 2027-02-06T23:59:00 }", "A1 two dates"),
        ("questions = [2, \"x\"]", "questions = [2, 2,"),
        ("questions = -1", "write questions = 12"),
        ("questions = \"six\"", "write questions = 12"),
        ("handin = \"By post\"", "expected one of `name`, `title`, `due`, `hand_in`"),
    ] {
        let error = format!("{:#}", Rubric::parse(&rubric_with(setting)).unwrap_err());
        assert!(error.contains(&line) && error.contains(way_out), "{error}");
    }
    let without_heading = rubric_with("").replace("# due =", "due =");
    assert!(Rubric::parse(&without_heading).unwrap_err().to_string().contains("a line [course]"));
}
