//! A whole term, as docs/teaching.md has it, with nothing but make and the rubric.

use std::path::{Path, PathBuf};

use assert_cmd::Command;
use assert_cmd::assert::Assert;
use grader::files::{self, Files};
use predicates::prelude::*;
use predicates::str::{contains, ends_with};
use support::Folder;

use crate::setup::{
    QUEUE, fixture, kit_copy, make_in, own_target, reference, replaced, unzipped, with_body,
};

const CANVAS: &str = "Student,ID,Part A (1),The rest (2)\nPoints Possible,,26,40\n\
    One,101,,\nTwo,102,,\nThree,103,,\nFour,104,,\nFive,105,,\n";

const MOODLE: &str = "Identifier,Full name,Status,Grade,Maximum Grade\n\
    Participant 101,One,Submitted for grading - 10 mins late,,80\n\
    Participant 102,Two,Submitted for grading - 1 day 2 hours late,,80\n\
    Participant 103,Three,No submission,,80\n\
    Participant 104,Four,Submitted for grading - 3 days 5 hours late,,80\n\
    Participant 105,Five,No submission,,80\n";

const BOOK: &str = "a course's own book\n";

/// The instructor's kit, and one student's folder.
struct Term {
    kit: Folder,
    student: Folder,
    target: PathBuf,
}

impl Term {
    fn make(&self, folder: &Path, words: &[&str]) -> Assert {
        make_in(folder).args(words).env("CARGO_TARGET_DIR", &self.target).assert()
    }

    fn staff(&self, words: &[&str]) -> Assert {
        self.make(&self.kit.path(""), words).success()
    }

    fn student(&self, words: &[&str]) -> Assert {
        self.make(&self.student.path("starter"), words)
    }

    fn edit(&self, path: &str, find: &str, put: &str) {
        let text = self.kit.text(path);
        assert!(text.contains(find), "{path} lacks {find}");
        self.kit.write(path, text.replace(find, put));
    }
}

#[test]
#[ignore = "slow"]
fn slow_a_term_is_run_from_the_table_of_settings() {
    let (target, _turn) = own_target();
    let term = Term { kit: kit_copy(), student: Folder::default(), target };
    hand_out(&term);
    correct(&term);
    let [one, two] = hand_in(&term);
    let zips = [one, two, hand_in_c(&term)];
    mark_from_canvas(&term, &zips);
    mark_from_moodle(&term, &zips);
}

fn hand_out(term: &Term) {
    let settings = "name title due zone parts_due hand_in given late questions";
    term.edit("rubric.toml", "# [course]", "[course]");
    for setting in settings.split(' ') {
        term.edit("rubric.toml", &format!("# {setting} ="), &format!("{setting} ="));
    }
    term.kit.write("data/book.txt", BOOK.repeat(100));
    term.staff(&["check"]).stdout(ends_with("Score: 94/94\n"));
    term.staff(&["starter"]);
    let zip = unzipped(&term.kit.read("out/starter.zip"));
    files::write_all(&term.student.path(""), &zip).unwrap();

    assert!(term.kit.text("out/answer-key.html").contains("Its 2000 bytes become"));
    assert!(!zip.keys().any(|path| path.contains("answer-key")));
    assert!(term.kit.read("out/handout.html") == zip["starter/handout.html"]);
    for path in ["handout.html", "README.md", "docs/lab.md"] {
        let text = term.student.text(&format!("starter/{path}"));
        let dates = ["Friday 5 February 2027, 23:59", "Friday 12 February", "From day 4 on, 100%"];
        for fact in ["CS 201, Lab 2", "under Lab 2", "106", "given"].into_iter().chain(dates) {
            assert!(text.contains(fact), "{path} lacks {fact}");
        }
    }
    assert!(term.student.text("starter/docs/lab.md").contains("**B5 is given.**"));
    assert!(term.student.text("starter/answers.md").contains("## Question 6"));
    term.student(&["check"]).stdout(contains("Score: 0/52").and(contains("B5").not()));
    term.student(&["check", "TASK=B5"]).failure().stderr(contains("B5 is given"));
}

/// The student has done Part A, and has left B1 with a bracket open.
fn correct(term: &Term) {
    let starter = term.student.path("starter");
    let mut part_a = reference();
    part_a.retain(|path, _| path.starts_with("decode"));
    files::write_all(&starter, &part_a).unwrap();
    let stubs = term.student.text(&format!("starter/{QUEUE}"));
    term.student.write(&format!("starter/{QUEUE}"), stubs.replace("todo!(\"B1\")", "if true {"));
    term.student.write("starter/answers.md", "1. <i>About 1.75</i>");
    let work =
        || files::read(&starter, &["encode/src/lab", "decode/src/lab", "answers.md"]).unwrap();
    let before = work();

    term.edit("docs/lab.md", "Think of five cases", "Think of these five cases");
    term.edit(QUEUE, "The others stay as they were.", "The others keep their order.");
    term.edit("docs/lab.md", "for a JPEG", "for a PNG");
    term.staff(&["starter"]);
    let from = format!("FROM={}", term.kit.path("out/starter.zip").display());
    let updated = term.student(&["update", &from]).success();
    updated
        .stdout(contains("B2 has a new doc comment").and(contains("keep their order")))
        .stdout(contains("The handout has changed").and(contains("The questions have changed")));
    assert!(work() == before);
    assert!(term.student.text("starter/handout.html").contains("these five cases"));
    term.student(&["check", "TASK=A"]).success().stdout(contains("You changed").not());

    term.student(&["reset", "TASK=B1"]).success().stdout(contains("out/backups/2/encode"));
    assert_eq!(term.student.text(&format!("starter/{QUEUE}")), stubs);
}

