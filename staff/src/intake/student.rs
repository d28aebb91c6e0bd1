//! One student, and which of their attempts counts.

use std::path::Path;

use chrono::NaiveDateTime;
use grader::files::Files;
use grader::marking::{Remark, Urgency};

use super::answers::Answers;
use super::assignment::Assignment;
use super::attempt::{Attempt, Work};
use super::solution::Solution;
use super::writing::Writing;
use crate::archives::{Entry, Identity};
use crate::dates::{Deadline, SentAt};
use crate::notes::{listed, printable, under};
use crate::systems::Sender;

const UNKNOWN_ORDER: &str = "The dates of these attempts cannot be read, so the last is not \
    known. Download again with the system set to English, or keep only the last attempt";

const UNREAD_ATTEMPT: &str = "A later attempt than the graded one cannot be read. Unpack it by \
    hand, or delete it from the download, or give a total in ADJUST";

const MAYBE_THEIRS: &str = "Something else in the download has the name and the id of these, and \
    may be a later attempt. Name it as the system would, or take it out";

/// Someone who gets a row of marks.
pub struct Student {
    /// What their row and their files in OUT are called. No other student has it.
    pub label: String,
    pub(crate) sender: Sender,
}

/// What is graded for a student.
#[non_exhaustive]
pub struct HandIn {
    /// The files.
    pub solution: Solution,
    /// When they were sent, by the course's clock, if that is known.
    pub sent_at: Option<NaiveDateTime>,
    /// The answers to the questions.
    pub answers: Option<Answers>,
    /// Each choice that was made, and what could not be read.
    pub notes: Vec<String>,
    /// When they were sent, as the download gives it.
    pub(crate) dated: Option<SentAt>,
    /// What else there is to read, by its path among the student's sources.
    pub(crate) documents: Files,
    /// Why it may not be their last attempt that is graded.
    pub(crate) doubts: Vec<Remark>,
    /// A digest of the files of code that are not the starter's stubs, if there are any.
    pub(crate) written_code: Option<u128>,
}

impl Student {
    /// Whoever sent the folder or archive at `path`.
    pub fn at(path: &Path) -> Self {
        Self { label: String::new(), sender: Sender::unknown(Entry::at(path)) }
    }

    /// Their name, or nothing if the learning system does not give it.
    pub fn name(&self) -> &str {
        &self.sender.name
    }

    /// Their id, or nothing if the learning system does not give it.
    pub fn id(&self) -> &str {
        &self.sender.id
    }

    /// Whether the learning system calls the work late.
    pub fn is_late(&self) -> bool {
        self.sender.is_late
    }

    /// Whether they are in the class only because staff have given them a mark.
    pub fn sent_nothing(&self) -> bool {
        self.sender.attempts.is_empty()
    }

    /// All that they sent. It is the same only for the members of a group.
    pub fn origins(&self) -> Vec<Identity<'_>> {
        self.sender.entries().map(Entry::identity).collect()
    }

    /// Reads the latest attempt that holds anything to grade, and the answers that go with it.
    pub fn hand_in(&self, assignment: &Assignment<'_>) -> HandIn {
        self.hand_in_by(&assignment.deadline, assignment)
    }

    /// The same, where it is this `deadline` that the answers must meet.
    pub(crate) fn hand_in_by(&self, deadline: &Deadline, assignment: &Assignment<'_>) -> HandIn {
        let latest_first = self.sender.attempts.iter().rev();
        let mut attempts: Vec<Attempt<'_>> =
            latest_first.map(|(when, files)| Attempt::read(when, files, assignment)).collect();
        if attempts.is_empty() {
            attempts.push(Attempt::read("", &[], assignment));
        }
        let graded = attempts.iter().position(|attempt| attempt.work.is_ok()).unwrap_or(0);
        let writing = Writing::choose(&attempts, &attempts[graded], deadline);
        let mut doubts = doubts(&attempts, graded);
        if let Some(names) = listed(&self.sender.maybe_theirs) {
            doubts.push(under(MAYBE_THEIRS, Urgency::KeepsBack, names));
        }

        let mut notes = self.sender.notes.clone();
        notes.extend(notes_on_attempts(&attempts, graded));
        notes.extend(writing.notes);
        let Attempt { sent_at: dated, work, .. } = attempts.swap_remove(graded);
        let solution = match work {
            Ok(Work { solution, notes: on_the_work }) => {
                notes.extend(on_the_work);
                solution
            }
            Err(why) => Solution::Unusable(printable(&format!("{why:#}"))),
        };
        HandIn {
            written_code: solution.files().and_then(|files| assignment.digest_of_work_in(files)),
            solution,
            sent_at: dated.and_then(|sent| deadline.local_time(sent)),
            answers: writing.answers,
            notes: notes.iter().map(|note| printable(note)).collect(),
            dated,
            documents: writing.documents,
            doubts,
        }
    }
}

/// Which of `attempts` is the `graded` one, and what is lost by that. The latest comes first.
fn notes_on_attempts(attempts: &[Attempt<'_>], graded: usize) -> Vec<String> {
    let mut notes = Vec::new();
    let Attempt { when, work: Ok(work), .. } = &attempts[graded] else { return notes };
    if attempts.len() > 1 {
        notes.push(format!("Of {} attempts, graded that of {when}.", attempts.len()));
    }
    // One that has the answers alone needs no excuse.
    let passed_over =
        attempts[..graded].iter().filter(|it| it.answers.is_none() || it.is_partly_unread);
    for Attempt { when, work, .. } in passed_over {
        if let Err(why) = work {
            notes.push(format!("That of {when} is unusable: {why:#}."));
        }
    }
    // Someone who sends one file again may think that the others still count.
    if let Some(Attempt { when, work: Ok(earlier), .. }) = attempts.get(graded + 1)
        && let Some(lost) = listed(earlier.solution.sources_missing_from(&work.solution))
    {
        notes.push(format!("Not graded, since only the attempt of {when} has it: {lost}."));
    }
    notes
}

/// Why the `graded` one of `attempts` may not be the last that has work in it.
fn doubts(attempts: &[Attempt<'_>], graded: usize) -> Vec<Remark> {
    let mut doubts = Vec::new();
    let is_undated = |attempt: &Attempt<'_>| attempt.sent_at == Some(SentAt::Unreadable);
    if attempts.len() > 1 && attempts.iter().any(is_undated) {
        let dates = listed(attempts.iter().map(|attempt| attempt.when));
        doubts.push(under(UNKNOWN_ORDER, Urgency::KeepsBack, dates.unwrap_or_default()));
    }
    let unread = attempts[..graded].iter().filter(|attempt| attempt.is_partly_unread);
    if let Some(dates) = listed(unread.map(|attempt| attempt.when)) {
        doubts.push(under(UNREAD_ATTEMPT, Urgency::KeepsBack, dates));
    }
    doubts
}
