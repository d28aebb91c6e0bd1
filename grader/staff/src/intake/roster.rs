//! Who sent what, in a plain folder or in a learning system's download.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use grader::kit::CRATES;

use super::download_names::{System, Upload};
use super::entry::Entry;
use super::file_names::{archive_ending, original};
use super::programs::roles::Language;
use super::recognition::recognise;
use super::student::Student;
use super::{blackboard, gradescope};

/// A class.
pub struct Roster {
    /// Whose download it is, if anyone's.
    pub system: Option<System>,
    /// In the order of their labels.
    pub students: Vec<Student>,
}

impl Roster {
    /// Lists the folder or zip at `path`, but for the canonical paths `ignored`.
    pub fn read(path: &Path, ignored: &[PathBuf]) -> Result<Self> {
        let entries = Entry::at(path).children();
        let mut entries =
            entries.with_context(|| format!("cannot read the folder {}", path.display()))?;
        entries.retain(|entry| !entry.is_among(ignored));
        // Unpacking and packing again put a folder around it all.
        let mut inside = entries.clone();
        while let [only] = &inside[..]
            && recognise(&inside).is_none()
            && let Ok(children) = only.children()
        {
            let is_the_zips_folder = path.is_file() && only.name == entries[0].name;
            if recognise(&children).is_some() || is_the_zips_folder && !is_one_kit(&children) {
                entries.clone_from(&children);
            }
            inside = children;
        }
        ensure!(!entries.is_empty(), "{} holds no submissions", path.display());
        ensure!(
            !is_one_kit(&entries),
            "{} is a single submission; score it with make check SUBMISSION=path",
            path.display()
        );

        let Some((system, uploads)) = recognise(&entries) else {
            let students = entries.into_iter().map(unknown).collect();
            return Ok(Self { system: None, students: labelled(students) });
        };
        let (mut known, mut strays) = (Vec::new(), Vec::new());
        for (upload, entry) in uploads.into_iter().zip(entries) {
            match upload {
                Some(upload) => known.push((upload, entry)),
                None if system == System::Brightspace && entry.name == "index.html" => {}
                None => strays.push(entry),
            }
        }
        let mut students = match system {
            System::Blackboard => blackboard::students(known),
            System::Gradescope => gradescope::students(&mut strays)?,
            _ => gathered(known),
        };
        students.extend(strays.into_iter().map(unknown).map(|mut student| {
            student.note(format!("The {system:?} download does not say whose this is."));
            student
        }));
        Ok(Self { system: Some(system), students: labelled(students) })
    }
}

fn is_one_kit(entries: &[Entry]) -> bool {
    let sources = entries.iter().filter(|entry| Language::of(&entry.name).is_some());
    CRATES.iter().all(|name| entries.iter().any(|entry| entry.name == *name))
        || sources.count() * 2 > entries.len() && recognise(entries).is_none()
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
        mark_attempts(&mut uploads);
        let mut student = Student::default();
        uploads.into_iter().for_each(|(upload, entry)| student.add(upload, entry));
        student
    };
    by_student.into_values().map(student).collect()
}

/// Canvas dates nothing, but an archive that was sent again under its name is an earlier attempt.
fn mark_attempts(uploads: &mut [(Upload, Entry)]) {
    uploads.sort_by_key(|(upload, _)| Reverse(upload.serial));
    let Some(latest) = uploads.first().map(|it| it.0.serial).filter(|&serial| serial > 0) else {
        return;
    };
    let (mut names, width) = (BTreeSet::new(), latest.to_string().len());
    for (upload, _) in uploads {
        let name = original(&upload.file).0;
        let is_replaced = archive_ending(&name).is_some() && !names.insert(name);
        let serial = if is_replaced { upload.serial } else { latest };
        upload.attempt = format!("attachment {serial:0width$}");
    }
}

/// A student of whom only the name of `entry` is known.
fn unknown(entry: Entry) -> Student {
    let mut student = Student::default();
    let ending = archive_ending(&entry.name).filter(|_| !entry.is_folder());
    student.label = entry.name[..entry.name.len() - ending.map_or(0, str::len)].into();
    student.add(Upload::default(), entry);
    student
}

/// Gives each a label that can name a file, and differs even where case does not count.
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
            [short(&student.label), short(student.origins()[0])]
        };
        let numbered = (2..).map(|number| format!("{} ({number})", choices[1]));
        let mut labels = choices.iter().cloned().chain(numbered);
        student.label = labels.find(|label| taken.insert(label.to_lowercase())).unwrap_or_default();
    }
    students.sort_by(|a, b| a.label.cmp(&b.label));
    students
}
