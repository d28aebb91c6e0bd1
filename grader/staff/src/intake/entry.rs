//! A file or a folder of a class, on disk or still within the download's zip.
//! Only names are held, so a download may be of any size.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{BufReader, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use anyhow::{Context, Result};
use grader::files::is_litter;
use zip::ZipArchive;

use super::pile::Pile;
use super::unpack;

type Zip = Arc<Mutex<ZipArchive<BufReader<File>>>>;

/// A file or a folder that has not been read yet.
#[derive(Clone)]
pub struct Entry {
    /// Its own name.
    pub name: String,
    place: Place,
}

#[derive(Clone)]
enum Place {
    Disk(PathBuf),
    /// Each of its files by index, with its path from here. A file's own is empty.
    Zipped(Zip, Vec<(usize, String)>),
}

impl Entry {
    /// The file or folder at `path`.
    pub fn at(path: &Path) -> Self {
        let name = path.file_name().unwrap_or_default().to_string_lossy().into();
        Self { name, place: Place::Disk(path.into()) }
    }

    /// Whether it is a folder.
    pub fn is_folder(&self) -> bool {
        match &self.place {
            Place::Disk(path) => path.is_dir(),
            Place::Zipped(_, files) => files.iter().any(|(_, path)| !path.is_empty()),
        }
    }

    /// Whether it is one of `paths`, which are canonical.
    pub fn is_among(&self, paths: &[PathBuf]) -> bool {
        let Place::Disk(path) = &self.place else { return false };
        path.canonicalize().is_ok_and(|path| paths.contains(&path))
    }

    /// What a folder or a zip on disk holds, by name, without what systems leave there.
    pub fn children(&self) -> Result<Vec<Self>> {
        let mut children = match &self.place {
            Place::Zipped(zip, files) => grouped(zip, files),
            Place::Disk(path) if path.is_file() => {
                let mut zip = ZipArchive::new(BufReader::new(File::open(path)?))
                    .context("it is neither a folder nor a sound zip; unpack it first")?;
                let files = unpack::zip_paths(&mut zip).collect::<Vec<_>>();
                grouped(&Arc::new(Mutex::new(zip)), &files)
            }
            Place::Disk(path) => fs::read_dir(path)?
                .map(|entry| Ok(Self::at(&entry?.path())))
                .collect::<Result<_>>()?,
        };
        let litter = ["__MACOSX", "Thumbs.db", "desktop.ini"];
        children.retain(|Self { name, .. }| !name.starts_with('.') && !litter.contains(&&**name));
        children.sort_by(|a, b| a.name.cmp(&b.name));
        Ok(children)
    }

    /// Gives the contents of a file to `reader`.
    pub fn read<T>(&self, reader: impl FnOnce(&mut dyn Read) -> Result<T>) -> Result<T> {
        match &self.place {
            Place::Disk(path) => reader(&mut File::open(path)?),
            Place::Zipped(zip, files) => {
                let mut zip = zip.lock().unwrap_or_else(PoisonError::into_inner);
                reader(&mut zip.by_index(files[0].0)?)
            }
        }
    }

    /// Reads all of it onto `pile`, at `path`.
    pub fn add_to(&self, pile: &mut Pile, path: &str) -> Result<()> {
        match &self.place {
            Place::Disk(place) => unpack::disk(pile, place, path),
            Place::Zipped(zip, files) => {
                let mut zip = zip.lock().unwrap_or_else(PoisonError::into_inner);
                files.iter().try_for_each(|(index, below)| {
                    unpack::zip_entry(pile, &mut zip, *index, &format!("{path}/{below}"))
                })
            }
        }
    }
}

/// `files` by the first name in their paths.
fn grouped(zip: &Zip, files: &[(usize, String)]) -> Vec<Entry> {
    let mut groups: BTreeMap<&str, Vec<(usize, String)>> = BTreeMap::new();
    for (index, path) in files {
        let path = path.trim_start_matches("./").trim_start_matches('/');
        let (name, below) = path.split_once('/').unwrap_or((path, ""));
        if !name.is_empty() && !below.split('/').any(is_litter) {
            groups.entry(name).or_default().push((*index, below.into()));
        }
    }
    let entry = |(name, files): (&str, _)| Entry {
        name: name.into(),
        place: Place::Zipped(Arc::clone(zip), files),
    };
    groups.into_iter().map(entry).collect()
}
