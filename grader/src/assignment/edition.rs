//! Which starter this is, in grader/edition.json. It is no part of the record, since a
//! released `make update` would drop it from there.

use serde::{Deserialize, Serialize};

use super::rubric::Rubric;

/// For whom a starter was made, and when.
#[derive(Default, Deserialize, Serialize)]
#[non_exhaustive]
pub struct Edition {
    /// The `name` under `[course]`.
    pub course: Option<String>,
    /// The seconds from 1970 to its making.
    pub made: i64,
    /// What the lab is out of, with the checks and the questions that only staff mark.
    pub points: Option<f64>,
}

impl Edition {
    /// Where a starter has it.
    pub const PATH: &str = "grader/edition.json";

    /// That of a starter with this `rubric`, `made` at that time.
    pub fn new(rubric: &Rubric, made: i64) -> Self {
        let points = rubric.max_score() + rubric.course.questions();
        Self { course: rubric.course.name.clone(), made, points: Some(points) }
    }

    /// The one in `json`. A starter without one is older than any that has one.
    pub fn parse(json: Option<&[u8]>) -> Self {
        json.and_then(|json| serde_json::from_slice(json).ok()).unwrap_or_default()
    }
}
