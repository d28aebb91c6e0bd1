//! Nothing that `make grade` is given is dropped in silence, and no guess is uploaded.
//! These classes send no Rust, so nothing is compiled.

use std::io::Read;
use std::path::Path;

use assert_cmd::assert::Assert;
use grader::files::{self, Files};
use predicates::str::contains;
use support::{Folder, rubric_with};

use crate::setup::{kit_copy, staff, unzipped};

const DATED: &str = "due = 2027-02-12T23:59:00\nlate = \"-10%\"";

/// A stand-in for work: it is graded, and fails at once.
const WORK: &str = "Makefile";

const BLACKBOARD: &str = "Username,Lab [Total Pts: 100 Score] |1\na,\nb,\n";

/// A kit with some settings, in which a class is graded.
struct Course {
    kit: Folder,
}

impl Course {
    fn new(settings: &str) -> Self {
        let kit = kit_copy();
        kit.write("rubric.toml", rubric_with(settings));
        Self { kit }
    }

    fn grade(&self, download: &[(&str, &str)], gradebook: &str, adjust: &str) -> Assert {
        let download: Files = download.iter().map(|&(name, it)| (name.into(), it.into())).collect();
        self.kit.write("download.zip", files::zip(&download).unwrap());
        let mut grade = staff(&self.kit.path(""), "grade", &self.kit.path("out"));
        for (name, text) in [("gradebook", gradebook), ("adjust", adjust)] {
            if !text.is_empty() {
                self.kit.write(name, text);
                grade.arg(format!("--{name}={name}"));
            }
        }
        grade.arg("download.zip").assert()
    }

    /// The rows of the upload.
    fn upload(&self) -> Vec<String> {
        self.kit.text("out/upload.csv").lines().skip(1).map(String::from).collect()
    }

    /// The first part of the summary, on one line.
    fn top_of_the_summary(&self) -> String {
        let summary = self.kit.text("out/summary.txt");
        let top = summary.split("=\n").take(2).collect::<String>();
        top.split_whitespace().collect::<Vec<_>>().join(" ")
    }
}

#[test]
fn a_mark_that_depends_on_the_zone_waits_for_it() {
    let metadata = "s_1:\n  :submitters:\n  - :name: A\n  :created_at: 2027-02-13 03:30:00.25 Z\n";
    let download = [("submission_metadata.yml", metadata), ("s_1/a.pdf", "-")];
    let adjust = "submission,total\nA,80";
    let course = Course::new(DATED);
    course.grade(&download, "", adjust).code(1).stderr(contains("zone = \"America/Chicago\""));
    assert!(!course.kit.path("out/grades.csv").exists());

    let line = rubric_with("").lines().count() + 2;
    course.kit.write("rubric.toml", rubric_with(&format!("{DATED}\nzone = \"Tokio\"")));
    course.grade(&download, "", adjust).code(1).stderr(contains(format!("line {line}: `zone`")));
    for (zone, row) in [("America/Los_Angeles", "\nA,80,"), ("Asia/Tokyo", "\nA,72,")] {
        course.kit.write("rubric.toml", rubric_with(&format!("{DATED}\nzone = {zone:?}")));
        course.grade(&download, "", adjust).success();
        assert!(course.kit.text("out/grades.csv").contains(row), "{zone}");
    }
    assert!(course.kit.text("out/feedback/A.txt").contains("13 February 2027, 12:30"));
}

#[test]
fn answers_that_came_late_do_not_count_and_documents_are_linked() {
    let course = Course::new(&format!("{DATED}\nquestions = 12"));
    let at =
        |who: &str, day: u8, file: &str| format!("Lab_{who}_attempt_2027-02-{day}-10-00-00_{file}");
    let download = [
        (&*at("a", 11, "answers.md"), "First thoughts"),
        (&at("a", 12, WORK), ""),
        (&at("a", 19, "answers.md"), "A week late"),
        (&at("b", 12, WORK), ""),
        (&at("b", 12, "answers.md"), "# 1\n> Why?\n"),
        (&at("b", 12, "Lab #2 writeup.pdf"), "%PDF"),
        (&at("b", 12, "notes.html"), "<script></script>"),
        (&at("b", 12, "book.txt"), "Once"),
        (&at("b", 12, "writeup"), "No ending"),
        (&at("b", 12, "queue.o"), "Built"),
    ];
    course.grade(&download, "", "").success().stdout(contains("Nothing is written in answers.md"));

    assert_eq!(course.kit.text("out/sources/a/answers.md"), "First thoughts");
    assert_eq!(course.kit.text("out/sources/a/documents/late/answers.md"), "A week late");
    assert!(
        course.kit.text("out/grades.csv").contains("came late, on 2027-02-19 10:00:00: answers.md")
    );
    assert!(!course.kit.text("out/feedback/a.html").contains("A week late"));

    let documents = files::read(&course.kit.path("out/sources/b/documents"), &[""]).unwrap();
    assert!(documents.keys().eq(["Lab #2 writeup.pdf", "notes.html.txt", "writeup"]));
    let page = course.kit.text("out/feedback/b.html").replace("&#x2f;", "/");
    assert!(page.contains("href=\"../sources/b/documents/Lab%20%232%20writeup.pdf\""), "{page}");

    course.grade(&download, "", "submission,days_late\na,0").success();
    assert_eq!(course.kit.text("out/sources/a/answers.md"), "A week late");
}

