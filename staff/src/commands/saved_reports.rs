//! OUT/results/: each report is kept as it comes, so that a run can go on after a stop.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;
use grader::assignment::{Kit, needed_to_mark};
use grader::files;
use grader::marking::Report;
use serde::{Deserialize, Serialize};
use toml::Table;

use crate::digest::digest;
use crate::intake::Solution;

/// One file of OUT/results/. It is for staff: it quotes secret runs too.
#[derive(Deserialize, Serialize)]
struct SavedReport {
    /// A digest of the solution, the seed and the kit.
    fingerprint: String,
    #[serde(flatten)]
    report: Report,
}

/// The reports of earlier runs.
pub struct SavedReports {
    folder: PathBuf,
    /// A digest of the seed and the kit.
    version: u128,
}

impl SavedReports {
    /// Those in `out`, as far as they were made with `kit` as it is now.
    pub fn new(kit: &Kit, out: &Path) -> Result<Self> {
        // Of the course's settings, only `given` changes what the checks find.
        let mut rubric: Table = kit.rubric_text.parse()?;
        rubric.remove("course");
        let given: Vec<&String> = kit.rubric.given_tasks.iter().map(|task| &task.id).collect();
        let mut sources = files::read(&kit.root, &needed_to_mark())?;
        sources.insert("rubric.toml".into(), rubric.to_string().into());

        let version = digest((&kit.rubric.seed, given, sources));
        Ok(Self { folder: out.join("results"), version })
    }

    /// The report that was kept under `label`, if grading again would give the same.
    pub fn current(&self, label: &str, solution: &Solution) -> Option<Report> {
        let json = fs::read(self.folder.join(format!("{label}.json"))).ok()?;
        let SavedReport { fingerprint, report } = serde_json::from_slice(&json).ok()?;
        let is_current = fingerprint == self.fingerprint(solution);
        if is_current && report.machine_faults.is_empty() { Some(report) } else { None }
    }

    /// Keeps the `report` on `solution`.
    pub fn keep(&self, label: &str, solution: &Solution, report: &Report) -> Result<()> {
        let saved = SavedReport { fingerprint: self.fingerprint(solution), report: report.clone() };
        let path = self.folder.join(format!("{label}.json"));
        files::write(&path, serde_json::to_string_pretty(&saved)?)
    }

    fn fingerprint(&self, solution: &Solution) -> String {
        format!("{:032x}", digest((self.version, solution)))
    }
}
