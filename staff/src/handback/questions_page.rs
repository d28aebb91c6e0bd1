//! OUT/questions.html: every answer to one question at a time, for staff to mark.
//!
//! This gathers the answers. The page's script keeps the marks, and saves them for ADJUST.

use std::collections::BTreeMap;

use anyhow::Result;
use serde::Serialize;

use super::marks::Marks;
use super::student_page::{LONGEST_FILE, shortened};
use crate::answer_key::AnswerKey;
use crate::digest::digest;
use crate::markdown::to_harmless_html;
use crate::pages::Pages;
use crate::questions::Question;
use crate::spreadsheet::to_hundredths;

/// What questions.html is filled with.
#[derive(Serialize)]
struct QuestionsPage {
    /// Tells this class from another, in the name of the saved file.
    class: String,
    /// How many students have a total, or points for all the questions at once.
    settled: usize,
    /// A `QuestionWithCards` for each question, as JSON that can stand in a script.
    questions: String,
}

#[derive(Serialize)]
struct QuestionWithCards<'a> {
    html: String,
    key: String,
    most: f64,
    cards: Vec<Card<'a>>,
}

/// One answer, which is marked once for all who gave it.
#[derive(Serialize)]
struct Card<'a> {
    fingerprint: &'a str,
    /// It is empty for a blank answer.
    html: String,
    is_whole_file: bool,
    /// What else the answer may be in, by its path among the sources of the card's one student.
    documents: &'a [String],
    students: Vec<Author<'a>>,
    /// What ADJUST has for it already.
    given: Option<Given<'a>>,
}

#[derive(Serialize)]
struct Author<'a> {
    label: &'a str,
    name: &'a str,
}

#[derive(PartialEq, Serialize)]
struct Given<'a> {
    points: f64,
    remark: &'a str,
    file: &'a str,
    /// Whether it was for an earlier answer of theirs.
    is_outdated: bool,
}

/// The page for the answers of `class` to `questions`.
pub fn html(
    pages: &Pages,
    questions: &[Question],
    key: &AnswerKey,
    class: &[Marks<'_>],
) -> Result<String> {
    // A partner gets the points of the one who handed in.
    let authors = class.iter().filter(|it| it.has_work && it.circumstances.partner.is_none());
    let labels: Vec<&String> = authors.clone().map(|marks| &marks.student.label).collect();
    let (settled, to_mark): (Vec<&Marks<'_>>, Vec<&Marks<'_>>) = authors.partition(|marks| {
        let adjustments = &marks.circumstances.adjustments;
        adjustments.total().is_some() || adjustments.questions.is_some()
    });

    let mut with_cards = Vec::new();
    for (index, question) in questions.iter().enumerate() {
        with_cards.push(QuestionWithCards {
            html: to_harmless_html(&question.text),
            key: to_harmless_html(&key.answer(index + 1)),
            most: to_hundredths(question.points),
            cards: if question.points > 0.0 { cards(index, &to_mark) } else { Vec::new() },
        });
    }
    let page = QuestionsPage {
        class: format!("{:04x}", digest(labels) as u16),
        settled: settled.len(),
        // Without a `<`, nothing in it can end the script.
        questions: serde_json::to_string(&with_cards)?.replace('<', r"\u003c"),
    };
    pages.fill("questions.html", &page)
}

/// The answers of `class` to the question with this `index`, in an order that tells no name.
fn cards<'a>(index: usize, class: &[&'a Marks<'_>]) -> Vec<Card<'a>> {
    let mut by_fingerprint: BTreeMap<&str, Vec<Card<'_>>> = BTreeMap::new();
    for marks in class {
        let mut card = Card::of(index, marks);
        let alike = by_fingerprint.entry(card.fingerprint).or_default();
        match alike.iter_mut().find(|other| other.can_be_marked_with(&card)) {
            Some(other) => other.students.append(&mut card.students),
            None => alike.push(card),
        }
    }
    by_fingerprint.into_values().flatten().collect()
}

impl<'a> Card<'a> {
    fn of(index: usize, marks: &'a Marks<'_>) -> Self {
        let answer = &marks.circumstances.answers[index];
        let adjustments = &marks.circumstances.adjustments;
        let given = adjustments.points_for(answer).map(|points| Given {
            points: to_hundredths(points.value),
            remark: adjustments.remark_on(answer).unwrap_or_default(),
            file: &points.file,
            is_outdated: points.is_outdated_by(answer),
        });
        Self {
            fingerprint: &answer.fingerprint,
            html: to_harmless_html(&shortened(answer.text.as_bytes(), LONGEST_FILE)),
            is_whole_file: answer.is_whole_file,
            documents: &marks.circumstances.documents,
            students: vec![Author { label: &marks.student.label, name: marks.name() }],
            given,
        }
    }

    /// Two that say the same may yet have more in a document, or have been marked apart.
    fn can_be_marked_with(&self, other: &Self) -> bool {
        self.documents.is_empty() && other.documents.is_empty() && self.given == other.given
    }
}
