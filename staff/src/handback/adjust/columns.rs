//! The columns of ADJUST. One that was meant to change a mark must never be passed over.

use anyhow::{Result, bail, ensure};
use grader::assignment::QUESTIONS;

use super::Worth;
use crate::spreadsheet::{Sheet, number};

pub const SUBMISSION: &str = "submission";
pub const CHANGE: &str = "change";
pub const TOTAL: &str = "total";
pub const REASON: &str = "reason";
pub const DAYS_LATE: &str = "days_late";
pub const EXTENSION: &str = "extension";
pub const WORK_OF: &str = "work_of";

/// Where questions.html notes which answers were marked, as in `q1:5e0c77a1b2d3`.
pub const ANSWERS_SEEN: &str = "answers_seen";

/// The columns that bear on a mark, each with words that people use for it.
const VALUES: [(&str, &[&str]); 6] = [
    (CHANGE, &["change", "adjust", "adjustment", "bonus", "credit", "deduction", "penalty"]),
    (TOTAL, &["total", "grade", "mark", "override", "points", "score"]),
    (QUESTIONS, &["question", "answer"]),
    (DAYS_LATE, &["late", "lateness"]),
    (EXTENSION, &["extension", "ext", "extended"]),
    (WORK_OF, &[]),
];

/// In a longer title, two slips are as likely as one is in a short one.
const LONGEST_SHORT_TITLE: usize = 6;

/// The title of the points for the question with this `index`, such as `q1`.
pub fn of_points(index: usize) -> String {
    format!("q{}", index + 1)
}

/// That of the words for it.
pub fn of_remark(index: usize) -> String {
    format!("{}_remark", of_points(index))
}

/// Whether `sheet` may list the whole class, with an empty row for whoever has nothing yet.
pub fn may_list_the_class(sheet: &Sheet, worth: &Worth) -> bool {
    let mut titles = of_each_question(worth);
    titles.extend([QUESTIONS, DAYS_LATE, EXTENSION, WORK_OF].map(String::from));
    titles.iter().any(|title| sheet.header.find(title).is_some())
}

/// Fails if one of our columns is there twice, or if any other seems to be meant for one.
/// Gives the titles of the others, such as `section`.
pub fn check_titles<'s>(sheet: &'s Sheet, worth: &Worth) -> Result<Vec<&'s str>> {
    let mut known = of_each_question(worth);
    known.extend(ours().map(String::from));
    let has_the_sum = sheet.header.find(QUESTIONS).is_some();
    let mut unused = Vec::new();
    for (column, cell) in sheet.header.cells.iter().enumerate() {
        let title = cell.text.as_str();
        if known.iter().any(|ours| ours.eq_ignore_ascii_case(title)) {
            let is_first = sheet.header.find(title) == Some(column);
            ensure!(is_first, "it has two columns called `{title}`; put their values in one");
            continue;
        }
        if title.is_empty() {
            continue;
        }
        if is_for_one_question(title) && !has_the_sum && !worth.each.is_empty() {
            bail!(
                "`{title}` is no column; those for the questions are `q1` to `q{}`, and \
                 `q1_remark` and so on",
                worth.each.len()
            );
        }
        let cells: Vec<&str> = sheet.rows.iter().map(|row| row.text(column)).collect();
        if !title.starts_with('#')
            && let Some(meant) = misspelt(title).or_else(|| by_contents(title, &cells))
        {
            bail!(
                "`{title}` is no column; did you mean `{meant}`? If it is only for your own use, \
                 put a # before its title"
            );
        }
        unused.push(title);
    }
    ensure!(
        may_list_the_class(sheet, worth) || !sheet.header.find_all(&[CHANGE, TOTAL]).is_empty(),
        "it has none of the columns {CHANGE}, {TOTAL}, {QUESTIONS}, q1, {DAYS_LATE}, {EXTENSION} \
         and {WORK_OF}; add one"
    );
    Ok(unused)
}

fn ours() -> impl Iterator<Item = &'static str> {
    VALUES.into_iter().map(|(title, _)| title).chain([SUBMISSION, REASON, ANSWERS_SEEN])
}

fn of_each_question(worth: &Worth) -> Vec<String> {
    (0..worth.each.len()).flat_map(|index| [of_points(index), of_remark(index)]).collect()
}

/// Whether `title` begins as `Q 1` or `question_2` do.
fn is_for_one_question(title: &str) -> bool {
    let title = title.to_lowercase();
    let rest = title.strip_prefix("question").or(title.strip_prefix('q'));
    rest.is_some_and(|rest| rest.trim_start_matches([' ', '_', '.']).starts_with(char::is_numeric))
}

/// The title of ours that `title` nearly is.
fn misspelt(title: &str) -> Option<&'static str> {
    let letters = |text: &str| text.to_lowercase().replace(|c: char| !c.is_alphabetic(), "");
    ours().find(|ours| {
        let most_slips = if ours.len() > LONGEST_SHORT_TITLE { 2 } else { 1 };
        strsim::damerau_levenshtein(&letters(title), &letters(ours)) <= most_slips
    })
}

/// The column of ours that `cells` look like: numbers under a word for it, or any change.
fn by_contents(title: &str, cells: &[&str]) -> Option<&'static str> {
    let cells = cells.iter().map(|cell| cell.trim_start_matches('\''));
    let numbers: Vec<&str> =
        cells.filter(|cell| number(cell.trim_end_matches('%')).is_some()).collect();
    if numbers.is_empty() {
        return None;
    }
    let title = title.to_lowercase();
    let words: Vec<&str> = title.split(|c: char| !c.is_alphabetic()).collect();
    let is_in_title = |name: &&str| {
        words.iter().any(|word| word.trim_end_matches('s') == name.trim_end_matches('s'))
    };
    if let Some((ours, _)) = VALUES.iter().find(|(_, names)| names.iter().any(is_in_title)) {
        return Some(ours);
    }
    let is_a_change = |cell: &&str| cell.ends_with('%') || cell.starts_with(['+', '-', '−', '–']);
    if numbers.iter().any(is_a_change) { Some(CHANGE) } else { None }
}
