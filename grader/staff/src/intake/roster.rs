//! Who sent what, in a plain folder or in a learning system's download.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use unicode_normalization::UnicodeNormalization;

use super::download_names::{System, Upload};
use super::entry::Entry;
use super::file_names::archive_ending;
use super::student::Student;
use super::wrappers::{self, Folder, is_hand_in};
use super::{blackboard, canvas, gradescope};

/// A class.
pub struct Roster {
    /// Whose download it is, if anyone's.
    pub system: Option<System>,
    /// In the order of their labels.
    pub students: Vec<Student>,
    /// The names of the files among them that are nobody's work.
    pub ignored: Vec<String>,
}

impl Roster {
    /// Lists the class in the folder or zip at `path`, but for the canonical `own_paths`.
    pub fn read(path: &Path, own_paths: &[PathBuf]) -> Result<Self> {
        let Folder { entries, download, passed_over: mut ignored, .. } =
            wrappers::find_class(path, own_paths)?;
        let (system, uploads) = match download {
            Some((system, uploads)) => (Some(system), uploads),
            None => (None, vec![None; entries.len()]),
        };
        let mut known = Vec::new();
        let mut others = Vec::new();
        for (upload, entry) in uploads.into_iter().zip(entries) {
            match upload {
                Some(upload) => known.push((upload, entry)),
                None => others.push(entry),
            }
        }
        if system == Some(System::Canvas) {
            canvas::settle_ids(known.iter_mut().map(|(upload, _)| upload));
        }
        let mut students = match system {
            Some(System::Blackboard) => blackboard::students(known),
            Some(System::Gradescope) => gradescope::students(&mut others)?,
            _ => gathered(known),
        };

        for entry in others {
            if !is_hand_in(&entry) {
                ignored.push(entry.name);
                continue;
            }
            let mut student = unknown(entry);
            if let Some(system) = system {
                student.note(format!("The {system:?} download does not say whose this is."));
            }
            students.push(student);
        }
        ensure!(!students.is_empty(), "{} holds no submissions", path.display());
        Ok(Self { system, students: labelled(students), ignored })
    }
}

/// One student for each name and id.
fn gathered(uploads: Vec<(Upload, Entry)>) -> Vec<Student> {
    let mut by_student: BTreeMap<_, Vec<(Upload, Entry)>> = BTreeMap::new();
    for (upload, entry) in uploads {
        by_student
            .entry((upload.id.clone(), upload.name.clone()))
            .or_default()
            .push((upload, entry));
    }
    let student = |mut uploads: Vec<(Upload, Entry)>| {
        canvas::mark_attempts(&mut uploads);
        let mut student = Student::default();
        uploads.into_iter().for_each(|(upload, entry)| student.add(upload, entry));
        student
    };
    by_student.into_values().map(student).collect()
}

/// A student of whom only the name of `entry` is known.
fn unknown(entry: Entry) -> Student {
    let mut student = Student::default();
    let ending = archive_ending(&entry.name).filter(|_| !entry.is_folder());
    student.label = entry.name[..entry.name.len() - ending.map_or(0, str::len)].into();
    student.add(Upload::default(), entry);
    student
}

/// Gives each a label that can name a file, and differs even where case and
/// the way that accents are stored do not count.
fn labelled(mut students: Vec<Student>) -> Vec<Student> {
    let short = |name: &str| -> String {
        name.char_indices().take_while(|(at, _)| *at < 200).map(|(_, c)| c).collect()
    };
    let mut taken = BTreeSet::new();
    for student in &mut students {
        let choices = if student.label.is_empty() {
            let is_unfit = |c: char| c.is_control() || r#"/\:*?"<>|"#.contains(c);
            let label = format!("{}_{}", student.name, student.id).replace(is_unfit, "_");
            let label = Some(label.trim_matches(['_', '.', ' '])).filter(|label| !label.is_empty());
            [(); 2].map(|()| short(label.unwrap_or("unnamed")))
        } else {
            let sent_as = student.entries().next().map_or("", |entry| &entry.name);
            [short(&student.label), short(sent_as)]
        };
        let numbered = (2..).map(|number| format!("{} ({number})", choices[1]));
        let mut labels = choices.iter().cloned().chain(numbered);
        let is_new = |label: &String| taken.insert(label.to_lowercase().nfc().collect::<String>());
        student.label = labels.find(is_new).unwrap_or_default();
    }
    students.sort_by(|a, b| a.label.cmp(&b.label));
    students
}
