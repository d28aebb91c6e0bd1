//! Gradebooks and adjustments, with made-up reports. Nothing is graded here.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use fastrand::Rng;
use grader::assignment::Rubric;
use grader::marking::{Report, TaskMarks};
use staff::handback::adjust::{self, Adjustments};
use staff::handback::upload::{Filled, fill};
use staff::handback::{Addressees, Circumstances, Gradebook, Marks, MatchedGradebook, Scope};
use staff::intake::{Roster, Student};
use staff::spreadsheet::{Sheet, number};
use support::Folder;

const CANVAS: [&str; 2] = ["one_101_900_lab.zip", "two_102_901_lab.zip"];
const MOODLE: [&str; 2] = ["Öne_71_assignsubmission_file_a", "Two_72_assignsubmission_file_a"];

fn roster(names: &[&str]) -> Roster {
    let folder = Folder::default();
    for name in names {
        folder.write(name, "");
    }
    Roster::read(&folder.path(""), &[]).unwrap()
}

fn report(score: f64) -> Report {
    let tasks = vec![TaskMarks::new("A1", "", Vec::new())];
    Report { score, max_score: 100.0, tasks, ..Report::default() }
}

fn whole_lab() -> Scope<'static> {
    static RUBRIC: LazyLock<Rubric> =
        LazyLock::new(|| Rubric::parse(include_str!("../../rubric.toml")).unwrap());
    Scope::new(&RUBRIC, None).unwrap()
}

fn marks<'s>(student: &'s Student, report: Report, rows: Option<&Adjustments>) -> Marks<'s> {
    let mut circumstances = Circumstances::default();
    circumstances.adjustments = rows.cloned().unwrap_or_default();
    Marks::new(student, report, circumstances, &whole_lab())
}

fn adjustments(file: &str, roster: &mut Roster) -> anyhow::Result<BTreeMap<String, Adjustments>> {
    adjust::parse(file.as_bytes(), Addressees::new(roster, None), 12.0)
}

/// The upload and its summary, where all who sent `names` have 62.5.
fn upload(
    names: &[&str],
    export: &[u8],
    column: Option<&str>,
) -> anyhow::Result<(Vec<u8>, String)> {
    let roster = roster(names);
    let class: Vec<_> = roster.students.iter().map(|it| marks(it, report(62.5), None)).collect();
    let filled = fill(&MatchedGradebook::new(Gradebook::read(export, column)?, &roster)?, &class);
    Ok((filled.file, filled.summary))
}

