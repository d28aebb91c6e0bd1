//! Something that is said beside the marks. Decisions rest on its fields, never on its words.

use serde::{Deserialize, Serialize};

/// One remark.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[non_exhaustive]
pub struct Remark {
    /// Whom it is about, where there is a class. `None` is for the class as a whole.
    #[serde(skip)]
    pub student: Option<String>,
    /// What it is about.
    pub subject: Subject,
    /// What follows from it.
    pub urgency: Urgency,
    /// The words.
    pub text: String,
}

/// What a remark is about.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Subject {
    /// The work as a whole.
    Submission,
    /// The task with this id.
    Task(String),
    /// A program in another language that could not be built.
    Program {
        /// The ids of the tasks that run it.
        tasks: Vec<String>,
    },
    /// A lab file that is missing or does not compile.
    File {
        /// Its path in the kit.
        path: String,
        /// The `file:line` of the error.
        place: Option<String>,
        /// The task whose function has the error.
        task: Option<String>,
    },
    /// What the score covers.
    Score,
    /// A fault of the machine, which costs no points.
    Machine,
    /// Something that only staff are told, under this heading.
    Topic(String),
}

/// What follows from a remark, the most pressing first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Urgency {
    /// The mark is not uploaded until staff have acted.
    KeepsBack,
    /// The mark stands, but something was in the way, or had to be chosen.
    NeedsALook,
    /// Nothing need be done.
    Informs,
}

impl Remark {
    /// A remark that is not yet about any one student.
    pub fn new(urgency: Urgency, subject: Subject, text: impl Into<String>) -> Self {
        Self { student: None, subject, urgency, text: text.into() }
    }

    /// Something that stands in the way of full marks.
    pub fn problem(subject: Subject, text: impl Into<String>) -> Self {
        Self::new(Urgency::NeedsALook, subject, text)
    }

    /// Anything else that a student is told.
    pub fn note(subject: Subject, text: impl Into<String>) -> Self {
        Self::new(Urgency::Informs, subject, text)
    }

    /// This remark, as one about `student`.
    #[must_use]
    pub fn about(self, student: &str) -> Self {
        Self { student: Some(student.into()), ..self }
    }
}
