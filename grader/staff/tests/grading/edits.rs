//! Solutions made by editing the reference, as fixtures/solutions.toml lists them.

use grader::files::Files;
use serde::Deserialize;

/// The whole file.
#[derive(Deserialize)]
pub struct Solutions {
    /// One mistake each.
    pub wrong: Vec<Edit>,
    /// Attempts that do not compile.
    pub rejected: Vec<Edit>,
    /// Correct solutions, written differently.
    pub right: Vec<Vec<Edit>>,
}

/// A change to one task's solution.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Edit {
    pub task: String,
    pub find: Option<String>,
    pub put: String,
    pub mistake: Option<String>,
    pub says: String,
}

/// Reads the list.
pub fn solutions() -> Solutions {
    toml::from_str(include_str!("../fixtures/solutions.toml")).expect("the list is well formed")
}

impl Edit {
    /// `lab` with this change.
    pub fn apply(&self, mut lab: Files) -> Files {
        let marker = format!("// BEGIN SOLUTION {}\n", self.task);
        let file = lab.values_mut().find(|file| String::from_utf8_lossy(file).contains(&marker));
        let file = file.expect("the task has a marker");
        let text = String::from_utf8_lossy(file).into_owned();
        let (before, rest) = text.split_once(&marker).expect("it was just found");
        let (body, after) = rest.split_once("// END SOLUTION").expect("the marker has an end");
        let find = self.find.as_deref().unwrap_or(body);
        assert!(body.contains(find), "{self:?} does not apply");
        let body = body.replacen(find, &self.put, 1);
        *file = format!("{before}{marker}{body}\n// END SOLUTION{after}").into();
        lab
    }
}
