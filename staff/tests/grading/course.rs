//! The settings under `[course]`, and the names by which feedback goes back.

use grader::files::{self, Files};
use predicates::prelude::*;
use predicates::str::contains;
use support::{Folder, rubric_with};

use crate::setup::{
    Class, QUEUE, kit_copy, own_target, reference, replaced, staff, unzipped, with_bodies,
};

/// A kit with a late rule. Its classes send nothing that can be run, so nothing is compiled.
struct LateKit {
    folder: Folder,
}

impl LateKit {
    fn new() -> Self {
        let kit = kit_copy();
        kit.write("rubric.toml", rubric_with("due = 2027-02-12T23:59:00\nlate = \"-10%\""));
        Self { folder: kit }
    }

    /// Grades a download with these `names`, in which the first two ids get a total of 80.
    fn grade(&self, names: &[&str], ids: [&str; 2], gradebook: &str) -> Folder {
        let folder = Folder::default();
        let download: Files = names.iter().map(|name| (name.to_string(), b"-".into())).collect();
        folder.write("download.zip", files::zip(&download).unwrap());
        folder.write("adjust.csv", format!("submission,total\n{},80\n{},80\n", ids[0], ids[1]));
        let mut grade = staff(&self.folder.path(""), "grade", &folder.path("out"));
        grade.arg(folder.path("download.zip")).arg("--adjust").arg(folder.path("adjust.csv"));
        if !gradebook.is_empty() {
            folder.write("export.csv", gradebook);
            grade.arg("--gradebook").arg(folder.path("export.csv"));
        }
        grade.assert().success();
        folder
    }
}

fn totals(folder: &Folder) -> Vec<String> {
    let grades = folder.text("out/grades.csv");
    grades.lines().skip(1).take(2).map(|row| row.split(',').nth(1).unwrap().into()).collect()
}

fn feedback_names(folder: &Folder) -> Vec<String> {
    unzipped(&folder.read("out/feedback.zip")).into_keys().collect()
}

#[test]
fn a_penalty_given_back_to_someone_on_time_is_pointed_out() {
    let kit = LateKit::new();
    let folder = Folder::with("class/a_LATE_101_900_x.pdf", "-").and("class/b_102_901_x.pdf", "-");
    let export = "Student,ID,Lab (1)\nPoints Possible,,100\n\"A, One\",101,\n\"B, Two\",102,\n";
    folder.write("export.csv", export);
    folder.write("adjust.csv", "submission,change\nOne A,+10%\nTwo B,+10%\n");
    let mut grade = staff(&kit.folder.path(""), "grade", &folder.path("out"));
    grade.arg(folder.path("class")).arg("--adjust").arg(folder.path("adjust.csv"));
    let run = grade.arg("--gradebook").arg(folder.path("export.csv")).assert().success();
    run.stdout(contains("for an extension, delete it\n  b_102\n\n"));
    assert!(folder.text("out/feedback/b_102.txt").starts_with("Feedback for B, Two (b_102)\n"));
}

#[test]
fn the_late_rule_applies_once_and_feedback_has_the_names_that_each_system_reads() {
    let kit = LateKit::new();
    let names = [
        "a_LATE_101_900_linked.zip",
        "a_LATE_101_901_notes.pdf",
        "b_102_902_queue.pdf",
        "c_103_link.html",
    ];
    let canvas = kit.grade(&names, ["101", "102"], "");
    assert_eq!(totals(&canvas), ["72", "80"]);
    let expected = ["a_LATE_101_900_linked_feedback.zip", "b_102_902_queue_feedback.txt"];
    assert_eq!(feedback_names(&canvas), expected);
    let for_a = unzipped(&unzipped(&canvas.read("out/feedback.zip"))[expected[0]]);
    assert_eq!(for_a["feedback.html"], canvas.read("out/feedback/a_101.html"));
    assert!(canvas.text("out/summary.txt").contains("could not deliver it\n  c_103\n"));
    assert!(canvas.text("out/feedback/a_101.txt").contains("late work changed the total by -10%"));

    let names =
        ["Lab_a_attempt_2027-02-13-00-00-01_x.pdf", "Lab_b_attempt_2027-02-12-23-59-59_x.pdf"];
    let blackboard = kit.grade(&names, ["a", "b"], "");
    assert_eq!(totals(&blackboard), ["72", "80"]);
    assert!(blackboard.text("out/feedback/a.txt").contains("Saturday 13 February 2027, 00:00:01"));
    assert_eq!(feedback_names(&blackboard), ["a.html", "b.html"]);
    let names =
        ["1-8 - A A - Feb 13, 2027 1201 AM/x.pdf", "2-8 - B B - Feb 12, 2027 1159 PM/x.pdf"];
    assert_eq!(totals(&kit.grade(&names, ["1", "2"], "")), ["72", "80"]);

    let names = ["A A_71_assignsubmission_file/x.pdf", "B_B_72_assignsubmission_file/x.pdf"];
    let moodle = kit.grade(&names, ["71", "72"], "");
    assert_eq!(totals(&moodle), ["80", "80"]);
    assert!(moodle.text("out/summary.txt").contains("Nothing says whether these were late"));
    let expected =
        ["A A_71", "B B_72"].map(|it| format!("{it}_assignsubmission_file_feedback.html"));
    assert_eq!(feedback_names(&moodle), expected);
    let worksheet = "Identifier,Full name,Status,Grade,Maximum Grade\n\
        Participant 71,A A,Submitted for grading - 2 hours late - Graded,,100\n\
        Participant 72,B B,Submitted for grading,,100\n";
    assert_eq!(totals(&kit.grade(&names, ["71", "72"], worksheet)), ["72", "80"]);
}

