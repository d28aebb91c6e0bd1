//! Sample solutions, right and wrong, for the tests and the benchmark. Each is an edit
//! to the reference.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use grader::files::Files;
use serde::Deserialize;

/// Where they are listed, from the top of the kit.
const LIST: &str = "staff/tests/fixtures/solutions.toml";

/// The whole list.
#[derive(Deserialize)]
#[non_exhaustive]
pub struct Samples {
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
#[non_exhaustive]
pub struct Edit {
    /// The task's id.
    pub task: String,
    /// The text to replace, unless it is the whole solution.
    pub find: Option<String>,
    /// What takes its place.
    pub put: String,
    /// The key of the hint that the feedback should give.
    pub mistake: Option<String>,
    /// Words that the feedback should have.
    pub says: String,
}

impl Samples {
    /// Those of the kit at `root`.
    pub fn read(root: &Path) -> Result<Self> {
        let text =
            fs::read_to_string(root.join(LIST)).with_context(|| format!("cannot read {LIST}"))?;
        toml::from_str(&text).context(LIST)
    }
}

impl Edit {
    /// The edit that makes `body` the whole solution of `task`.
    pub fn whole(task: &str, body: &str) -> Self {
        Self { task: task.into(), put: body.into(), ..Self::default() }
    }

    /// The reference's `lab` files with this change.
    pub fn apply(&self, mut lab: Files) -> Result<Files> {
        let marker = format!("// BEGIN SOLUTION {}\n", self.task);
        for file in lab.values_mut() {
            let text = String::from_utf8_lossy(file);
            let Some((before, rest)) = text.split_once(&marker) else { continue };
            let (body, after) =
                rest.split_once("// END SOLUTION").context("a marker has no end")?;
            let find = self.find.as_deref().unwrap_or(body);
            ensure!(body.contains(find), "{self:?} does not apply");
            let body = body.replacen(find, &self.put, 1);
            *file = format!("{before}{marker}{body}\n// END SOLUTION{after}").into();
            return Ok(lab);
        }
        bail!("no solution is marked as that of {}", self.task)
    }
}
