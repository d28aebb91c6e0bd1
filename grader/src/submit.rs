//! `make submit`: the zip to hand in, and what to know before doing so.

use anyhow::Result;

use crate::failure::Kind;
use crate::kit::Kit;
use crate::{check, files};

/// Writes out/submission.zip, whatever it scores.
pub fn submit(kit: &Kit) -> Result<bool> {
    let lab = kit.lab_files()?;
    files::write(&kit.root.join("out/submission.zip"), files::zip(&lab)?)?;
    lab.keys().for_each(|path| println!("  {path}"));
    println!("Hand in out/submission.zip, which holds these {} files.", lab.len());
    let report = check::score(kit, None)?;
    let remarks = report.problems.iter().chain(&report.notes);
    remarks.for_each(|remark| println!("{}", textwrap::fill(remark, 80)));
    let broken =
        report.tasks.iter().filter(|task| task.failures().any(|(_, f)| f.kind == Kind::Build));
    let broken: Vec<&str> = broken.map(|task| task.id.as_str()).collect();
    if !broken.is_empty() {
        println!("Code that does not compile earns nothing. That is so for {}.", broken.join(", "));
    }
    let advice = if report.is_perfect() { "" } else { " Run `make check` to see what is left." };
    println!("They score {}/{} here.{advice}", report.score, report.max_score);
    Ok(true)
}
