//! Where the class is, among the folders around it.

use fastrand::Rng;
use grader::files::inside;

use super::*;

/// The right files in each of `folders`.
fn work_in(folders: &[&str]) -> Files {
    folders.iter().flat_map(|folder| inside(folder, right())).collect()
}

/// The labels of the students in `sent`, or the refusal.
fn labels(sent: &Files) -> Result<Vec<String>, String> {
    match Roster::read(&folder(sent).path(""), &[]) {
        Ok(roster) => Ok(roster.students.into_iter().map(|student| student.label).collect()),
        Err(error) => Err(error.to_string()),
    }
}

#[test]
fn a_class_is_found_inside_any_wrappers() {
    let sakai = "One, S(s1)/Submission attachment(s)";
    let classes = [
        (work_in(&["one", "two"]), ["one", "two"]),
        (work_in(&["1001", "1002"]), ["1001", "1002"]),
        (work_in(&["lab2-final-s1", "lab2-final-xy"]), ["lab2-final-s1", "lab2-final-xy"]),
        (all([one("one.zip", zip(&right())), one("two/encode.c", "")]), ["one", "two"]),
        (all([work_in(&["A_B_s1_7"]), one("C_D_s2_8/a.pdf", "")]), ["A_B_s1_7", "C_D_s2_8"]),
        (
            all([work_in(&[sakai]), one("Two, S(s2)/comments.txt", "")]),
            ["One, S(s1)", "Two, S(s2)"],
        ),
    ];
    for mut rng in (0..80).map(Rng::with_seed) {
        let (mut sent, expected) = rng.choice(classes.clone()).unwrap();
        for _ in 0..rng.u8(..4) {
            if rng.bool() {
                sent.insert("grades.csv".into(), Vec::new());
            }
            let names = ["Lab 2", "final", "Spring 2027", "CS_201_2027_lab", "CS_Huffman_Lab_2"];
            sent = inside(rng.choice(names).unwrap(), sent);
        }
        if rng.bool() {
            sent = one("download.zip", zip(&sent));
        }
        assert_eq!(labels(&sent), Ok(expected.map(String::from).into()), "{:?}", sent.keys());
    }
}

#[test]
fn one_students_folders_are_not_a_class() {
    for folders in [
        &["one/starter"][..],
        &["one/old", "one/final"],
        &["one/lab2", "one/lab2-backup"],
        &["one/Part A", "one/Part B"],
        &["Lab 2/Submissions/one/my project"],
    ] {
        assert_eq!(labels(&work_in(folders)), Ok(vec!["one".into()]), "{folders:?}");
    }
    let with_two_copies = work_in(&["one/laptop", "one/desktop", "three", "two"]);
    assert_eq!(labels(&with_two_copies).unwrap(), ["one", "three", "two"]);
}

#[test]
fn a_doubt_stops_grading_and_names_the_folder() {
    let class = work_in(&["one", "two"]);
    let cases = [
        (work_in(&["Monday/one", "Monday/two", "Friday/three", "Friday/four"]), "Friday\""),
        (work_in(&["w", "x", "y", "late/one", "late/two", "late/three"]), "late\""),
        (work_in(&["w", "x", "y", "late/one", "late/two"]), "late\""),
        (
            work_in(&["cs_1_27_x/one", "cs_1_27_x/two", "cs_2_27_x/three", "cs_2_27_x/four"]),
            "cs_1_27_x\"",
        ),
        (work_in(&["Lab/submission_1", "Lab/submission_2"]), "Lab\""),
        (work_in(&["Lab/final 1", "Lab/final 2", "Lab/final 3"]), "Lab\""),
        (all([work_in(&["Lab/one"]), one("Lab/two/a.pdf", "")]), "Lab\""),
        (all([one("monday.zip", zip(&class)), one("friday.zip", zip(&class))]), "friday.zip\""),
        (one("class.tar.gz", gzip(&tar(&class, 0))), "class.tar.gz, within an archive"),
        (one("outer.zip", zip(&one("class.zip", zip(&class)))), "class.zip, within an archive"),
    ];
    for (sent, place) in cases {
        let refusal = labels(&sent).unwrap_err();
        assert!(refusal.contains(place) && refusal.contains("SUBMISSIONS"), "{refusal}");
    }
}

#[test]
fn a_downloads_files_count_in_any_folder_that_they_were_sorted_into() {
    let names = [
        "a_101_900_lab.zip",
        "b_102_901_lab.zip",
        "late/c_LATE_103_902_lab.zip",
        "late/b_102_903_x.rs",
    ];
    let sent = names.into_iter().map(|name| (name.into(), Vec::new())).collect();
    assert_eq!(labels(&sent).unwrap(), ["a_101", "b_102", "c_103"]);
}

#[test]
fn stray_files_are_listed_and_get_no_row() {
    let strays = ["Lab 2.xlsx", "grades.csv", "handout.pdf"];
    for work in [work_in(&["one", "two"]), loose(right(), |name| format!("one_101_900_{name}"))] {
        let mut sent = work.clone();
        sent.extend(strays.map(|name| (name.into(), Vec::new())));
        sent.insert(strays[0].into(), zip(&one("[Content_Types].xml", "")));
        assert_eq!(labels(&sent), labels(&work));
        assert_eq!(Roster::read(&folder(&sent).path(""), &[]).unwrap().ignored, strays);
    }
}

#[test]
fn what_staff_sent_back_through_sakai_is_not_graded() {
    let corrected = inside("Feedback Attachment(s)", right());
    notes_on(&all([corrected, inside("Submission attachment(s)", stubs())]), stubs());
}
