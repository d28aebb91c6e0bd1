//! Telling whose download a folder is, by the names in it.

use std::collections::{BTreeMap, BTreeSet};

use grader::assignment::paths::CRATES;

use super::download_names::{System, Upload, parse};
use super::entry::Entry;
use super::file_names::{archive_ending, original, stem};
use super::gradescope;
use super::programs::roles::is_named;

/// The system that named at least half of `entries`, and what it says of each.
pub fn recognise(entries: &[Entry]) -> Option<(System, Vec<Option<Upload>>)> {
    if entries.iter().any(|entry| entry.name == gradescope::METADATA) {
        return Some((System::Gradescope, vec![None; entries.len()]));
    }
    // Canvas's names are the least distinctive: `Lab_2_2024_s1_attempt_...` would fit.
    let systems = [System::Moodle, System::Blackboard, System::Brightspace, System::Canvas];
    systems.into_iter().find_map(|system| {
        let uploads = Vec::from_iter(entries.iter().map(|entry| parse(system, &entry.name)));
        let is_most = uploads.iter().flatten().count() * 2 >= entries.len().max(1);
        let is_lookalike = system == System::Canvas && shares_every_id(&uploads, entries);
        (is_most && !is_lookalike).then_some((system, uploads))
    })
}

/// Whether each id has the whole work of several people, as with `lab_2_2024_login.zip`.
fn shares_every_id(uploads: &[Option<Upload>], entries: &[Entry]) -> bool {
    let mut senders: BTreeMap<&str, BTreeSet<_>> = BTreeMap::new();
    for (upload, entry) in uploads.iter().zip(entries).filter_map(|(u, e)| Some((u.as_ref()?, e))) {
        let works = senders.entry(&upload.id).or_default();
        let is_whole = entry.is_folder() || archive_ending(&entry.name).is_some();
        if is_whole && !CRATES.iter().any(|program| is_named(&upload.file, program)) {
            works.insert((&upload.name, stem(&original(&upload.file).0)));
        }
    }
    senders.values().all(|works| works.len() > 1)
}
