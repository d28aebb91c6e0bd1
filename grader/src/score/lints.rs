//! What rustfmt and clippy find in a submission, even one that does not compile whole.

use std::collections::BTreeSet;
use std::process::ExitStatus;
use std::time::Duration;

use anyhow::Result;

use super::Workshop;
use crate::failure::{Failure, blame};
use crate::files::Files;
use crate::kit::CRATES;
use crate::process::Run;
use crate::source::{Part, Source};
use crate::style::{self, Findings};

/// The findings of both, for the files `judged`. One that is missing, or has
/// parts set `aside`, is not a clean one.
pub fn of(
    workshop: &Workshop<'_>,
    source: &Source<'_>,
    sent: &Files,
    judged: &BTreeSet<&str>,
    aside: &BTreeSet<Part>,
) -> Result<[Findings; 2]> {
    let mut texts = sent.clone();
    texts.retain(|path, _| judged.contains(path.as_str()));
    let sources = source.assemble(aside, &BTreeSet::new());
    let mut findings = [style::rustfmt(workshop.kit, &texts)?, clippy(workshop, &sources)?];
    for &file in judged {
        let state = match sent.contains_key(file) {
            true if aside.iter().all(|(path, _)| path != file) => continue,
            true => "does not compile",
            false => "is missing",
        };
        for found in findings.iter_mut().flatten() {
            found.insert(file.into(), Failure::new(format!("{file} {state}.")));
        }
    }
    Ok(findings)
}

/// The warnings for both libraries of `sources`.
pub fn clippy(workshop: &Workshop<'_>, sources: &Files) -> Result<Findings> {
    let lint = |name: &str| {
        style::clippy(name, |compiler, arguments| {
            let (_, output) =
                blame(workshop.compile(name, sources, compiler, arguments))?.unwrap_or_default();
            Ok(Run { ending: Ok(ExitStatus::default()), output, cpu: Duration::ZERO })
        })
    };
    Ok(style::join(CRATES.into_iter().map(lint).collect::<Result<_>>()?))
}
