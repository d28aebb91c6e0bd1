//! How a total comes about: a short list of lines, whose points add up to it. Every total
//! that is shown or uploaded is that of such a list.

use grader::marking::round_off;

use super::adjustments::{Adjustment, Change};
use crate::spreadsheet::to_hundredths;

/// The lines of one student, in order.
#[derive(Default)]
pub struct Sum {
    lines: Vec<Line>,
}

/// One step towards the total.
pub struct Line {
    pub step: Step,
    /// What it adds.
    pub points: f64,
}

/// Why a line is there.
pub enum Step {
    /// The checks and the style, out of so many points.
    Checks(f64),
    /// Work in another language is brought to the maximum that the others have, which is this.
    Scaling(f64),
    /// The questions, out of so many points.
    Questions(f64),
    /// What the rule for late work takes.
    Lateness(Change),
    /// A row of ADJUST.
    Adjusted(Adjustment),
    NotBelowZero,
}

impl Sum {
    /// Begins with what the checks gave, `score` of `offered`, on a scale that ends at `maximum`.
    pub fn of_checks(score: f64, offered: f64, maximum: f64) -> Self {
        let mut sum = Self::default();
        sum.add(Step::Checks(offered), score);
        if offered > 0.0 && offered != maximum {
            sum.add(Step::Scaling(maximum), to_hundredths(score * maximum / offered) - score);
        }
        sum
    }

    pub fn add(&mut self, step: Step, points: f64) {
        self.lines.push(Line { step, points: round_off(points) });
    }

    /// Sets any total of `rows`, and makes the changes: that for `lateness`, and then theirs.
    /// Each percentage is of the total before any change.
    pub fn adjust(&mut self, lateness: Option<Change>, rows: &[Adjustment]) {
        let (totals, changes): (Vec<&Adjustment>, Vec<&Adjustment>) =
            rows.iter().partition(|row| row.change.is_a_total());
        for row in totals {
            self.add(Step::Adjusted(row.clone()), row.change.added_to(self.total()));
        }

        let base = self.total();
        if let Some(change) = lateness {
            self.add(Step::Lateness(change), change.added_to(base));
        }
        for row in changes {
            self.add(Step::Adjusted(row.clone()), row.change.added_to(base));
        }
        if self.total() < 0.0 {
            self.add(Step::NotBelowZero, -self.total());
        }
    }

    pub fn total(&self) -> f64 {
        round_off(self.lines.iter().map(|line| line.points).sum())
    }

    pub fn lines(&self) -> &[Line] {
        &self.lines
    }

    /// What the late rule has taken, if it applies.
    pub fn lateness(&self) -> Option<&Line> {
        self.lines.iter().find(|line| matches!(line.step, Step::Lateness(_)))
    }

    /// What a student needs to know of any percentage among the lines.
    pub fn on_percentages(&self) -> Option<String> {
        let mut changes = self.lines.iter().filter_map(Line::change);
        if !changes.any(|change| matches!(change, Change::Percent(_))) {
            return None;
        }
        let is_a_change = |line: &Line| line.change().is_some_and(|it| !it.is_a_total());
        let before = self.lines.iter().take_while(|line| !is_a_change(line));
        let base = round_off(before.map(|line| line.points).sum());
        Some(format!("A percentage is of the {base} points before any change."))
    }
}

impl Line {
    fn change(&self) -> Option<Change> {
        match &self.step {
            Step::Lateness(change) => Some(*change),
            Step::Adjusted(row) => Some(row.change),
            _ => None,
        }
    }

    /// Its points, with a sign unless it is the first.
    pub fn signed(&self) -> String {
        match self.step {
            Step::Checks(_) => self.points.to_string(),
            _ => format!("{:+}", self.points),
        }
    }

    /// What it is for, in a word or two.
    pub fn name(&self) -> &'static str {
        match self.step {
            Step::Checks(_) => "checks",
            Step::Scaling(_) => "scaling",
            Step::Questions(_) => "questions",
            Step::Lateness(_) => "late",
            Step::Adjusted(ref row) if row.change.is_a_total() => "total by hand",
            Step::Adjusted(_) => "change",
            Step::NotBelowZero => "up to 0",
        }
    }

    /// The same as a sentence.
    pub fn in_words(&self) -> String {
        match &self.step {
            Step::Checks(offered) => format!("The checks, out of {offered}."),
            Step::Scaling(maximum) => {
                format!("Scaled to be out of {maximum}, as for work in Rust.")
            }
            Step::Questions(offered) => format!("The questions, out of {offered}."),
            Step::Lateness(change) => format!("The rule for late work {}.", change.in_words()),
            Step::Adjusted(row) => row.note(),
            Step::NotBelowZero => "No total is below 0.".into(),
        }
    }
}
