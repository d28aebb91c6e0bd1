use super::*;
use crate::handback::made_up::{CANVAS, MOODLE, marks, report, roster};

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
