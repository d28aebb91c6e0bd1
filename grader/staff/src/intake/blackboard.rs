//! Blackboard's `Title_username`, where both may hold underscores.

use std::collections::BTreeMap;
use std::io::Read;

use super::download_names::{Sender, Upload};
use super::entry::Entry;
use super::student::Student;
use super::text::Text;

/// The students who made `uploads`.
pub fn students(uploads: Vec<(Upload, Entry)>) -> Vec<Student> {
    let mut students: BTreeMap<String, Student> = BTreeMap::new();
    let mut receipts = BTreeMap::new();
    for (upload, entry) in uploads {
        // An attempt may be a receipt alone, so it is added like any file.
        if upload.file == ".txt" {
            receipts.extend(receipt(&entry, &upload.id).map(|who| (upload.id.clone(), who)));
        }
        let file = if upload.file == ".txt" { "receipt".into() } else { upload.file };
        students.entry(upload.id.clone()).or_default().add(Upload { file, ..upload }, entry);
    }

    let title = receipts.iter().find_map(|(both, (_, username))| both.strip_suffix(username));
    // Failing a receipt, the title is some part of what all the names begin with.
    let ends = [students.keys().next(), students.keys().last()].map(|both| both.cloned());
    let is_shared = |start: &str| ends.iter().flatten().all(|both| both.starts_with(start));
    for (both, student) in &mut students {
        if let Some(who) = receipts.get(both) {
            (student.name, student.id) = who.clone();
        } else if let Some(username) = title.and_then(|title| both.strip_prefix(title)) {
            student.id = username.into();
        } else {
            let cuts = both.match_indices('_').map(|(at, _)| both.split_at(at + 1));
            for (_, username) in cuts.filter(|(title, _)| is_shared(title)) {
                student.alternatives.push(Sender { name: String::new(), id: username.into() });
            }
            student.id = student.alternatives.pop().map_or(both.clone(), |sender| sender.id);
        }
    }
    students.into_values().collect()
}

/// The name and username in a first line such as `Name: Student One (s1)`, if `both` ends so.
fn receipt(entry: &Entry, both: &str) -> Option<(String, String)> {
    let mut start = Vec::new();
    entry.read(|file| Ok(file.take(1024).read_to_end(&mut start)?)).ok()?;
    let line = start.split(|&byte| byte == b'\n').next()?;
    let line = Text::decode(line).text;
    let (name, username) = line.split_once(':')?.1.trim().strip_suffix(')')?.rsplit_once('(')?;
    both.ends_with(&format!("_{username}")).then(|| (name.trim().into(), username.into()))
}
