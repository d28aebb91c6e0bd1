//! For programs written against a release. Nothing of ours calls these.

#![deprecated = "`commands::grade` reads ADJUST itself"]

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::Result;

use super::reading::Reading;
use super::{Adjustments, Decisions, Worth};
use crate::handback::addressees::Addressees;

/// What the file at `path` says of each of the `class`, by their labels. The questions
/// are worth `question_points`.
pub fn read(
    path: &Path,
    class: Addressees<'_>,
    question_points: f64,
) -> Result<BTreeMap<String, Adjustments>> {
    let worth = Worth { in_all: question_points, each: Vec::new() };
    Ok(Decisions::read(path, class, &worth)?.by_label)
}

/// Like [`read`], from the file's `bytes`.
pub fn parse(
    bytes: &[u8],
    class: Addressees<'_>,
    question_points: f64,
) -> Result<BTreeMap<String, Adjustments>> {
    let worth = Worth { in_all: question_points, each: Vec::new() };
    let mut reading = Reading::new(class, &worth);
    reading.add_file("ADJUST", bytes)?;
    Ok(reading.finish()?.by_label)
}
