//! From a learning system's download to its upload.

use grader::files::{self, Files};
use predicates::str::contains;
use support::root;

use crate::setup::{Class, fixture, staff};

const EXPORT: &str = "Student,ID,Lab 1 (501),Lab 2 (502)\r\n    Points Possible,,10.00,20.00\r\n\
    \"One, Student\",101,9.00,\r\n\"Two, Student\",102,8.00,3.00\r\n\"Three, Student\",103,,\r\n";

/// All of the upload but its one mark.
const UPLOAD: &str = "Student,ID,Lab 2 (502)\r\n\"One, Student\",101,";

#[test]
fn a_download_comes_back_as_an_upload_and_adjusting_needs_no_regrading() {
    let class = Class::default();
    let named = |(name, file)| (format!("onestudent_LATE_101_900_{name}"), file);
    let mut download: Files = fixture("c").into_iter().map(named).collect();
    download.insert("onestudent_LATE_101_800_encode-1.c".into(), b"earlier".into());
    download.insert("=two_102_901_lab.rar".into(), b"Rar!\x1a\x07".into());
    class.folder.write("download.zip", files::zip(&download).unwrap());
    class.folder.write("export.csv", EXPORT);
    let grade = |adjust: &str| {
        class.folder.write("adjust.csv", format!("submission,change,total,reason\n{adjust}"));
        let mut grade = staff(root(), "grade", &class.folder.path("out"));
        grade.arg(class.folder.path("download.zip")).arg("--column=Lab 2");
        grade.arg("--gradebook").arg(class.folder.path("export.csv"));
        grade.arg("--adjust").arg(class.folder.path("adjust.csv")).assert()
    };

    grade("104,-5,,").code(1).stderr(contains("adjust.csv: line 2: no submission is `104`"));
    assert!(!class.folder.path("out/results").exists());
    grade("").success().stdout(contains("a download from Canvas"));
    assert_eq!(class.folder.text("out/upload.csv"), format!("{UPLOAD}20\r\n"));
    let sources = files::read(&class.folder.path("out/sources/onestudent_101"), &[""]).unwrap();
    assert_eq!(sources, fixture("c"));
    assert!(class.folder.text("out/sources-base/encode/src/lab/queue.rs").contains("todo!"));

    grade("101,-10%,,One day late").success().stdout(contains("0 to grade"));
    assert_eq!(class.folder.text("out/upload.csv"), format!("{UPLOAD}18\r\n"));
    let grades = class.folder.text("out/grades.csv");
    let summary = class.folder.text("out/summary.txt");
    let feedback = class.feedback("onestudent_101");
    assert!(grades.contains("onestudent_101,90,") && grades.contains(",onestudent,101,yes,-10,"));
    assert!(grades.contains(",'=two,102,,,0,,checks 0,\r\n"));
    assert!(feedback.contains("handed in late") && feedback.ends_with("Score: 90/100\n"));
    assert!(
        summary.contains("Late\n  onestudent_101") && summary.contains("Nothing could be graded")
    );
    for text in [grades, summary, feedback] {
        assert!(text.contains("Graded encode.c, not encode-1.c") && text.contains("One day late"));
    }

    download.remove("=two_102_901_lab.rar");
    class.folder.write("download.zip", files::zip(&download).unwrap());
    for _ in 0..2 {
        let mut without = staff(root(), "grade", &class.folder.path("out"));
        let run = without.arg(class.folder.path("download.zip")).assert().success();
        let run = run.stdout(contains("from an earlier one\n  =two_102\n\n"));
        run.stdout(contains("to keep them\n  onestudent_101\n"))
            .stdout(contains("upload.csv is from"));
    }
}

#[test]
fn an_input_is_never_written_over() {
    let class = Class::default();
    class.add("one", fixture("c"));
    class.folder.write("out/grades.csv", "submission,total\none,50\n");
    let mut grade = class.grade_in(root());
    grade.arg("--adjust").arg(class.folder.path("out/grades.csv"));
    grade.assert().code(1).stderr(contains("would write over"));
}