#[test]
fn in_moodle_someone_who_sent_nothing_gets_feedback_unless_a_group_may_have_their_number() {
    let kit = LateKit::new();
    for (sender, group, gets_feedback) in [("A A_71", "", true), ("Team_9", "Team", false)] {
        let worksheet = format!(
            "Identifier,Full name,Group,Grade,Maximum Grade\n\
             Participant 71,A A,{group},,100\nParticipant 72,B B,,,100\n"
        );
        let name = format!("{sender}_assignsubmission_file/x.pdf");
        let names = feedback_names(&kit.grade(&[&name], [sender, "72"], &worksheet));
        assert_eq!(names.iter().any(|name| name.starts_with("B B_72_")), gets_feedback, "{sender}");
    }
}

#[test]
#[ignore = "slow"]
fn slow_a_given_task_is_always_the_staffs_own_and_a_courses_words_stay_text() {
    let kit = kit_copy();
    let name = "<b>C#</b> & *R_2* | [x](y)";
    kit.write("rubric.toml", rubric_with(&format!("name = '{name}'\ngiven = ['A', 'B1']")));
    let (target, _turn) = own_target();
    let run = |command: &str, out: &Folder| {
        let mut staff = staff(&kit.path(""), command, &out.path("out"));
        staff.env("CARGO_TARGET_DIR", &target);
        staff
    };

    let class = Class::default();
    class.add("stubs", with_bodies(&[("A1", "todo!(\"A1\")"), ("B1", "drop(node);")]));
    class.add("broken", with_bodies(&[("A2", "no Rust"), ("B1", "if node {")]));
    class.add("renamed", replaced(reference(), QUEUE, "fn insert", "fn add"));
    let mut without_part_a = with_bodies(&[("B2", "None")]);
    without_part_a.retain(|path, _| path.starts_with("encode"));
    class.add("wrong", without_part_a);
    run("grade", &class.folder).arg(class.folder.path("class")).assert().success();
    for name in ["stubs", "broken", "renamed"] {
        let feedback = class.feedback(name);
        assert!(feedback.contains("B1 is given") && feedback.ends_with(" 60/60\n"), "{feedback}");
    }
    assert_eq!(class.lost("wrong"), ["B2"]);
    assert_eq!(class.report("wrong").max_score, 60.0);

    run("gradescope", &class.folder).arg(class.folder.path("class/stubs")).assert().success();
    assert!(class.folder.text("out/results.json").contains("\"score\": 60.0"));
    run("autograder", &class.folder).assert().success().stdout(contains("worth 60 points"));

    run("starter", &class.folder).assert().success().stderr(contains("warning").not());
    let page = class.folder.text("out/handout.html");
    assert!(page.contains("&amp; *R_2* | [x](y), Lab") && !page.contains("<b>C#"), "{page}");
    assert!(class.folder.text("out/starter/README.md").starts_with(r"# \<b\>C\#\</b\> \& \*R\_2"));
}

#[test]
fn a_change_that_is_given_to_both_of_a_pair_is_pointed_out() {
    let folder = Folder::with("class/a_101_900_x.pdf", "-")
        .and("export.csv", "Student,ID,Lab (1)\nPoints Possible,,100\nA,101,\nB,102,\n");
    for (own_change, is_pointed_out) in [("3", true), ("2", false)] {
        let rows = format!("submission,work_of,change\nA,,3\nB,A,{own_change}\n");
        folder.write("adjust.csv", rows);
        let mut grade = staff(support::root(), "grade", &folder.path("out"));
        grade.arg(folder.path("class")).arg("--adjust").arg(folder.path("adjust.csv"));
        grade.arg("--gradebook").arg(folder.path("export.csv")).assert().success();
        assert_eq!(folder.text("out/summary.txt").contains("a change twice"), is_pointed_out);
    }
}
