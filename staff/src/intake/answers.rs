//! A student's answers to the handout's questions.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use grader::assignment::paths::ANSWERS;
use regex_lite::Regex;

use crate::archives::file_names::{extension, original_name, stem};
use crate::archives::{SentFile, Unpacked};
use crate::digest::fingerprint;
use crate::notes::listed;
use crate::questions::Question;
use crate::text::{Text, single_spaced};

/// The endings of the files that are read as text.
const TEXT: [&str; 2] = ["md", "txt"];

/// The endings of the other files that a person can read answers in.
const DOCUMENTS: [&str; 6] = ["pdf", "doc", "docx", "odt", "pages", "rtf"];

/// A heading of the starter's form, with anything that was typed behind it.
static HEADING: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"(?i)^ {0,3}#+ *(?:question|q) *(\d+)\b[.:)]?(.*)").expect("it is sound")
});

/// What a student has written for one question.
#[derive(Clone)]
pub(crate) struct Answer {
    /// The index of the question.
    pub question: usize,
    /// The points on offer.
    pub worth: f64,
    /// Markdown. It is empty if nothing is written.
    pub text: String,
    /// Whether that is their whole file, in which this question has no place of its own.
    pub is_whole_file: bool,
    /// The same for two answers that differ only in their white space.
    pub fingerprint: String,
}

impl Answer {
    /// That to each of `questions`, in the file of `answers`.
    pub fn to_each(questions: &[Question], answers: Option<&Answers>) -> Vec<Self> {
        if questions.is_empty() {
            return Vec::new();
        }
        let readable = answers.filter(|answers| answers.name == ANSWERS);
        let file = String::from_utf8_lossy(readable.map_or(&[], |answers| &answers.contents));
        let mut sections = sections_of(&file, questions);
        // Text under no question, or only at the very end, may be for any of them.
        let written: Vec<usize> = sections
            .iter()
            .filter(|(_, text)| !text.is_empty())
            .map(|(&number, _)| number)
            .collect();
        let is_stray = |number: &usize| !(1..=questions.len()).contains(number);
        let is_unsorted = written.iter().any(is_stray) || written == [questions.len()];

        let of_document =
            answers.filter(|it| it.name != ANSWERS).map(|it| fingerprint(&it.contents));
        let mut each = Vec::new();
        for (index, question) in questions.iter().enumerate() {
            let own = sections.remove(&(index + 1));
            let is_lacking = own.as_ref().is_none_or(|text| text.is_empty() && is_unsorted);
            let is_whole_file = is_lacking && !written.is_empty();
            let text = if is_whole_file { file.to_string() } else { own.unwrap_or_default() };
            let fingerprint =
                of_document.clone().unwrap_or_else(|| fingerprint(single_spaced(&text).as_bytes()));
            each.push(Self {
                question: index,
                worth: question.points,
                text,
                is_whole_file,
                fingerprint,
            });
        }
        each
    }
}

/// What the student has added under each heading of `file`, by the question's number. What
/// is above the first has the number 0.
fn sections_of(file: &str, questions: &[Question]) -> BTreeMap<usize, String> {
    let mut sections: BTreeMap<usize, String> = BTreeMap::new();
    let mut number = 0;
    for mut line in file.lines() {
        if let Some(heading) = HEADING.captures(line) {
            number = heading[1].parse().unwrap_or(0);
            line = heading.get(2).map_or("", |rest| rest.as_str().trim_start());
        }
        let section = sections.entry(number).or_default();
        // An editor may have wrapped the question, or put a `>` before the answer too.
        let quoted = line.strip_prefix('>').map(single_spaced);
        let is_of_the_form = match number.checked_sub(1).and_then(|index| questions.get(index)) {
            Some(question) => quoted.is_some_and(|it| question.text.contains(&it)),
            None => number == 0 && line.starts_with(['#', '>']),
        };
        if !is_of_the_form || !section.trim().is_empty() {
            *section += &format!("{line}\n");
        }
    }
    for text in sections.values_mut() {
        *text = text.trim_start_matches('\n').trim_end().to_owned();
    }
    sections
}

