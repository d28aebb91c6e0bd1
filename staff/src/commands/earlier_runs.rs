//! What OUT remembers of earlier runs, so that this one can say what it drops or replaces.

use std::collections::BTreeMap;
use std::fs;

use anyhow::Result;
use grader::files::Files;
use grader::marking::{Remark, Urgency};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::grade_inputs::Inputs;
use crate::handback::{Marks, Scope, upload};
use crate::notes::under;
use crate::out_folder::OutFolder;

/// The labels that the last run with ADJUST had rows for.
pub const ADJUSTED: &str = ".adjusted.json";

/// What the last run has `Marked`.
pub const LAST_RUN: &str = ".last-run.json";

const DROPPED: &str = "An earlier run adjusted these marks, and this one has dropped those \
    adjustments. Give ADJUST= again to keep them";

const LEFT_OVER: &str = "Not marked in this run; their files in OUT are from an earlier one";

const STALE_UPLOAD: &str =
    "upload.csv is from an earlier run; give GRADEBOOK= to bring it up to date";

const OTHER_PARTS: &str = "The last run in this OUT marked other parts, and its marks and feedback \
    are replaced. To have both, run that again with an OUT of its own";

const OTHER_WORK: &str = "The code of these is not what the last run graded. Unless that is a \
    resubmission, this download may be an older one";

/// One run of `make grade`.
pub struct Run {
    marked: Marked,
    /// The labels that ADJUST has rows for, if there is one.
    adjusted: Option<Vec<String>>,
    has_gradebook: bool,
}

#[derive(Deserialize, Serialize)]
struct Marked {
    parts: Option<String>,
    /// A digest of each student's code, by their label.
    work: BTreeMap<String, Option<u128>>,
}

impl Run {
    pub fn of(scope: &Scope<'_>, inputs: &Inputs, class: &[Marks<'_>]) -> Self {
        let work = class.iter().map(|it| (it.student.label.clone(), it.written_code())).collect();
        Self {
            marked: Marked { parts: scope.parts(), work },
            adjusted: inputs.decisions.as_ref().map(|it| it.by_label.keys().cloned().collect()),
            has_gradebook: inputs.gradebook.is_some(),
        }
    }

    /// The files by which a later run knows of this one.
    pub fn files(&self) -> Result<Files> {
        let mut files = Files::from([(LAST_RUN.into(), serde_json::to_vec(&self.marked)?)]);
        if let Some(labels) = &self.adjusted {
            files.insert(ADJUSTED.into(), serde_json::to_vec(labels)?);
        }
        Ok(files)
    }

    /// How it differs from the earlier runs in `out`.
    pub fn differences(&self, out: &OutFolder) -> Vec<Remark> {
        let look_at = |heading: &str| under(heading, Urgency::NeedsALook, "");
        let mut remarks = Vec::new();
        if self.adjusted.is_none() {
            let adjusted: Vec<String> = read(out, ADJUSTED).unwrap_or_default();
            remarks.extend(adjusted.iter().map(|label| look_at(DROPPED).about(label)));
        }
        if !self.has_gradebook && out.join(upload::FILE).exists() {
            remarks.push(look_at(STALE_UPLOAD));
        }
        for path in out.written_in("feedback") {
            if let Some(label) = path["feedback/".len()..].strip_suffix(".txt")
                && !self.marked.work.contains_key(label)
            {
                remarks.push(look_at(LEFT_OVER).about(label));
            }
        }

        let Some(last): Option<Marked> = read(out, LAST_RUN) else { return remarks };
        if last.parts != self.marked.parts {
            remarks.push(look_at(OTHER_PARTS));
            return remarks;
        }
        for (label, work) in &self.marked.work {
            if last.work.get(label).is_some_and(|earlier| earlier != work) {
                remarks.push(look_at(OTHER_WORK).about(label));
            }
        }
        remarks
    }
}

fn read<T: DeserializeOwned>(out: &OutFolder, name: &str) -> Option<T> {
    serde_json::from_slice(&fs::read(out.join(name)).ok()?).ok()
}
