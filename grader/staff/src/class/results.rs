//! OUT/results/: each report is kept as it comes, so that a run can go on after a stop.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use grader::assignment::{Kit, paths};
use grader::marking::Report;
use grader::{files, process};
use serde::{Deserialize, Serialize};

use crate::digest::digest;
use crate::intake::submission::Submission;
use crate::score::Grader;

/// One file of OUT/results/. It is for staff: it quotes secret runs too.
#[derive(Deserialize, Serialize)]
struct Record {
    /// A digest of the submission, the seed and the kit.
    fingerprint: String,
    #[serde(flatten)]
    report: Report,
}

/// The folder.
pub struct Results {
    folder: PathBuf,
    version: u128,
}

impl Results {
    /// Those in `out`, as far as they were made with `kit` as it is now.
    pub fn new(kit: &Kit, out: &Path) -> Result<Self> {
        let version = digest((&kit.rubric.seed, files::read(&kit.root, &paths::needed_to_mark())?));
        Ok(Self { folder: out.join("results"), version })
    }

    /// The report that was kept under `label`, if grading again would give the same.
    pub fn current(&self, label: &str, submission: &Submission) -> Option<Report> {
        let json = fs::read(self.folder.join(format!("{label}.json"))).ok()?;
        let Record { fingerprint, report } = serde_json::from_slice(&json).ok()?;
        let is_current = fingerprint == self.fingerprint(submission);
        (is_current && report.machine_faults.is_empty()).then_some(report)
    }

    /// Keeps the `report` on `submission`.
    pub fn keep(&self, label: &str, submission: &Submission, report: &Report) -> Result<()> {
        let record = Record { fingerprint: self.fingerprint(submission), report: report.clone() };
        let path = self.folder.join(format!("{label}.json"));
        files::write(&path, serde_json::to_string_pretty(&record)?)
    }

    fn fingerprint(&self, submission: &Submission) -> String {
        format!("{:032x}", digest((self.version, submission)))
    }
}

/// The report on `submission`. A fault of the machine is recorded in it; only Ctrl-C is an error.
pub fn score(grader: &Grader<'_>, submission: &Submission) -> Result<Report> {
    let go_on =
        || process::go_on().context("finished results are kept, so run the same command to go on");
    go_on()?;
    grader.score(submission).or_else(|error| {
        go_on()?;
        let machine_faults =
            vec![format!("Not graded, through a fault of this machine: {error:#}")];
        Ok(Report { machine_faults, ..Report::default() })
    })
}
