//! A report as text. The colours are taken out wherever it is not for a terminal.

use super::explanation::{self, Explanation};
use super::table;
use super::terminal::{COLUMNS, GOOD, ROWS, STRONG};
use crate::assignment::{STYLE, Suite};
use crate::marking::{
    Assessment, Details, Failure, Kind, Mark, Remark, Report, Subject, TaskMarks, Urgency,
};

/// Below a report come make's own line and the prompt.
const ROOM: usize = ROWS - 2;

/// A failure keeps this many lines, however much else there is to say.
const LEAST_ROOM: usize = 12;

/// A failed check, with its task.
struct FailedCheck<'a> {
    task: &'a TaskMarks,
    mark: &'a Mark,
    failure: &'a Failure,
}

impl Assessment {
    /// For a student at work: the first failure and what to do next, on one screen.
    pub(crate) fn brief(&self) -> String {
        let (on_the_score, remarks): (Vec<&Remark>, Vec<&Remark>) =
            self.untold().into_iter().partition(|remark| remark.subject == Subject::Score);
        let warnings = wrapped(remarks);
        let mut footer = format!("{}\n{}", wrapped(on_the_score), score(self)).trim().to_owned();
        let Some(first) = first_failure(self) else {
            if !self.problems.is_empty() {
                footer += &next("mend that, then run `make check`.");
            }
            return paragraphs(&[table::rows(self, |_| false), warnings, footer]) + "\n";
        };

        footer += &next(&next_step(&first));
        let failure = self.explanation(&first);
        let is_first = |mark: &Mark| mark.test == first.mark.test;
        let table = table::rows(self, is_first);
        let whole = paragraphs(&[table, warnings.clone(), failure.text(), footer.clone()]);
        if whole.lines().count() <= ROOM {
            return whole + "\n";
        }
        let mut top = table::compact(self);
        if first.task.id == STYLE {
            for note in table::style_notes(first.task, is_first) {
                top += &format!("\n{}", textwrap::fill(&note, COLUMNS));
            }
        }
        between(&paragraphs(&[top, warnings]), &failure, &footer) + "\n"
    }

    /// For `make watch` without a terminal: the same, with `footer` as its last line.
    pub(crate) fn screen(&self, footer: &str) -> String {
        let top = table::compact(self);
        let bottom = format!("{}  {footer}", score(self).replace('\n', "  "));
        if let Some(first) = first_failure(self) {
            return between(&top, &self.explanation(&first), &bottom);
        }
        let mut remarks = self.most_pressing_first();
        remarks.retain(|remark| remark.subject != Subject::Machine);
        let remarks = explanation::cut(&wrapped(remarks), room_between(&top, &bottom));
        paragraphs(&[top, remarks, bottom])
    }

    /// For `make watch`: what is to be said of `task` alone, in `room` lines. That is its
    /// first failure, or else whatever stands in the way of full marks.
    pub(crate) fn on_one_task(&self, task: &TaskMarks, room: usize) -> String {
        let failures = task.failures().map(|(mark, failure)| FailedCheck { task, mark, failure });
        if let Some(first) = failures.min_by_key(|it| !it.failure.waits_for.is_empty()) {
            return self.explanation(&first).text_within(room);
        }
        let mut remarks = self.most_pressing_first();
        remarks.retain(|it| task.is_subject_of(it) || it.urgency != Urgency::Informs);
        explanation::cut(&wrapped(remarks), room)
    }

    /// For the record: every failure, with each explanation given once.
    pub fn full(&self) -> String {
        let mut parts = vec![table::rows(self, |_| true)];
        parts.extend(self.explanations().iter().map(Explanation::text));
        parts.push(wrapped(self.other_remarks()));
        parts.push(score(self));
        paragraphs(&parts) + "\n"
    }

    /// Every failure. One that only repeats an earlier one gets a line, or nothing.
    pub fn explanations(&self) -> Vec<Explanation> {
        let mut all = Vec::new();
        let mut told: Vec<FailedCheck<'_>> = Vec::new();
        for task in self.tasks.iter().filter(|task| !table::is_extra_and_not_begun(task)) {
            let mut echoes = Vec::new();
            for (mark, failure) in task.failures() {
                let failed = FailedCheck { task, mark, failure };
                match told.iter().find(|earlier| failed.is_echo_of(earlier)) {
                    Some(earlier) => echoes.extend(failed.as_an_echo(earlier)),
                    None => {
                        all.push(self.explanation(&failed));
                        told.push(failed);
                    }
                }
            }
            echoes.dedup();
            if !echoes.is_empty() {
                all.push(Explanation::heading_alone(echoes.join("\n")));
            }
        }
        all
    }

    fn explanation(&self, failed: &FailedCheck<'_>) -> Explanation {
        Explanation::of(failed.task, failed.mark, failed.failure, &self.functions)
    }

    /// The remarks that neither the table nor any failure tells.
    pub fn other_remarks(&self) -> Vec<&Remark> {
        let failures = || self.tasks.iter().flat_map(TaskMarks::failures);
        let mut remarks = self.untold();
        remarks.retain(|remark| !failures().any(|(_, failure)| failure.problem == remark.text));
        remarks
    }

