use grader::marking::Report;
use support::Folder;

use super::*;
use crate::handback::made_up::{CANVAS, marks, report, roster, whole_lab};
use crate::handback::upload::fill;
use crate::handback::{Gradebook, MatchedGradebook};
use crate::intake::Roster;

fn rows_of(file: &str, class: Addressees<'_>) -> Result<BTreeMap<String, Adjustments>> {
    let folder = Folder::with("adjust.csv", file);
    let worth = Worth { in_all: 12.0, each: Vec::new() };
    Ok(Decisions::read(&folder.path("adjust.csv"), class, &worth)?.by_label)
}

fn adjustments(file: &str, roster: &mut Roster) -> Result<BTreeMap<String, Adjustments>> {
    rows_of(file, Addressees::new(roster, None))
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
    let filled = |rows: &str| -> Result<String> {
        let mut roster =
            roster(&["One_71_assignsubmission_file_a", "Team_9_assignsubmission_file_a"]);
        let mut matched =
            MatchedGradebook::new(Gradebook::read(export.as_bytes(), None)?, &roster)?;
        let file = format!("submission,change,total\n{rows}");
        let rows = rows_of(&file, Addressees::new(&mut roster, Some(&mut matched)))?;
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
fn a_column_that_may_be_meant_to_change_a_mark_stops_the_run() {
    let mut roster = roster(&CANVAS);
    let mut with = |title: &str, cell: &str| {
        let file = format!("submission,questions,{title}\n101,12,{cell}");
        adjustments(&file, &mut roster).map_err(|error| format!("{error:#}"))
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
    let class = |rows: &str| -> Result<usize> {
        let mut roster = roster(&["ones_101_900_lab.zip"]);
        let mut matched =
            MatchedGradebook::new(Gradebook::read(export.as_bytes(), None)?, &roster)?;
        let file = format!("submission,change,total,questions\n{rows}");
        rows_of(&file, Addressees::new(&mut roster, Some(&mut matched)))?;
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
