//! Canvas's `name_id_attachment_file`, where a name may end in a number and a file
//! begin with one. `team_3_102_901_lab.zip` is from user 3, or from user 102.

use super::download_names::{ANONYMOUS, Sender, Upload};

/// Gives each of `uploads` its likelier reading, and keeps the other as its alternative.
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
