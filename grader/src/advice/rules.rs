//! The rules of rules.toml, which explains their keys, and whether one fits an attempt.

use std::sync::LazyLock;

use serde::Deserialize;
use syntax::{Token, tokens};

use super::attempt::{Attempt, Line};
use super::pattern::{Found, Operands, Pattern};
use super::trial::Edit;
use crate::assignment::{Idiom, Selection};
use crate::build::{Diagnostic, Stage};

/// What stands among `errors` for code that compiles, and fails a check.
const WRONG: &str = "wrong";

/// What stands there for any compile error.
const ANY: &str = "any";

/// What stands there for an error in a function with a bracket or a quote that is not closed.
const UNCLOSED: &str = "unclosed";

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct List {
    rule: Vec<Rule>,
}

/// One piece of advice, and when it is given.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Rule {
    id: String,
    tasks: Option<String>,
    errors: String,
    about: Vec<Pattern>,
    function: Vec<Pattern>,
    anywhere: Vec<Pattern>,
    line: Vec<Pattern>,
    edits: Vec<(Pattern, String)>,
    hint: String,
    see: Option<String>,
}

/// How far from the compiler's marks a pattern may be.
#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    AtTheMarks,
    WholeLine,
}

/// They are read only when something has failed, so that no other check waits for it.
static ALL: LazyLock<List> =
    LazyLock::new(|| toml::from_str(include_str!("rules.toml")).expect("rules.toml is sound"));

/// The rules for the task of `attempt`, and for `diagnostic` or else a wrong result.
pub fn meant_for(diagnostic: Option<&Diagnostic>, attempt: &Attempt<'_>) -> Vec<&'static Rule> {
    ALL.rule.iter().filter(|rule| rule.is_for(diagnostic, attempt)).collect()
}

impl From<&Idiom> for Rule {
    /// An `[[idiom]]` of a rubric, which has been found to fit.
    fn from(idiom: &Idiom) -> Self {
        Self { hint: idiom.hint.clone(), see: Some(idiom.see.clone()), ..Self::default() }
    }
}

impl Rule {
    /// The hint, and where to read more.
    pub fn advice(&self) -> String {
        match &self.see {
            Some(heading) => format!("{} See \"{heading}\" in the handout.", self.hint),
            None => self.hint.clone(),
        }
    }

    /// Whether it asks for no pattern in a line, and so says only what is always true.
    fn is_general(&self) -> bool {
        self.anywhere.is_empty() && self.line.is_empty() && self.edits.is_empty()
    }

    /// Whether it is for every error of a stage, and so may be beside the point.
    pub fn is_a_last_resort(&self) -> bool {
        let names_a_stage = Stage::ALL.iter().any(|stage| stage.name() == self.errors);
        self.is_general() && self.about.is_empty() && names_a_stage
    }

    /// Whether it is general, but about the kind of `error` or a type that is named there.
    pub fn is_about(&self, error: &Diagnostic, attempt: &Attempt<'_>) -> bool {
        self.is_general()
            && !self.is_a_last_resort()
            && self.agrees(&Operands::new(), error, attempt)
    }

    fn is_for(&self, diagnostic: Option<&Diagnostic>, attempt: &Attempt<'_>) -> bool {
        let is_for_the_task = Selection::new(self.tasks.as_deref()).includes(&attempt.task.id);
        let is_for_the_error = self.errors.split_whitespace().any(|kind| match diagnostic {
            Some(diagnostic) => is_of_kind(diagnostic, kind, attempt),
            None => kind == WRONG,
        });
        is_for_the_task && is_for_the_error
    }

    /// The first line of `attempt` that has the approach which this rule is about.
    pub fn approach_in<'a>(&self, attempt: &'a Attempt<'a>) -> Option<&'a Line<'a>> {
        attempt.lines.iter().find(|line| {
            let mut found = self.anywhere.iter().flat_map(|pattern| line.find_all(pattern));
            found.any(|found| self.is_in_the_function(&found.operands, attempt))
        })
    }

    /// The first line of `diagnostic` that has a pattern of `line`, within `reach` of it.
    pub fn line_at_fault<'a>(
        &self,
        diagnostic: &Diagnostic,
        attempt: &'a Attempt<'a>,
        reach: Reach,
    ) -> Option<&'a Line<'a>> {
        attempt.lines_of(diagnostic).into_iter().find(|line| {
            let mut found = self.line.iter().flat_map(|pattern| line.find_all(pattern));
            found.any(|found| {
                (reach == Reach::WholeLine || line.is_marked_by(diagnostic, &found))
                    && self.agrees(&found.operands, diagnostic, attempt)
            })
        })
    }

    /// The changes that it has for the main line of `error`, none of them tried yet.
    pub fn changes(&self, error: &Diagnostic, attempt: &Attempt<'_>) -> Vec<Vec<Edit>> {
        let Some(&line) = attempt.lines_of(error).first() else { return Vec::new() };
        let mut changes = Vec::new();
        for (pattern, replacement) in &self.edits {
            let mut found = line.find_all(pattern);
            found.retain(|found| self.agrees(&found.operands, error, attempt));
            if !found.is_empty() {
                changes.push(found.iter().map(|found| edit(line, found, replacement)).collect());
            }
        }
        changes
    }

    /// Whether `about` and `function` are found, with the `operands` that a line has given.
    fn agrees(
        &self,
        operands: &Operands<'_>,
        diagnostic: &Diagnostic,
        attempt: &Attempt<'_>,
    ) -> bool {
        let has_a_pattern = |quotation: &str| is_in(&self.about, &tokens(quotation), operands);
        (self.about.is_empty() || diagnostic.quotations().any(has_a_pattern))
            && self.is_in_the_function(operands, attempt)
    }

    fn is_in_the_function(&self, operands: &Operands<'_>, attempt: &Attempt<'_>) -> bool {
        if self.function.is_empty() {
            return true;
        }
        let function: Vec<Token<'_>> =
            attempt.lines.iter().flat_map(|line| line.tokens.iter().copied()).collect();
        is_in(&self.function, &function, operands)
    }
}

/// Whether `diagnostic` is of this `kind`, which is one of a rule's `errors`.
fn is_of_kind(diagnostic: &Diagnostic, kind: &str, attempt: &Attempt<'_>) -> bool {
    if kind == UNCLOSED {
        return attempt.is_unclosed();
    }
    let is_of_the_stage = kind == ANY || kind == diagnostic.stage().name();
    diagnostic.code() == Some(kind) || (diagnostic.level == "error" && is_of_the_stage)
}

fn is_in(patterns: &[Pattern], tokens: &[Token<'_>], known: &Operands<'_>) -> bool {
    patterns.iter().any(|pattern| !pattern.find_all(tokens, known).is_empty())
}

/// The edit that puts `replacement`, with its operands filled in, in the place that was `found`.
fn edit(line: &Line<'_>, found: &Found<'_>, replacement: &str) -> Edit {
    let mut text = replacement.to_owned();
    for (name, operand) in &found.operands {
        text = text.replace(&format!("${name}"), line.source_of(operand));
    }
    let tokens = &line.tokens[found.range.clone()];
    Edit { bytes: tokens[0].at..tokens[tokens.len() - 1].end(), text }
}
