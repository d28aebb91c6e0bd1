//! OUT/results/: each report is kept as it comes, so that a run can go on after a stop.

use std::fs;
use std::process::Command;

use anyhow::Result;
use grader::assignment::{Kit, needed_to_mark};
use grader::build::tool;
use grader::files;
use grader::marking::{Assessment, Functions, Remark, Report};
use serde::{Deserialize, Serialize};
use toml::Table;

use crate::digest::digest;
use crate::intake::Solution;
use crate::out_folder::OutFolder;

/// Another version of any of these may give other marks.
const TOOLS: [&str; 3] = ["rustc", "clippy-driver", "rustfmt"];

/// One file of OUT/results/. It is for staff: it quotes secret runs too.
#[derive(Deserialize, Serialize)]
struct SavedReport {
    /// A digest of the solution, the seed, the kit and Rust's tools.
    fingerprint: String,
    #[serde(flatten)]
    report: Report,
    remarks: Vec<Remark>,
    functions: Functions,
}

/// The reports of earlier runs.
pub struct SavedReports<'o> {
    out: &'o OutFolder,
    /// A digest of the seed, the kit and Rust's tools.
    version: u128,
}

impl<'o> SavedReports<'o> {
    /// Those in `out`, as far as they were made with `kit` as it is now.
    pub fn new(kit: &Kit, out: &'o OutFolder) -> Result<Self> {
        // Of the course's settings, only `given` changes what the checks find.
        let mut rubric: Table = kit.rubric_text.parse()?;
        rubric.remove("course");
        let given: Vec<&String> = kit.rubric.given_tasks.iter().map(|task| &task.id).collect();
        let mut sources = files::read(&kit.root, &needed_to_mark())?;
        sources.insert("rubric.toml".into(), rubric.to_string().into());

        let version = digest((&kit.rubric.seed, given, sources, TOOLS.map(version_of)));
        Ok(Self { out, version })
    }

    /// The report that was kept under `label`, if grading again would give the same.
    pub fn current(&self, label: &str, solution: &Solution) -> Option<Assessment> {
        let json = fs::read(self.out.join(&format!("results/{label}.json"))).ok()?;
        let SavedReport { fingerprint, report, remarks, functions } =
            serde_json::from_slice(&json).ok()?;
        if fingerprint != self.fingerprint(solution) || !report.machine_faults.is_empty() {
            return None;
        }
        Some(Assessment::new(report, remarks).naming(functions))
    }

    /// Keeps the `assessment` of `solution`.
    pub fn keep(&self, label: &str, solution: &Solution, assessment: &Assessment) -> Result<()> {
        let saved = SavedReport {
            fingerprint: self.fingerprint(solution),
            report: assessment.clone().into_report(),
            remarks: assessment.remarks().to_vec(),
            functions: assessment.functions.clone(),
        };
        self.out.write(&format!("results/{label}.json"), serde_json::to_string_pretty(&saved)?)
    }

    fn fingerprint(&self, solution: &Solution) -> String {
        format!("{:032x}", digest((self.version, solution)))
    }
}

/// What the tool `name` says of its version, which is nothing if it is missing.
fn version_of(name: &str) -> Vec<u8> {
    Command::new(tool(name)).arg("--version").output().map(|run| run.stdout).unwrap_or_default()
}