/// The zips of the student, who finishes the lab, and of another, whose C2 is wrong.
fn hand_in(term: &Term) -> [Vec<u8>; 2] {
    files::write_all(&term.student.path("starter"), &reference()).unwrap();
    term.student(&["submit"]).success().stdout(contains("52/52"));
    let two = with_body("C2", "        let _ = (input_bytes, encoded_bits);\n        None");
    [term.student.read("starter/out/submission.zip"), files::zip(&two).unwrap()]
}

/// The zip of a student in C, who checks their work, and hands in their whole folder.
fn hand_in_c(term: &Term) -> Vec<u8> {
    let given = unzipped(&term.kit.read("out/other-languages.zip"));
    files::write_all(&term.student.path(""), &given).unwrap();
    let handout = term.student.text("other-languages/other-languages.html");
    assert!(handout.contains("Friday 5 February") && handout.contains("for a PNG"));

    let folder = term.student.path("other-languages");
    let check =
        |words: &[&str]| Command::new("sh").arg("check").args(words).current_dir(&folder).assert();
    check(&[]).code(2).stderr(contains("Build it first"));
    let slip = replaced(fixture("c"), "encode.c", "int s = 0;", "int s = 1;");
    files::write_all(&folder, &slip).unwrap();
    term.make(&folder, &["-B"]).success();
    check(&[]).code(1).stdout(contains("FAIL  byte-0.bin").and(contains("1 failed")));
    files::write_all(&folder, &fixture("c")).unwrap();
    term.make(&folder, &["-B"]).success();
    check(&[]).success();
    check(&["A"]).success();
    let measured = check(&["sample-books/book.txt"]).success().get_output().stdout.clone();
    let ratio = String::from_utf8(measured).unwrap().split_whitespace().last().unwrap().to_owned();
    assert!(term.kit.text("out/answer-key.html").contains(&format!("book.txt is {ratio}.")));
    files::zip(&files::read(&folder, &[""]).unwrap()).unwrap()
}

fn download(term: &Term, names: &[&str], zips: &[Vec<u8>], gradebook: &str) {
    let files: Files = names.iter().map(|name| name.to_string()).zip(zips.to_vec()).collect();
    term.kit.write("download.zip", files::zip(&files).unwrap());
    term.kit.write("export.csv", gradebook);
}

fn grade(term: &Term, more: &[&str]) -> Assert {
    term.staff(&[&["grade", "SUBMISSIONS=download.zip", "GRADEBOOK=export.csv"], more].concat())
}

/// The marks in the upload of `out`, each after the first cell of its row.
fn uploaded(term: &Term, out: &str) -> String {
    let upload = term.kit.text(&format!("{out}/upload.csv"));
    let marks = upload.lines().skip(1).map(|row| {
        let first = row.split(',').next().unwrap().trim_start_matches("Participant ");
        format!("{first}={}", row.rsplit(',').next().unwrap())
    });
    marks.collect::<Vec<_>>().join(" ")
}

/// Three markers give 11, 12 and 10 points in all. tests/browser/ has them use the page.
fn mark_the_questions(term: &Term) {
    term.kit
        .write("adjust/ann.csv", "submission,q1,q1_remark,q2\n101,1,Why?,2\n102,2,,2\n104,2,,0\n");
    term.kit.write("adjust/bob.csv", "submission,q3,q4\n101,2,1\n102,2,1\n104,2,1\n");
    term.kit.write("adjust/cy.csv", "submission,q5,q6\n101,2,3\n102,2,3\n104,2,3\n");
}