#[test]
fn a_total_that_may_be_out_of_date_is_pointed_out_or_kept_back() {
    let course = Course::new(DATED);
    let download =
        ["a", "b", "c"].map(|who| format!("Lab_{who}_attempt_2027-02-12-10-00-00_{WORK}"));
    let download = download.each_ref().map(|name| (name.as_str(), ""));
    let export = format!("{BLACKBOARD}c,\nd,70\ne,Needs Grading\n");
    let run = course.grade(&download, &export, "submission,total\nd,0\ne,80").success();
    run.stdout(contains("a total in ADJUST replaces")).stdout(contains("70 becomes 0"));
    assert_eq!(course.upload(), ["a,0", "b,0", "c,0", "d,0"]);
    assert!(course.top_of_the_summary().contains("may be in another download"));
}

#[test]
fn a_doubt_about_the_last_attempt_keeps_the_mark_back() {
    let course = Course::new("");
    let download = [
        ("Lab_a_attempt_2027-02-11-10-00-00_Makefile", ""),
        ("Lab_a_attempt_2027-02-12-10-00-00_lab.rar", "Rar!\x1a\x07"),
        ("Lab_b_attempt_2027-02-12-10-00-00_Makefile", ""),
    ];
    let run = course.grade(&download, BLACKBOARD, "").success();
    run.stdout(contains("1 mark is kept back. The top of the summary"));
    assert_eq!(course.upload(), ["b,0"]);
    assert!(
        course.top_of_the_summary().contains("kept back ==="),
        "{}",
        course.top_of_the_summary()
    );
    assert!(course.top_of_the_summary().contains("A later attempt than the graded one cannot"));
    assert!(course.kit.text("out/feedback/a.txt").contains("This mark is not final"));
    let page = course.kit.text("out/index.html");
    assert!(page.find("A later attempt").unwrap() < page.find("Median").unwrap());
    course.grade(&download, BLACKBOARD, "submission,total\na,70").success();
    assert_eq!(course.upload(), ["a,70", "b,0"]);

    let again = [download[0], download[2], ("by email from a.zip", "")];
    course.grade(&again, BLACKBOARD, "").success().stdout(contains("a: by email from a.zip"));
    assert_eq!(course.upload(), ["b,0"]);

    let download = [
        ("1-8 - a A - 03-04-2027 1000/Makefile", ""),
        ("1-8 - a A - 04-03-2027 1000/Makefile", ""),
        ("2-8 - b B - 04-03-2027 1000 - Makefile", ""),
    ];
    course.grade(&download, "Username,Lab Points Grade <MaxPoints:9>\na,\nb,\n", "").success();
    assert_eq!(course.upload(), ["b,0"]);
    assert!(course.top_of_the_summary().contains("The dates of these attempts cannot be read"));
    let feedback = unzipped(&course.kit.read("out/feedback.zip"));
    assert!(feedback.contains_key("2-8 - b B - 04-03-2027 1000/feedback.html"));
}

#[test]
fn a_draft_and_a_column_that_is_not_used_are_named() {
    let course = Course::new(DATED);
    let download =
        [("A A_71_assignsubmission_file/a.pdf", "-"), ("B B_72_assignsubmission_file/a.pdf", "-")];
    let worksheet = "ID,Name,Status,Bewertung,Bestwertung\nTeilnehmer/in71,A A,Entwurf (nicht abgegeben),,100\n\
        Teilnehmer/in72,B B,Keine Abgabe,,100\n";
    let adjust = "submission,total,section\n71,80,1\n72,80,2";
    let run = course.grade(&download, worksheet, adjust).success();
    run.stdout(contains("A A_71: Its status is \"Entwurf"))
        .stdout(contains("\"section\"").count(1));
    assert!(course.kit.text("out/grades.csv").contains("does not call this work submitted"));
    assert_eq!(course.upload(), ["Teilnehmer/in71,A A,80"]);
    assert!(course.top_of_the_summary().contains("Nothing says whether these were late"));

    let adjust = "submission,total,days_late,reason\n71,80,,\n72,80,,\n72,,2,Sent on Sunday";
    course.grade(&download, worksheet, adjust).success();
    assert_eq!(course.upload()[1], "Teilnehmer/in72,B B,72");
    assert!(course.kit.text("out/feedback/B B_72.txt").contains("Sent on Sunday"));
    let summary = course.kit.text("out/summary.txt").replace('\n', " ");
    assert!(summary.contains("If Moodle takes a late penalty of its own"), "{summary}");
}

#[test]
fn canvas_gets_feedback_that_opens_under_the_students_own_name() {
    let course = Course::new("");
    course.grade(&[("a_101_900_lab.tar.gz", "-"), ("b_102_901_lab.tar", "-")], "", "").success();
    let feedback = unzipped(&course.kit.read("out/feedback.zip"));
    let first_file = |archive: &mut dyn Read| {
        let mut archive = tar::Archive::new(archive);
        archive.entries().unwrap().next().unwrap().unwrap().path().unwrap().into_owned()
    };
    let gzipped = &feedback["a_101_900_lab.tar_feedback.tgz"][..];
    assert_eq!(first_file(&mut flate2::read::GzDecoder::new(gzipped)), Path::new("feedback.html"));
    assert_eq!(
        first_file(&mut &feedback["b_102_901_lab_feedback.tar"][..]),
        Path::new("feedback.html")
    );
}