    /// The remarks that are about none of the tasks in the table.
    fn untold(&self) -> Vec<&Remark> {
        let mut remarks = self.most_pressing_first();
        remarks.retain(|remark| !self.tasks.iter().any(|task| task.is_subject_of(remark)));
        remarks
    }

    fn most_pressing_first(&self) -> Vec<&Remark> {
        let mut remarks: Vec<&Remark> = self.remarks().iter().collect();
        remarks.sort_by_key(|remark| (remark.urgency, remark.subject == Subject::Machine));
        remarks
    }
}

/// `text` without its colours.
pub fn plain(text: &str) -> String {
    anstream::adapter::strip_str(text).to_string()
}

impl FailedCheck<'_> {
    /// Whether it tells nothing that the `earlier` one has not.
    fn is_echo_of(&self, earlier: &Self) -> bool {
        let Failure { problem, hint, details, mistake, kind, .. } = self.failure;
        let has_same_advice = *problem == earlier.failure.problem && *hint == earlier.failure.hint;
        if self.task.id == earlier.task.id {
            let is_only_wrong =
                self.failure.is_wrong_result() && details.input.is_none() && mistake.is_none();
            if has_same_advice || is_only_wrong {
                return true;
            }
        }

        // One failed build can stop several tasks.
        let Details { printed, at, .. } = &earlier.failure.details;
        let has_facts = printed.is_some() || at.is_some();
        *kind == Kind::Build && has_facts && details.printed == *printed && details.at == *at
    }

    /// The one line to give such a failure, unless the table has said enough.
    fn as_an_echo(&self, earlier: &Self) -> Option<String> {
        let Self { task, mark, failure } = self;
        let heading = explanation::heading(task, mark, failure);
        let is_new = heading != explanation::heading(earlier.task, earlier.mark, earlier.failure);
        if is_new && failure.kind == Kind::Build {
            return Some(format!("{heading}, for the same reason as {}.", earlier.task.id));
        }
        None
    }
}

/// The place to begin. What does not compile is what is being worked on, so it
/// comes first. What waits for another task comes last, and what is extra just before.
fn first_failure(report: &Report) -> Option<FailedCheck<'_>> {
    let has_only_extra_tasks = report.max_score == 0.0;
    let mut failed = Vec::new();
    for task in &report.tasks {
        for (mark, failure) in task.failures() {
            let can_be_left = table::is_extra_and_not_begun(task) && failure.kind != Kind::Build;
            if has_only_extra_tasks || !can_be_left {
                failed.push(FailedCheck { task, mark, failure });
            }
        }
    }
    failed.into_iter().min_by_key(|FailedCheck { task, failure, .. }| {
        let compiles = failure.kind != Kind::Build;
        let waits = !failure.waits_for.is_empty();
        (compiles, waits, task.id == STYLE, task.is_extra())
    })
}

/// As much of `failure` as fits on one screen with `top` and `bottom`.
fn between(top: &str, failure: &Explanation, bottom: &str) -> String {
    paragraphs(&[top.into(), failure.text_within(room_between(top, bottom)), bottom.into()])
}

fn room_between(top: &str, bottom: &str) -> usize {
    const EMPTY_LINES: usize = 2;
    ROOM.saturating_sub(top.lines().count() + bottom.lines().count() + EMPTY_LINES).max(LEAST_ROOM)
}

fn next(step: &str) -> String {
    format!("\n{STRONG}Next:{STRONG:#} {step}")
}

fn next_step(FailedCheck { task, mark, failure }: &FailedCheck<'_>) -> String {
    let id = &task.id;
    if let Some(other) = failure.waits_for.first() {
        return format!("finish {other} first; run `make check TASK={other}`.");
    }
    if explanation::is_unwritten(task, failure) {
        return format!(
            "read about {id} in handout.html, write it, then run `make check TASK={id}`."
        );
    }
    let step = format!("mend this, then run `make check TASK={id}`.");
    if id == STYLE {
        return step;
    }
    if failure.details.printed.is_none() || failure.kind == Kind::Build {
        return format!("{step} Stuck? Try `make hint {id}`.");
    }
    let suite = if mark.release { Suite::Release } else { Suite::Public };
    let command = format!("cargo test --test {} {}", suite.name(), mark.test);
    format!("{step} To see all your prints:\n      {command}")
}

fn score(report: &Report) -> String {
    let style = if report.is_perfect() { GOOD } else { STRONG };
    let score = format!("{style}Score: {}/{}{style:#}", report.score, report.max_score);
    let has_begun_extra = report.tasks.iter().any(|task| task.is_extra() && !task.is_stub);
    match report.extra() {
        Some((earned, offered)) if report.max_score == 0.0 => format!("Extra: {earned}/{offered}"),
        Some((earned, offered)) if has_begun_extra => format!("Extra: {earned}/{offered}\n{score}"),
        _ => score,
    }
}

fn wrapped(remarks: Vec<&Remark>) -> String {
    let each: Vec<String> = remarks.iter().map(|it| textwrap::fill(&it.text, COLUMNS)).collect();
    each.join("\n")
}

fn paragraphs(parts: &[String]) -> String {
    let written = parts.iter().filter(|part| !part.is_empty());
    written.map(String::as_str).collect::<Vec<_>>().join("\n\n")
}

// BEGIN STAFF
#[cfg(test)]
mod tests;
// END STAFF