/// In each encoding and with each line end, `export` must give `expected`. Returns the summary.
#[track_caller]
fn gives(names: &[&str], export: &str, column: Option<&str>, expected: &str) -> String {
    let encodings: [fn(String) -> Vec<u8>; 4] = [
        String::into_bytes,
        |text| format!("\u{feff}{text}").into(),
        |text| text.chars().map(|c| c as u8).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    let mut summary = String::new();
    for (encode, ending) in encodings.iter().flat_map(|e| ["\n", "\r\n", "\r"].map(|end| (e, end)))
    {
        let saved = |text: &str| encode(text.replace('\n', ending));
        let (file, remarks) = upload(names, &saved(export), column).unwrap();
        assert_eq!(file.escape_ascii().to_string(), saved(expected).escape_ascii().to_string());
        summary = remarks;
    }
    summary
}

/// The first cell of each row that `export` gets a mark in, if `names` were sent.
#[track_caller]
fn marked(names: &[&str], export: &str) -> Vec<String> {
    let (file, _) = upload(names, export.as_bytes(), None).unwrap();
    csv::Reader::from_reader(&file[..]).records().map(|row| row.unwrap()[0].into()).collect()
}

#[test]
fn an_upload_has_only_who_it_is_and_the_marks_that_were_made() {
    let canvas = "Student,ID,SIS User ID,SIS Login ID,Section,Notes,Lab 1 (501),Lab 2 (502),Current Score\n\
        ,,,,,,,Manual Posting,\n    Points Possible,,,,,,10.00,20.00,(read only)\n\
        \"Öne, \"\"S\"\"\",101,102,s1,A,shy,9.00,,\"a\nb\"\n\nThree,103,0101,s3,A,,,7.00,\nTwo,102,0002,s2,B,,,\"\",";
    let expected = "Student,ID,SIS User ID,SIS Login ID,Section,Lab 2 (502)\n\
        \"Öne, \"\"S\"\"\",101,102,s1,A,12.5\nTwo,102,0002,s2,B,\"12.5\"\n";
    let summary = gives(&CANVAS, canvas, Some("lab 2"), expected);
    assert!(summary.contains("line 7, Three: sent nothing"), "{summary}");

    let moodle = "ID,Vollständiger Name,Status,Gruppe,Bewertung,Bestwertung,Zuletzt geändert,Feedback\n\
        Teilnehmer/in71,Student Öne,Abgegeben,,,\"20,00\",-,Gut\nTeilnehmer/in7,Two,Nein,,,\"20,00\",-,\n";
    let expected = "ID,Vollständiger Name,Bewertung,Zuletzt geändert\n\
        Teilnehmer/in71,Student Öne,\"12,5\",-\n";
    assert!(gives(&MOODLE, moodle, None, expected).contains("Two_72: 62.5"));
    let moodle = "sep=;\nIdentifier;Full name;Grade;Maximum grade;Last modified (grade);Feedback comments\n\
        Participant 72;Two;;20;-;Good\n";
    gives(
        &MOODLE,
        moodle,
        None,
        "Identifier;Full name;Grade;Last modified (grade)\nParticipant 72;Two;12,5;-\n",
    );

    let blackboard = "Last Name\tUsername\tTotal [Total Pts: up to 1,020 Score] |1\t\
        Lab [2] [Total Pts: 20 Score] |2\nÖne\tS_1\t9\t\"Needs Grading\"\nTwo\ts_2\t\t\n";
    let expected = "Last Name\tUsername\tLab [2] [Total Pts: 20 Score] |2\nÖne\tS_1\t\"12.5\"\n";
    gives(&["Lab_2_s_1_attempt_2026-03-01-09-30-00_lab.zip"], blackboard, None, expected);

    let brightspace = "Username,Last Name,First Name,A Points Grade <Numeric MaxPoints:20>,\
        B Points Grade,End-of-Line Indicator\n#s1,One,S,,3,#\n#s2,Two,S,,4,#\n";
    let expected = "Username,Last Name,First Name,A Points Grade <Numeric MaxPoints:20>,\
        End-of-Line Indicator\n#s1,One,S,12.5,#\n";
    let sent = ["1-8 - S One - Mar 2, 2026 930 AM - lab.zip"];
    assert!(!gives(&sent, brightspace, Some("A"), expected).contains("OrgDefinedId"));
}

#[test]
fn a_doubt_leaves_the_cell_alone() {
    let sent = ["1-8 - S One", "2-8 - Two, S", "3-8 - S Three", "4-8 - S Four", "5-8 - S Four"];
    let sent = sent.map(|who| format!("{who} - Mar 2, 2026 930 AM - lab.zip"));
    let header = "Last Name,First Name,Lab Points Grade <Numeric MaxPoints:20 Weight:5>\n";
    let export = format!("{header}One,S,7\nTwo,S,\nThree,S,\nThree,S,\nFour,S,3\n");
    let expected = format!("{header}One,S,12.5\nTwo,S,12.5\n");
    let summary = gives(&sent.each_ref().map(String::as_str), &export, None, &expected);
    assert_eq!(summary.matches("cannot be matched for certain").count(), 3);
    assert!(summary.contains("S One: 7 becomes 12.5"), "{summary}");
    assert!(summary.contains("Brightspace will refuse upload.csv"), "{summary}");
    let in_one_line = summary.replace('\n', " ");
    assert!(in_one_line.contains("needs the column OrgDefinedId or Username"), "{summary}");
}

#[test]
fn a_cell_that_holds_no_number_or_is_locked_is_kept_and_listed() {
    for marker in ["EX", "ex", "N/A", "Muted", "complete", "In Progress", "B+"] {
        let export = format!("Student,ID,A (1)\nPoints Possible,,20\nOne,101,{marker}\nTwo,102,\n");
        let summary = gives(&CANVAS, &export, None, "Student,ID,A (1)\nTwo,102,12.5\n");
        assert!(
            summary.contains(&format!("One: holds {marker}; the work earns 62.50%")),
            "{summary}"
        );
    }
    let export = "Identifier,Full name,Grade,Maximum Grade,Grade can be changed\n\
        Participant 71,Öne,,20,No\nParticipant 72,Two,,20,Yes\n";
    let expected = "Identifier,Full name,Grade\nParticipant 72,Two,12.5\n";
    assert!(gives(&MOODLE, export, None, expected).contains("Öne: is locked"));
}

#[test]
fn a_mark_above_the_maximum_is_listed_and_written_as_the_system_takes_it() {
    let cases = [
        (CANVAS, "Student,ID,A (1)\nPoints Possible,,20\nTwo,102,\n", ",22\n"),
        (MOODLE, "Identifier,Full name,Grade,Maximum Grade\nParticipant 72,Two,,20\n", ",20\n"),
    ];
    for (names, export, end) in cases {
        let roster = roster(&names);
        let class = [0, 1].map(|index| marks(&roster.students[index], report(110.0), None));
        let matched =
            MatchedGradebook::new(Gradebook::read(export.as_bytes(), None).unwrap(), &roster);
        let Filled { file, summary, .. } = fill(&matched.unwrap(), &class);
        assert!(file.ends_with(end.as_bytes()), "{}", file.escape_ascii());
        assert!(summary.contains("Above the maximum of 20") && summary.contains("Two: 22\n"));
    }
}

#[test]
fn each_member_of_a_moodle_group_gets_its_mark_and_no_stranger_does() {
    let rows = "P 71,A Stranger,Team 1.1,,20\nP 72,One,Team_A: 1,,20\nP 73,Two,Team_A: 1,,20\n\
        P 74,Three,Default group,,20\n";
    for header in
        ["Identifier,Full name,Group,Grade,Maximum Grade", "ID,Name,Gruppe,Note,Bestwertung"]
    {
        let export = format!("{header}\n{rows}");
        assert_eq!(marked(&["Team A 1_71_assignsubmission_file_a"], &export), ["P 72", "P 73"]);
        assert_eq!(marked(&["Default group_assignsubmission_file_a"], &export), ["P 74"]);
        // Before Moodle 4, each member has a folder.
        assert_eq!(marked(&["Team A 1-Two_73_assignsubmission_file_a"], &export), ["P 73"]);
    }
    let without_groups =
        "Identifier,Full name,Grade,Maximum Grade\nParticipant 71,A Stranger,,20\n";
    for group in ["A", "Group A", "Range"] {
        let sent = format!("{group}_71_assignsubmission_file_a");
        let error = upload(&[&sent], without_groups.as_bytes(), None).unwrap_err().to_string();
        assert!(error.contains("the worksheet needs its column of groups"), "{error}");
    }
    assert_eq!(marked(&["Participant_71_assignsubmission_file_a"], without_groups).len(), 1);
}

#[test]
fn a_submission_is_matched_wherever_that_is_certain() {
    let export = "Student,ID,SIS User ID,SIS Login ID,Section,A (1)\nPoints Possible,,,,,20\n\
        \"One, S\",101,27001,s1,A,\n\"Two, S\",102,27002,s-2@example.com,A,\nStranger,3,27003,1,A,\n\
        Team 3,103,27004,s4,A,\n";
    let cases: [(&[&str], &[&str]); 14] = [
        (&["s1/a.rs", "s1.zip", "s4.tar.xz.zip"], &["Team 3"]),
        (&["s1.zip", "s1 (1).zip", "s4.zip"], &["Team 3"]),
        (&["ones_101_900_lab.zip", "s4.zip"], &["One, S", "Team 3"]),
        (&["van_One_S_s1_3/a.rs"], &["One, S"]),
        (&["team_3_102_901_lab.zip"], &["Two, S"]),
        (&["ones_101_900_2026_lab.zip"], &["One, S"]),
        (
            &["one_s101_question_3_900_lab.zip", "team_3103_question_3_901_lab.zip"],
            &["One, S", "Team 3"],
        ),
        (&["lab2-s1/a.rs", "lab2-S-2/a.rs", "lab2-nobody/a.rs"], &["One, S", "Two, S"]),
        (&["lab2-s1-main.zip", "lab2-s4-main.zip"], &["One, S", "Team 3"]),
        (&["27001/a.rs", "team-1/a.rs", "team-3/a.rs", "team-s4/a.rs"], &["One, S", "Team 3"]),
        (&["lab2-s1-main.zip"], &["One, S"]),
        (&["s4/a.rs", "jo-s1/a.rs"], &["Team 3"]),
        (&["One_S_s1_3/a.rs", "Two_S_nobody_102/a.rs"], &["One, S"]),
        (&["One, S(s1)/a.rs", "Two, S(27002)/a.rs"], &["One, S", "Two, S"]),
    ];
    for (sent, expected) in cases {
        assert_eq!(marked(sent, export), expected, "{sent:?}");
    }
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
        (
            ["anon_aB3xZ_900_a.zip", "anon_c4DeF_901_a.zip"],
            two,
            Some("A"),
            "this download is anonymous",
        ),
        (["lab2-s1/a.rs", "lab2-s2/a.rs"], two, Some("A"), "such as lab2-s1, is a login"),
        (CANVAS, "PK\x03\x04", None, "save it as CSV"),
        (CANVAS, "", None, "not an export"),
    ];
    for (names, export, column, cause) in cases {
        let error = upload(&names, export.as_bytes(), column).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_sheet_reads_what_the_csv_crate_writes_and_writes_a_row_back() {
    for mut rng in (0..200).map(Rng::with_seed) {
        let mut cell = |_| {
            let middle =
                (0..rng.u8(..4)).filter_map(|_| rng.choice([',', ';', '"', '\r', '\n', 'é']));
            format!("<{}>", middle.collect::<String>())
        };
        let mut rows: [[String; 3]; 4] = [(); 4].map(|()| std::array::from_fn(&mut cell));
        let saved = |rows: &[[String; 3]]| {
            let mut csv = csv::Writer::from_writer(Vec::new());
            for row in rows {
                csv.write_record(row).unwrap();
            }
            csv.into_inner().unwrap()
        };
        let sheet = Sheet::with_header(&saved(&rows), |_| true).unwrap().unwrap();
        let row = rng.usize(..3);
        let column = rng.usize(..3);
        assert_eq!(sheet.rows[row].text(column), rows[row + 1][column]);
        rows[row + 1][column] = "1,5".into();
        let extract = sheet.extract(&[0, 1, 2].into(), column, &[(row, "1,5".into())]);
        assert_eq!(extract, saved(&[rows[0].clone(), rows[row + 1].clone()]));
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
    let mut roster = roster(&CANVAS);
    let file = "Lab 2\nReason;Submission;Change;Total\nLate.;101;-10 %;\n;ONE_101;2,5;\n;;;\nOral;two;;'80";
    let rows = adjustments(file, &mut roster).unwrap();
    let marks = |at: usize, report| {
        let student = &roster.students[at];
        marks(student, report, rows.get(&student.label))
    };
    let one = marks(0, report(50.0));
    assert_eq!((one.total, one.adjustment, one.share()), (Some(47.5), Some(-2.5), Some(0.475)));
    let feedback = one.feedback(&whole_lab());
    assert!(feedback.contains("by -10%: Late.\n") && feedback.ends_with("47.5/100\n"));

    let fault = Report { machine_faults: vec!["No compiler.".into()], ..Report::default() };
    assert_eq!(marks(0, fault.clone()).total, None);
    assert_eq!(marks(0, Report::default()).share(), None);
    assert_eq!(marks(1, fault).share(), Some(0.8));
}

#[test]
fn a_bad_adjustment_is_an_error_that_names_its_line() {
    let mut roster = roster(&["s_101_900_a.zip", "s_102_901_a.zip"]);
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
        let error = format!("{:#}", adjustments(&file, &mut roster).unwrap_err());
        assert!(error.contains(cause), "{error}");
    }
    for (rows, cause) in [
        ("101,13", "a number from 0 to 12"),
        ("101,-1", "a number from 0 to 12"),
        ("102,\n101,4\n101,5", "line 4: 101 has points for the questions already"),
    ] {
        let error = adjustments(&format!("submission,questions\n{rows}"), &mut roster).unwrap_err();
        assert!(format!("{error:#}").contains(cause), "{error:#}");
    }
}

#[test]
fn a_row_may_name_anyone_in_the_gradebook_but_never_the_wrong_one() {
    let export = "Identifier,Full name,Email address,Group,Grade,Maximum Grade\n\
        Participant 71,One,one@example.org,,,20\nParticipant 72,One,other@example.org,,,20\n\
        Participant 73,Three,three@example.org,,,20\nParticipant 74,Four,,Team,,20\n\
        Participant 75,Five,,Team,,20\n";
    let filled = |rows: &str| -> anyhow::Result<String> {
        let mut roster =
            roster(&["One_71_assignsubmission_file_a", "Team_9_assignsubmission_file_a"]);
        let mut matched =
            MatchedGradebook::new(Gradebook::read(export.as_bytes(), None)?, &roster)?;
        let file = format!("submission,change,total\n{rows}");
        let rows =
            adjust::parse(file.as_bytes(), Addressees::new(&mut roster, Some(&mut matched)), 0.0)?;
        let mut class = Vec::new();
        for student in &roster.students {
            let report = if student.sent_nothing() { Report::default() } else { report(50.0) };
            class.push(marks(student, report, rows.get(&student.label)));
        }
        let file = String::from_utf8(fill(&matched, &class).file)?;
        let cells = file
            .lines()
            .skip(1)
            .map(|row| format!("{}={}", &row[12..14], row.rsplit(',').next().unwrap()));
        Ok(cells.collect::<Vec<_>>().join(" "))
    };
    assert_eq!(filled("").unwrap(), "71=10 74=10 75=10");
    for who in ["Three", "73", "Participant 73", "THREE@example.org"] {
        let rows = format!("{who},,80\n73,-10%,");
        assert_eq!(filled(&rows).unwrap(), "71=10 73=14.4 74=10 75=10");
    }
    assert_eq!(filled("one@example.org,5,\n72,,0").unwrap(), "71=11 72=0 74=10 75=10");
    for (rows, cause) in [
        ("One,,0", "could be One_71, other@example.org"),
        ("Four,-5,", "has the mark of a group"),
        ("Thre,,0", "`Thre` (the nearest is Three);"),
        ("Thréé,,0", "(the nearest is Three);"),
        ("76,,0", "`76`;"),
        ("Six,,0", "Nor is that anyone in the gradebook"),
    ] {
        let error = format!("{:#}", filled(rows).unwrap_err());
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_cell_that_only_asks_for_a_mark_gets_one() {
    for cell in ["Needs Grading", "Needs Marking", "Needs Marking(9.00)", "Needs Grading (9.00)"] {
        let header = "Username,Lab [Total Pts: 20 Score] |2\n";
        let sent = ["Lab_s1_attempt_2026-03-01-09-30-00_lab.zip"];
        let summary =
            gives(&sent, &format!("{header}s1,{cell}\n"), None, &format!("{header}s1,12.5\n"));
        assert_eq!(summary.contains("becomes 12.5"), cell.contains('9'), "{summary}");
    }
}

#[test]
fn a_zero_for_moodle_is_pointed_out() {
    let roster = roster(&MOODLE);
    let class = [0, 1].map(|index| marks(&roster.students[index], report(0.0), None));
    let export = b"Identifier,Full name,Grade,Maximum Grade\nParticipant 72,Two,,20\n";
    let matched = MatchedGradebook::new(Gradebook::read(export, None).unwrap(), &roster).unwrap();
    let summary = fill(&matched, &class).summary;
    assert!(summary.contains("enter these by hand\n  line 2, Participant 72 Two: 0"), "{summary}");
}

#[test]
fn brightspace_is_matched_on_a_login_where_there_is_one() {
    let export = "OrgDefinedId,Username,Last Name,First Name,Lab Points Grade <MaxPoints:20>\n\
        #A1,#s1,One,Sam,\n#A2,#s2,One,Sam,\n#A3,#sam,Three,Al,\n#A4,#s4,Four,Sam,\n";
    let cases: [(&[&str], &[&str]); 9] = [
        (&["s2 Sam One"], &["#A2"]),
        (&["A1 - Sam One"], &["#A1"]),
        (&["One Sam A2"], &["#A2"]),
        (&["One, Sam (s1)"], &["#A1"]),
        (&["s4 Samuel Four"], &["#A4"]),
        (&["Sam Four", "Sam Nobody"], &["#A4"]),
        (&["77 Al Three"], &["#A3"]),
        (&["s1 Sam One", "s9 Al Three"], &["#A1"]),
        (&["s1 Sam One", "s4 Al Three"], &["#A1"]),
    ];
    for (people, expected) in cases {
        let sent: Vec<String> = (1..)
            .zip(people)
            .map(|(id, who)| format!("{id}-8 - {who} - Mar 2, 2026 930 AM - lab.zip"))
            .collect();
        let sent: Vec<&str> = sent.iter().map(String::as_str).collect();
        assert_eq!(marked(&sent, export), expected, "{people:?}");
    }
    let without_names = "Username,Lab Points Grade <MaxPoints:20>\n#s1,\n#s2,\n";
    assert_eq!(marked(&["1-8 - s2 Sam One - Mar 2, 2026 930 AM/a"], without_names), ["#s2"]);
}

#[test]
fn a_column_that_may_be_meant_to_change_a_mark_stops_the_run() {
    let mut roster = roster(&CANVAS);
    let mut with = |title: &str, cell: &str| {
        let file = format!("submission,questions,{title}\n101,12,{cell}");
        adjustments(&file, &mut roster).map_err(|error| error.to_string())
    };
    for (title, cell, cause) in [
        ("Questions", "3", "two columns called `Questions`"),
        ("submission", "102", "two columns"),
        ("changes", "", "did you mean `change`?"),
        ("chnage", "5", "`change`"),
        ("Change (%)", "5", "`change`"),
        ("Totals", "85", "`total`"),
        ("reasons", "Late", "`reason`"),
        ("days late", "2", "`days_late`"),
        ("penalty", "20", "`change`"),
        ("Final grade", "85", "`total`"),
        ("Abzug", "-5", "`change`"),
        ("copying", "10%", "`change`"),
    ] {
        let error = with(title, cell).unwrap_err();
        assert!(error.contains(cause), "{title}: {error}");
    }
    for (title, cell) in [
        ("section", "2"),
        ("marker", "TA 1"),
        ("region", "-"),
        ("date", "2027-02-12"),
        ("#penalty", "-5"),
    ] {
        assert!(with(title, cell).is_ok(), "{title}");
    }
}

#[test]
fn only_a_total_gives_a_mark_to_someone_who_is_not_in_the_download() {
    let export = "Student,ID,A (1)\nPoints Possible,,20\n\"One, S\",101,\n\"Two, S\",102,\n";
    let class = |rows: &str| -> anyhow::Result<usize> {
        let mut roster = roster(&["ones_101_900_lab.zip"]);
        let mut matched =
            MatchedGradebook::new(Gradebook::read(export.as_bytes(), None)?, &roster)?;
        let file = format!("submission,change,total,questions\n{rows}");
        adjust::parse(file.as_bytes(), Addressees::new(&mut roster, Some(&mut matched)), 12.0)?;
        Ok(roster.students.len())
    };
    for who in ["102", "twos_102", "twos", "S Two"] {
        assert_eq!(class(&format!("{who},5,,11")).unwrap(), 1, "{who}");
        assert_eq!(class(&format!("{who},5,,\n102,,80,")).unwrap(), 2, "{who}");
    }
    for slip in ["ones_102", "twos_101", "twos_103"] {
        assert!(class(&format!("{slip},,80,")).is_err(), "{slip}");
    }
}
