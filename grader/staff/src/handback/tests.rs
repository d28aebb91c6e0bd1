//! Gradebooks and adjustments, with made-up reports. Nothing is graded here.

use fastrand::Rng;
use grader::report::{Report, TaskMarks};
use support::Folder;

use super::adjust;
use super::gradebook::Gradebook;
use super::marks::Marks;
use super::sheet::{Sheet, number};
use super::upload::Upload;
use crate::intake::roster::Roster;

const CANVAS: [&str; 2] = ["one_101_900_lab.zip", "two_102_901_lab.zip"];
const MOODLE: [&str; 2] = ["Öne_71_assignsubmission_file_a", "Two_72_assignsubmission_file_a"];

fn roster(names: &[&str]) -> Roster {
    let folder = names.iter().fold(Folder::default(), |folder, name| folder.and(name, ""));
    Roster::read(&folder.path(""), &[]).unwrap()
}

fn report(score: f64) -> Report {
    let tasks = vec![TaskMarks::new("A1", "", Vec::new())];
    Report { score, max_score: 100.0, tasks, ..Report::default() }
}

/// The upload and its summary, where all who sent `names` have 62.5.
fn upload(
    names: &[&str],
    export: &[u8],
    column: Option<&str>,
) -> anyhow::Result<(Vec<u8>, String)> {
    let roster = roster(names);
    let marks = roster.students.iter().map(|it| Marks::new(it, report(62.5), vec![], &[], 100.0));
    Ok(Upload::new(Gradebook::read(export, column)?, &roster)?.fill(&Vec::from_iter(marks)))
}

