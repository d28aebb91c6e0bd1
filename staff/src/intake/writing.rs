//! Which answers and documents count, of all that a student's attempts have.

use grader::files::Files;

use super::answers::Answers;
use super::attempt::Attempt;
use crate::dates::Deadline;
use crate::notes::listed;

/// Where the documents are copied to, among a student's sources.
const IN_TIME: &str = "documents";
const TOO_LATE: &str = "documents/late";

/// What there is for a person to read.
#[derive(Default)]
pub struct Writing {
    pub answers: Option<Answers>,
    /// All the rest, by their paths among the student's sources.
    pub documents: Files,
    /// The choices that were made.
    pub notes: Vec<String>,
}

impl Writing {
    /// The latest of each in `attempts`, which begin with the latest. What would lose more
    /// for lateness than the code that is `graded` is kept apart, and does not count.
    pub fn choose(attempts: &[Attempt<'_>], graded: &Attempt<'_>, deadline: &Deadline) -> Self {
        let step_of = |attempt: &Attempt<'_>| deadline.step_of(deadline.delay_of(attempt.sent_at?));
        let paid_for = step_of(graded).unwrap_or(0);
        let (too_late, in_time): (Vec<&Attempt<'_>>, Vec<&Attempt<'_>>) =
            attempts.iter().partition(|attempt| step_of(attempt).is_some_and(|it| it > paid_for));

        let mut writing = Self::default();
        writing.take_answers(&in_time, graded);
        for attempt in in_time {
            writing.add_documents(IN_TIME, &attempt.documents);
        }
        for attempt in too_late {
            writing.set_apart(attempt);
        }
        writing
    }

    /// Takes the latest answers among `attempts`. Written ones beat the starter's form.
    fn take_answers(&mut self, attempts: &[&Attempt<'_>], graded: &Attempt<'_>) {
        let mut with_answers = attempts.iter().filter_map(|it| Some((it, it.answers.as_ref()?)));
        let written = with_answers.clone().find(|(_, it)| !it.looks_blank());
        let Some((attempt, answers)) = written.or(with_answers.next()) else {
            return;
        };
        self.answers = Some(answers.clone());
        self.notes.extend(attempt.notes_on_answers.iter().cloned());
        if attempt.when != graded.when {
            self.notes.push(format!("The answers are from the attempt of {}.", attempt.when));
        }
    }

    fn set_apart(&mut self, attempt: &Attempt<'_>) {
        let mut documents = attempt.documents.clone();
        if let Some(Answers { name, contents }) = &attempt.answers {
            documents.insert(name.clone(), contents.clone());
        }
        self.add_documents(TOO_LATE, &documents);
        if let Some(names) = listed(documents.keys()) {
            let when = attempt.when;
            self.notes.push(format!("Not counted, since it came late, on {when}: {names}."));
        }
    }

    /// Adds `documents` in `folder`, but for those of which it has a later version.
    fn add_documents(&mut self, folder: &str, documents: &Files) {
        for (name, contents) in documents {
            self.documents.entry(format!("{folder}/{name}")).or_insert_with(|| contents.clone());
        }
    }
}
