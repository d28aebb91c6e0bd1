//! Recognising a habit from another language behind a compile error. habits.toml lists them.

use anyhow::{Context, Result};
use regex_lite::Regex;
use serde::Deserialize;

use crate::build::Diagnostic;
use crate::submission::Submission;
use crate::syntax::{TaskId, compact};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct List {
    habit: Vec<Habit>,
}

/// One entry of habits.toml, which explains the keys.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Habit {
    tasks: Option<String>,
    error: Option<String>,
    line: Option<String>,
    function: Option<String>,
    pub hint: String,
    pub see: Option<String>,
}

/// The first habit that fits the `error` of `task`.
pub fn recognise(
    error: &Diagnostic,
    task: &TaskId,
    submission: &Submission<'_>,
) -> Result<Option<Habit>> {
    let words = error.all_words();
    let line = line_at_fault(error, submission).unwrap_or_default();
    let function = submission.code_of(task);
    for habit in all()? {
        if fits(habit.tasks.as_deref(), task.as_str())?
            && fits(habit.error.as_deref(), &words)?
            && fits(habit.line.as_deref(), &line)?
            && fits(habit.function.as_deref(), &function)?
        {
            return Ok(Some(habit));
        }
    }
    Ok(None)
}

/// They are read only when something does not compile, so that no other check waits for it.
fn all() -> Result<Vec<Habit>> {
    let list: List = toml::from_str(include_str!("habits.toml")).context("habits.toml")?;
    Ok(list.habit)
}

fn line_at_fault(error: &Diagnostic, submission: &Submission<'_>) -> Option<String> {
    let (path, number) = error.place()?;
    let line = submission.files.get(&path)?.text.lines().nth(number.checked_sub(1)?)?;
    Some(compact(line))
}

/// Whether `pattern` occurs in `text`. An absent one asks for nothing.
fn fits(pattern: Option<&str>, text: &str) -> Result<bool> {
    let Some(pattern) = pattern else { return Ok(true) };
    let regex =
        Regex::new(pattern).with_context(|| format!("habits.toml: the pattern {pattern}"))?;
    Ok(regex.is_match(text))
}