/// In each encoding and with each line end, `mark` must come where `export` has `@`.
#[track_caller]
fn fills(names: &[&str], export: &str, column: Option<&str>, mark: &str) -> String {
    let encodings: [fn(String) -> Vec<u8>; 4] = [
        String::into_bytes,
        |text| format!("\u{feff}{text}").into(),
        |text| text.chars().map(|c| c as u8).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    let mut summary = String::new();
    for (encode, ending) in encodings.iter().flat_map(|e| ["\n", "\r\n", "\r"].map(|end| (e, end)))
    {
        let saved = |cell: &str| encode(export.replace('@', cell).replace('\n', ending));
        let (file, remarks) = upload(names, &saved(""), column).unwrap();
        assert_eq!(file.escape_ascii().to_string(), saved(mark).escape_ascii().to_string());
        summary = remarks;
    }
    summary
}

#[test]
fn each_systems_export_changes_only_in_the_marks() {
    let canvas = "Student,ID,SIS User ID,Lab 1 (501),Lab 2 (502),Current Score\n,,,,Manual Posting,\n    \
        Points Possible,,,10.00,20.00,(read only)\n\"Öne, \"\"S\"\"\",101,102,9.00,@,\"a\nb\"\n\n\
        Three,103,0101,,7.00,\nTwo,102,0002,,\"@\",";
    let summary = fills(&CANVAS, canvas, Some("lab 2"), "12.5");
    assert!(summary.contains("line 7, Three: sent nothing"), "{summary}");

    let moodle = "ID,Vollständiger Name,Status,Gruppe,Bewertung,Bestwertung,Zuletzt geändert\n\
        Teilnehmer/in71,Student Öne,Abgegeben,,@,\"20,00\",-\nTeilnehmer/in7,Two,Nein,,,\"20,00\",-\n";
    assert!(fills(&MOODLE, moodle, None, "\"12,5\"").contains("Two_72: 62.5"));
    fills(
        &MOODLE,
        "sep=;\nIdentifier;Full name;Grade;Maximum Grade\nParticipant 72;Two;@;20\n",
        None,
        "12,5",
    );

    let blackboard = "\"Last Name\"\t\"Username\"\t\"Total [Total Pts: up to 1,020 Score] |1\"\t\
        \"Lab [2] [Total Pts: 20 Score] |2\"\n\"Öne\"\t\"S_1\"\t\"\"\t\"@\"\n\"Two\"\t\"s_2\"\t\"\"\t\"\"\n";
    fills(&["Lab_2_s_1_attempt_2026-03-01-09-30-00_lab.zip"], blackboard, None, "12.5");
}

#[test]
fn a_doubt_leaves_the_cell_alone() {
    let sent = ["1-8 - S One", "2-8 - Two, S", "3-8 - S Three", "4-8 - S Four", "5-8 - S Four"];
    let sent = sent.map(|who| format!("{who} - Mar 2, 2026 930 AM - lab.zip"));
    let export = "Last Name,First Name,Lab Points Grade <Numeric MaxPoints:20 Weight:5>,End\n\
        One,S,@,#\nTwo,S,@,#\nThree,S,,#\nThree,S,,#\nFour,S,3,#\n";
    let summary = fills(&sent.each_ref().map(String::as_str), export, None, "12.5");
    assert_eq!(summary.matches("cannot be matched for certain").count(), 3);

    let group = ["Group A_71_assignsubmission_file_a", MOODLE[1]];
    let export = "Identifier,Full name,Grade,Maximum Grade\n\
        Participant 71,One,,20.00\nParticipant 72,Two,@,20.00\n";
    fills(&group, export, None, "12.5");
    let (_, summary) = upload(&group, export.replace('@', "7").as_bytes(), None).unwrap();
    assert!(summary.contains("Two: 7 becomes 12.5"), "{summary}");
}

#[test]
fn a_gradebook_that_cannot_be_used_is_refused_with_the_cause() {
    let two = "Student,ID,A (1),B (2)\nPoints Possible,,10,\nOne,101,,\n";
    let cases = [
        (CANVAS, two, None, "several columns could be meant"),
        (CANVAS, two, Some("C"), "no single column is called C"),
        (CANVAS, two, Some("B"), "the maximum of B"),
        (MOODLE, two, Some("A"), "it is from Canvas"),
        (CANVAS, &two.replace("101", "7"), Some("A"), "none of its rows"),
        (CANVAS, &two.replace("One", "\"One"), Some("A"), "line 3: a cell opens a quote"),
        (CANVAS, "PK\x03\x04", None, "save it as CSV"),
        (CANVAS, "", None, "not an export"),
    ];
    for (names, export, column, cause) in cases {
        let error = upload(&names, export.as_bytes(), column).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_sheet_reads_what_the_csv_crate_writes_and_changes_one_column() {
    for mut rng in (0..200).map(Rng::with_seed) {
        let mut cell = |_| {
            let middle =
                (0..rng.u8(..4)).filter_map(|_| rng.choice([',', ';', '"', '\r', '\n', 'é']));
            format!("<{}>", String::from_iter(middle))
        };
        let mut rows: [[String; 3]; 4] = [(); 4].map(|()| std::array::from_fn(&mut cell));
        let saved = |rows: &[[String; 3]]| {
            let mut csv = csv::Writer::from_writer(Vec::new());
            rows.iter().for_each(|row| csv.write_record(row).unwrap());
            csv.into_inner().unwrap()
        };
        let (sheet, ()) = Sheet::read(&saved(&rows), |_, _| Some(())).unwrap().unwrap();
        let (row, column) = (rng.usize(..3), rng.usize(..3));
        assert_eq!(sheet.rows[row].text(column), rows[row + 1][column]);
        rows[row + 1][column] = "1,5".into();
        assert_eq!(sheet.with(column, &[(row, "1,5".into())]), saved(&rows));
    }
}

#[test]
fn numbers_are_read_as_people_write_them_or_not_at_all() {
    let texts = ["+2", "\u{2212}2,5", "1,000.50", "1.000,5", ".5"];
    assert_eq!(texts.map(number), [2.0, -2.5, 1000.5, 1000.5, 0.5].map(Some));
    assert_eq!(["", "-", "1,000", "inf", "1e999", "1.2.3", "5 points"].map(number), [None; 7]);
}

#[test]
fn adjustments_show_in_the_total_the_upload_and_the_feedback() {
    let students = roster(&CANVAS).students;
    let file = "Lab 2\nReason;Submission;Change;Total\nLate.;101;-10 %;\n;ONE_101;2,5;\n;;;\nOral;two;;'80";
    let rows = adjust::parse(file.as_bytes(), &students).unwrap();
    let marks = |at: usize, report| Marks::new(&students[at], report, vec![], &rows[at], 100.0);
    let one = marks(0, report(50.0));
    assert_eq!((one.total, one.adjustment, one.share()), (Some(47.5), Some(-2.5), Some(0.475)));
    assert!(one.feedback().contains("by -10%: Late.\n") && one.feedback().ends_with("47.5/100\n"));

    let fault = Report { machine_faults: vec!["No compiler.".into()], ..Report::default() };
    assert_eq!(marks(0, fault.clone()).total, None);
    assert_eq!(marks(0, Report::default()).share(), None);
    assert_eq!(marks(1, fault).share(), Some(0.8));
}

#[test]
fn a_bad_adjustment_is_an_error_that_names_its_line() {
    let students = roster(&["s_101_900_a.zip", "s_102_901_a.zip"]).students;
    let cases = [
        ("103,-5,,", "line 2: no submission is `103`"),
        ("s,-5,,", "could be s_101, s_102"),
        ("101,-2,5,", "both"),
        ("101,,,Late", "neither"),
        ("101,five,,", "cannot read `five`"),
        ("101,,85,5,Oral", "under no title"),
        ("101,,85,\n101,,90,", "line 3: 101 has a total already"),
    ];
    for (rows, cause) in cases {
        let file = format!("submission,change,total,reason\n{rows}");
        let error = format!("{:#}", adjust::parse(file.as_bytes(), &students).unwrap_err());
        assert!(error.contains(cause), "{error}");
    }
}
