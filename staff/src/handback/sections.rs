//! The remarks on a class, gathered under headings for the summary and the class's page.

use std::collections::BTreeSet;

use grader::feedback::terminal::COLUMNS;
use grader::marking::{Remark, Subject, Urgency};
use serde::Serialize;

/// The heading of whatever the scorer or the intake has said of someone's work.
const ON_THE_WORK: &str = "What stood in the way of grading, and the choices that were made";

/// The remarks on one topic.
#[derive(Serialize)]
pub struct Section<'r> {
    pub heading: &'r str,
    /// Those of whom the heading says all.
    pub students: Vec<&'r str>,
    /// The rest.
    pub lines: Vec<Line<'r>>,
}

/// All that a section says of one student, or one thing that it says of none.
#[derive(Serialize)]
pub struct Line<'r> {
    pub student: Option<&'r str>,
    pub text: String,
}

/// Those of `remarks` that have this `urgency`, with the headings in the order that they come.
pub fn of(remarks: &[Remark], urgency: Urgency) -> Vec<Section<'_>> {
    let mut sections: Vec<Section<'_>> = Vec::new();
    for remark in remarks.iter().filter(|remark| remark.urgency == urgency) {
        let heading = heading(remark);
        let index = sections.iter().position(|it| it.heading == heading).unwrap_or_else(|| {
            sections.push(Section { heading, students: Vec::new(), lines: Vec::new() });
            sections.len() - 1
        });
        sections[index].add(remark);
    }
    sections
}

/// What `remark` is listed under.
pub fn heading(remark: &Remark) -> &str {
    match &remark.subject {
        Subject::Topic(heading) => heading,
        _ => ON_THE_WORK,
    }
}

/// Such as `3 marks are kept back`, if `remarks` keep any back.
pub fn kept_back(remarks: &[Remark]) -> Option<String> {
    let pressing = remarks.iter().filter(|remark| remark.urgency == Urgency::KeepsBack);
    let students: BTreeSet<Option<&String>> = pressing.map(|it| it.student.as_ref()).collect();
    match students.len() {
        0 => None,
        _ if students.contains(&None) => Some("every mark is kept back".into()),
        1 => Some("1 mark is kept back".into()),
        count => Some(format!("{count} marks are kept back")),
    }
}

/// Those of `remarks` that have this `urgency`, as text.
pub fn text(remarks: &[Remark], urgency: Urgency) -> String {
    of(remarks, urgency).iter().map(Section::text).collect()
}

impl<'r> Section<'r> {
    fn add(&mut self, remark: &'r Remark) {
        let student = remark.student.as_deref();
        if remark.text.is_empty() {
            self.students.extend(student);
        } else if let Some(last) = self.lines.last_mut()
            && student.is_some()
            && last.student == student
        {
            last.text += &format!(" {}", remark.text);
        } else {
            self.lines.push(Line { student, text: remark.text.clone() });
        }
    }

    /// With nothing that steers a terminal.
    fn text(&self) -> String {
        let mut text = wrapped(self.heading, "", "");
        if !self.students.is_empty() {
            text += &wrapped(&self.students.join(", "), "  ", "  ");
        }
        for Line { student, text: line } in &self.lines {
            let whom = student.map(|label| format!("{label}: ")).unwrap_or_default();
            text += &wrapped(&format!("{whom}{line}"), "  ", "    ");
        }
        text + "\n"
    }
}

/// A path or a name is never broken, so that it can be searched for.
fn wrapped(text: &str, first_indent: &str, indent: &str) -> String {
    let options = textwrap::Options::new(COLUMNS)
        .initial_indent(first_indent)
        .subsequent_indent(indent)
        .break_words(false)
        .word_splitter(textwrap::WordSplitter::NoHyphenation);
    textwrap::fill(&text.replace(char::is_control, " "), options) + "\n"
}