/// The file of answers that a student sent.
#[derive(Clone)]
#[non_exhaustive]
pub struct Answers {
    /// `answers.md` for text, or else a name such as `answers.pdf`.
    pub name: String,
    /// Text is in UTF-8, with LF line ends.
    pub contents: Vec<u8>,
}

impl Answers {
    /// The best copy among the files `unpacked`. A choice is added to `notes`.
    pub(super) fn choose(unpacked: &Unpacked, notes: &mut Vec<String>) -> Option<Self> {
        let mut copies: Vec<(&SentFile, Self)> =
            unpacked.files.iter().filter_map(|file| Some((file, Self::in_file(file)?))).collect();
        copies.sort_by_cached_key(|(file, copy)| (copy.looks_blank(), file.best_first()));
        let mut copies = copies.into_iter();
        let (file, best) = copies.next()?;
        let others =
            copies.filter(|(_, other)| other.contents != best.contents && !other.looks_blank());
        if let Some(others) = listed(others.map(|(other, _)| &other.path)) {
            notes.push(format!("Took {} for the answers, not {others}.", file.path));
        }
        Some(best)
    }

    /// Whether `file` says nothing that the `chosen` answers do not.
    pub(super) fn is_spare_copy(file: &SentFile, chosen: Option<&Self>) -> bool {
        Self::in_file(file).is_some_and(|copy| {
            copy.looks_blank() || chosen.is_some_and(|chosen| chosen.contents == copy.contents)
        })
    }

    fn in_file(file: &SentFile) -> Option<Self> {
        let name = original_name(&file.path);
        if !stem(&name).contains("answer") {
            return None;
        }
        let ending = extension(&name);
        if DOCUMENTS.contains(&ending.as_str()) {
            return Some(Self {
                name: format!("answers.{ending}"),
                contents: file.contents.clone(),
            });
        }
        if !TEXT.contains(&ending.as_str()) {
            return None;
        }
        let text = Text::decode(&file.contents).with_plain_lines();
        Some(Self { name: ANSWERS.into(), contents: text.into() })
    }

    /// Whether it has only headings and quotations, as the starter's file does.
    pub(crate) fn looks_blank(&self) -> bool {
        let Ok(text) = str::from_utf8(&self.contents) else { return false };
        self.name == ANSWERS
            && text.lines().all(|line| line.trim().is_empty() || line.starts_with(['#', '>']))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn answers_in(file: &str) -> Vec<String> {
        let questions = ["Why is it so?", "How long?"];
        let questions = questions.map(|text| Question { text: text.into(), points: 1.0 });
        let file = Answers { name: ANSWERS.into(), contents: file.into() };
        let each = Answer::to_each(&questions, Some(&file)).into_iter();
        each.map(|it| if it.is_whole_file { "WHOLE".into() } else { it.text }).collect()
    }

    #[test]
    fn a_fingerprint_stays_as_saved_files_have_it() {
        let question = [Question { text: "Why?".into(), points: 1.0 }];
        let file =
            Answers { name: ANSWERS.into(), contents: "## Question 1\n> Why?\n a  b\nc".into() };
        assert_eq!(Answer::to_each(&question, Some(&file))[0].fingerprint, "0e9f64031fcb");
    }

    #[test]
    fn nothing_that_a_student_wrote_is_taken_for_blank() {
        let form = "# Answers\n> Write.\n## Question 1\n\n> Why is\n> it so?\nONE\n## Question 2\n> How long?\nTWO";
        for (one, two, expected) in [
            ("", "", ["", ""]),
            ("a\n\n> b", "    c", ["a\n\n> b", "    c"]),
            ("> Because.", "", ["> Because.", ""]),
            ("", "1. a 2. b", ["WHOLE", "1. a 2. b"]),
            ("a\n## Question 7\nb", "", ["a", "WHOLE"]),
        ] {
            assert_eq!(answers_in(&form.replace("ONE", one).replace("TWO", two)), expected);
        }
        assert_eq!(answers_in("1. a\n2. b"), ["WHOLE", "WHOLE"]);
        assert_eq!(answers_in("### q1: a\nb"), ["a\nb", "WHOLE"]);
        assert_eq!(answers_in("## Question 1\n# It is so"), ["# It is so", "WHOLE"]);
    }
}
