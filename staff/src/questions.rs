//! The handout's questions, and what each is worth.

use std::fs;

use anyhow::{Result, ensure};
use grader::assignment::paths::HANDOUT;
use grader::assignment::{Kit, QuestionPoints, line_of};
use serde::Serialize;

use crate::text::Text;

/// The heading above the numbered questions.
pub const HEADING: &str = "## Questions";

/// One of them.
#[derive(Serialize)]
pub struct Question {
    /// Markdown, on one line.
    pub text: String,
    pub points: f64,
}

/// Those of `kit`. It is an error if the rubric lists points for more of them, or for fewer.
pub fn of(kit: &Kit) -> Result<Vec<Question>> {
    let texts = numbered_items(&section(kit).unwrap_or_default());
    let course = &kit.rubric.course;
    let mut points = vec![course.questions() / texts.len() as f64; texts.len()];
    if let Some(setting) = &course.questions
        && let QuestionPoints::ForEach(listed) = setting.get_ref()
    {
        ensure!(
            listed.len() == texts.len(),
            "rubric.toml: line {}: `questions` lists points for {}, but {HANDOUT} has {} under \
             `{HEADING}`; give one number for each, or their points in all",
            line_of(setting, &kit.rubric_text),
            listed.len(),
            texts.len()
        );
        points.clone_from(listed);
    }
    Ok(texts.into_iter().zip(points).map(|(text, points)| Question { text, points }).collect())
}

/// What the handout has under `HEADING`, if anything.
pub fn section(kit: &Kit) -> Option<String> {
    let handout = Text::decode(&fs::read(kit.root.join(HANDOUT)).ok()?).with_plain_lines();
    let rest = handout.lines().skip_while(|line| line.trim_end() != HEADING).skip(1);
    let lines: Vec<&str> = rest.take_while(|line| !line.starts_with("## ")).collect();
    if lines.is_empty() { None } else { Some(lines.join("\n")) }
}

/// The items of the numbered list in `section`, each on one line.
fn numbered_items(section: &str) -> Vec<String> {
    let mut questions: Vec<String> = Vec::new();
    let mut is_in_an_item = false;
    for line in section.lines() {
        if let Some((number, question)) = line.split_once(". ")
            && number.parse::<u32>().is_ok()
        {
            questions.push(question.into());
            is_in_an_item = true;
        } else if line.trim().is_empty() {
            is_in_an_item = false;
        } else if let Some(question) = questions.last_mut()
            && (is_in_an_item || line.starts_with(' '))
        {
            *question += &format!(" {}", line.trim());
        }
    }
    questions
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_question_goes_on_as_far_as_markdown_has_it() {
        let section = "Before.\n\n1. One\nwrapped.\n2. Two\n\n   indented.\n\nAfter.";
        assert_eq!(numbered_items(section), ["One wrapped.", "Two indented."]);
    }
}
