//! What Canvas's names leave open: where the id is, and which attempt a file is of.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::download_names::{ANONYMOUS, Sender, Upload};
use super::entry::Entry;
use super::file_names::{archive_ending, extension, original, split};
use super::programs::roles::Language;

/// Gives each of `uploads` its likelier reading, and keeps the other as its alternative.
/// A name may end in a number and a file begin with one, so `team_3_102_901_lab.zip`
/// is from user 3, or from user 102.
pub fn settle_ids<'u>(uploads: impl Iterator<Item = &'u mut Upload>) {
    let (doubtful, certain): (Vec<&mut Upload>, Vec<&mut Upload>) =
        uploads.partition(|upload| other_reading(upload).is_some());
    let certain: Vec<&Upload> = certain.into_iter().map(|upload| &*upload).collect();
    for upload in doubtful {
        let Some(mut other) = other_reading(upload) else { continue };
        if is_likelier(&other, upload, &certain) {
            std::mem::swap(upload, &mut other);
        }
        upload.alternative = Some(Sender { name: other.name, id: other.id });
    }
}

/// `upload` with its id taken for the end of the name, if that can be. Canvas
/// leaves no other number between underscores in a name.
fn other_reading(upload: &Upload) -> Option<Upload> {
    if upload.is_late || upload.name == ANONYMOUS || upload.serial == 0 {
        return None;
    }
    let (serial, file) = match upload.file.as_str() {
        "text.html" | "link.html" => (0, upload.file.as_str()),
        file => {
            let (serial, file) = file.split_once('_')?;
            (serial.parse().ok()?, file)
        }
    };
    let name = format!("{}_{}", upload.name, upload.id).trim_start_matches('_').into();
    Some(Upload {
        name,
        id: upload.serial.to_string(),
        serial,
        file: file.into(),
        ..upload.clone()
    })
}

/// Whether the reading `one` is more like the `certain` uploads than `other` is.
fn is_likelier(one: &Upload, other: &Upload, certain: &[&Upload]) -> bool {
    let has_sent_more = |upload: &Upload| {
        certain.iter().any(|known| known.id == upload.id && known.name == upload.name)
    };
    if has_sent_more(one) || has_sent_more(other) {
        return has_sent_more(one);
    }
    if certain.is_empty() {
        // A site has more files than users.
        return one.serial == 0 || one.serial > other.serial;
    }
    strangeness(one, certain) < strangeness(other, certain)
}

/// How far the numbers of `upload` are from the nearest `certain` ones, as a
/// factor. A class's ids are of a size, and so are those of one week's files.
fn strangeness(upload: &Upload, certain: &[&Upload]) -> f64 {
    let distance = |number: fn(&Upload) -> u64| {
        let own = number(upload) as f64;
        let known = certain.iter().map(|known| number(known) as f64);
        let factors = known.filter(|&known| known > 0.0 && own > 0.0);
        factors.map(|known| known.max(own) / known.min(own)).reduce(f64::min).unwrap_or(1.0)
    };
    distance(|upload| upload.id.parse().unwrap_or(0)) * distance(|upload| upload.serial)
}

/// Canvas dates nothing, but among one student's `uploads`, an archive that a
/// later one replaces is an earlier attempt.
pub fn mark_attempts(uploads: &mut [(Upload, Entry)]) {
    uploads.sort_by_key(|(upload, _)| Reverse(upload.serial));
    let latest = uploads.first().map_or(0, |(upload, _)| upload.serial);
    if latest == 0 {
        return;
    }
    let width = latest.to_string().len();
    for at in 0..uploads.len() {
        let is_replaced = uploads[..at].iter().any(|later| replaces(later, &uploads[at]));
        let upload = &mut uploads[at].0;
        let serial = if is_replaced { upload.serial } else { latest };
        upload.attempt = format!("attachment {serial:0width$}");
    }
}

/// Whether `later` is the archive `earlier` sent again. But `lab-1.zip` and
/// `lab-2.zip` are two halves if they have different files in one language.
fn replaces(later: &(Upload, Entry), earlier: &(Upload, Entry)) -> bool {
    let name = original(&earlier.0.file).0;
    if archive_ending(&name).is_none() || original(&later.0.file).0 != name {
        return false;
    }
    let new = source_names(&later.1);
    let old = source_names(&earlier.1);
    let languages = |names: &BTreeSet<String>| -> BTreeSet<_> {
        names.iter().map(|name| extension(name)).collect()
    };
    let are_halves = new.is_disjoint(&old) && !languages(&new).is_disjoint(&languages(&old));
    !are_halves
}

/// The names of the source files in `archive`.
fn source_names(archive: &Entry) -> BTreeSet<String> {
    let sources = archive.paths_inside().into_iter().filter(|path| Language::of(path).is_some());
    sources.map(|path| split(&path).1.to_owned()).collect()
}