/// Two is late, and Three is the partner of One. Four writes in C, and Five sends nothing.
fn mark_from_canvas(term: &Term, zips: &[Vec<u8>]) {
    let names = ["one_101_900_lab.zip", "two_LATE_102_901_lab.zip", "four_104_902_lab.zip"];
    download(term, &names, zips, CANVAS);
    let part_a = ["TASK=A", "COLUMN=Part A", "ADJUST=adjust"];
    term.kit.write("adjust/mine.csv", "submission,work_of\nThree,One\n");
    grade(term, &part_a).stdout(contains("on time\n  two_102\n"));
    assert_eq!(uploaded(term, "out"), "One=26 Three=26 Four=26");
    term.kit.write("adjust/late.csv", "submission,days_late\n102,2\n");
    grade(term, &part_a).stdout(contains("0 to grade"));
    assert_eq!(uploaded(term, "out"), "One=26 Two=20.8 Three=26 Four=26");
    assert!(!term.kit.text("out/feedback/two_102.html").contains("C2"));

    let the_rest = ["TASK=B,C,style,questions", "COLUMN=The rest", "ADJUST=adjust"];
    term.kit.write("adjust/late.csv", "submission,extension,reason\n102,1,By email\n");
    grade(term, &the_rest)
        .stdout(contains("The last run in this OUT marked other parts"))
        .stdout(contains("4 marks are kept back").and(contains("documents").not()));
    assert!(term.kit.text("out/questions.html").contains("&lt;i&gt;About 1.75"));
    mark_the_questions(term);
    grade(term, &the_rest);
    assert_eq!(uploaded(term, "out"), "One=39.5 Two=36.31 Three=39.5 Four=39");
    let page = term.kit.text("out/feedback/Three_103.html");
    for words in
        ["the work that One handed in", "Question 1: 1&#x2f;2. Why?", "79/80", "39.5", "Heap push"]
    {
        assert!(page.contains(words), "{words}: {page}");
    }
    assert!(term.kit.text("out/grades.csv").contains("checks 80, scaling -12, questions +10"));
    let sent: Vec<String> = unzipped(&term.kit.read("out/feedback.zip")).into_keys().collect();
    assert_eq!(sent[1..], ["one_101_900_lab_feedback.zip", "two_LATE_102_901_lab_feedback.zip"]);

    // A regrade reaches the partner too, and a resubmission nobody else.
    term.kit.write("adjust/regrades.csv", "submission,change,reason\n101,1,Question 1 was right\n");
    term.kit.write("adjust/regrades (1).csv", term.kit.read("adjust/regrades.csv"));
    grade(term, &the_rest).stdout(contains("is a copy").and(contains("counts as enough")));
    assert_eq!(uploaded(term, "out"), "One=40 Two=36.31 Three=40 Four=39");
    download(term, &["two_LATE_102_950_lab.zip"], &[files::zip(&reference()).unwrap()], CANVAS);
    grade(term, &[&the_rest[..], &["OUT=out/again"]].concat());
    assert_eq!(uploaded(term, "out/again"), "Two=40");

    // In a new download of the class, it alone is graded.
    let names = [names[0], "two_LATE_102_950_lab.zip", names[2]];
    let again = [zips[0].clone(), files::zip(&reference()).unwrap(), zips[2].clone()];
    download(term, &names, &again, CANVAS);
    grade(term, &the_rest).stdout(contains("1 to grade").and(contains("older one\n  two_102\n\n")));
    assert_eq!(uploaded(term, "out"), "One=40 Two=40 Three=40 Four=39");

    // Three is said to have the work of One, who has sent only the stubs.
    let mut stubs = unzipped(&term.kit.read("out/starter.zip"));
    stubs.retain(|path, _| path.contains("/src/lab/"));
    let zips = [files::zip(&stubs).unwrap(), zips[0].clone()];
    download(term, &["one_101_900_lab.zip", "three_103_901_lab.zip"], &zips, CANVAS);
    grade(term, &[&part_a[..], &["OUT=out/pair"]].concat()).stdout(contains("wrong way round"));
    assert!(!uploaded(term, "out/pair").contains("Three"));
}

/// Here One is late too, by minutes, and Four by more than three days.
fn mark_from_moodle(term: &Term, zips: &[Vec<u8>]) {
    let names =
        ["One_101", "Two_102", "Four_104"].map(|it| format!("{it}_assignsubmission_file/lab.zip"));
    let names = names.each_ref().map(String::as_str);
    download(term, &names, zips, MOODLE);
    grade(term, &["TASK=A", "OUT=out/moodle"]);
    assert_eq!(uploaded(term, "out/moodle"), "101=72 102=64 104=0");
    term.edit("rubric.toml", "# grace_minutes", "grace_minutes");

    let the_rest = ["TASK=B,C,style,questions", "ADJUST=adjust", "OUT=out/moodle"];
    grade(term, &the_rest).stdout(contains("0 to grade"));
    assert_eq!(uploaded(term, "out/moodle"), "101=80 102=65.35 103=80 104=0");
    let feedback = unzipped(&term.kit.read("out/moodle/feedback.zip"));
    let page = String::from_utf8_lossy(&feedback["Two_102_assignsubmission_file_feedback.html"]);
    for words in ["let _ = (input_bytes, encoded_bits);", "1 day late", "By email", "65.35"] {
        assert!(page.contains(words), "{words}: {page}");
    }
    assert!(feedback.contains_key("Three_103_assignsubmission_file_feedback.html"));

    download(term, &names[..1], &zips[1..], MOODLE);
    grade(term, &[&the_rest[..2], &["OUT=out/moodle-again"]].concat());
    assert_eq!(uploaded(term, "out/moodle-again"), "101=72.61 103=72.61");
}
